/** Sample kernels: prediction, inverse transforms and the loop filter, on unsigned bytes. */
@NullMarked
package io.mend264.codec.internal.dsp;

import org.jspecify.annotations.NullMarked;
