/** The framing, timing and integrity of audio. None of it is decoded to sound. */
@NullMarked
package io.mend264.streams.internal.audio;

import org.jspecify.annotations.NullMarked;
