/** From NAL units to parsed pictures: parameter sets, picture boundaries and missing pictures. */
@NullMarked
package io.mend264.codec.internal.sequence;

import org.jspecify.annotations.NullMarked;
