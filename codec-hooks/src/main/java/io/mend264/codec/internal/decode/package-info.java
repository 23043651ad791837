/** Builds pictures from the slices that they are given: buffers, references, parsing and jobs. */
@NullMarked
package io.mend264.codec.internal.decode;

import org.jspecify.annotations.NullMarked;
