/** Conversions between JCodec's packets and pictures and the decoder's. */
@NullMarked
package io.mend264.streams.internal.jcodec;

import org.jspecify.annotations.NullMarked;
