/** Which SPS and PPS to believe, and the reading of slice headers under them. */
@NullMarked
package io.mend264.codec.internal.parameters;

import org.jspecify.annotations.NullMarked;
