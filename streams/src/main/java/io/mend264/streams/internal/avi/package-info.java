/** AVI, with the OpenDML extensions. */
@NullMarked
package io.mend264.streams.internal.avi;

import org.jspecify.annotations.NullMarked;
