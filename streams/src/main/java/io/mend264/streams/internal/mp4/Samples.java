package io.mend264.streams.internal.mp4;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An index of the video track's samples, in decoding order. */
interface Samples {
  /**
   * Where one picture should be.
   *
   * @param offset its position in the file
   * @param size its bytes
   * @param time its composition time, in the track's ticks
   * @param description its sample description, from 1
   * @param exact false if the size was absurd, and this one may take in other tracks' data
   */
  record Sample(long offset, long size, long time, long description, boolean exact) {
    long end() {
      return offset + size;
    }
  }

  /** Returns the next sample, or null at the end. */
  @Nullable Sample next() throws IOException;

  /** Returns, after the last sample, whether the index listed all that it should. */
  boolean isComplete();

  /** Returns the decoding time after the last sample so far. */
  long decodeTime();
}
