/** What the decoding stages hand to each other: samples, motion and parsed macroblocks. */
@NullMarked
package io.mend264.codec.internal.picture;

import org.jspecify.annotations.NullMarked;
