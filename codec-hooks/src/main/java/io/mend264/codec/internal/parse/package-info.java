/** From slice data to parsed macroblocks: entropy decoding and motion derivation. */
@NullMarked
package io.mend264.codec.internal.parse;

import org.jspecify.annotations.NullMarked;
