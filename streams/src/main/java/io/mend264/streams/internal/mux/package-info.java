/** Writes H.264 video and its audio tracks into containers. Start at {@code Muxer}. */
@NullMarked
package io.mend264.streams.internal.mux;

import org.jspecify.annotations.NullMarked;
