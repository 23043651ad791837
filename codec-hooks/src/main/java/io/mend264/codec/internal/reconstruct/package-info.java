/** From parsed macroblocks to samples: prediction, residuals and deblocking. */
@NullMarked
package io.mend264.codec.internal.reconstruct;

import org.jspecify.annotations.NullMarked;
