package io.mend264.streams.internal.mp4;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index of one track's samples, in decoding order. */
interface SampleIndex {
  /** An index that lists nothing. */
  SampleIndex NONE = of(List.of());

  /**
   * Where one picture, frame of audio or run of PCM should be.
   *
   * @param offset its position in the file
   * @param size its bytes
   * @param decodeTime its decoding time, in the track's ticks
   * @param delay from there to its composition time
   * @param duration from there to the next decoding time
   * @param description its sample description, from 1
   * @param key whether decoding can begin with it
   * @param exact false if the size was absurd, and this one may take in other tracks' data
   */
  record Sample(
      long offset,
      long size,
      long decodeTime,
      int delay,
      long duration,
      long description,
      boolean key,
      boolean exact) {
    long end() {
      return offset + size;
    }

    long time() {
      return decodeTime + delay;
    }

    /** Returns this sample at another place. */
    Sample at(long newOffset, long newSize) {
      return new Sample(newOffset, newSize, decodeTime, delay, duration, description, key, exact);
    }
  }

  /** Returns an index of samples that are in memory. */
  static SampleIndex of(List<Sample> samples) {
    Iterator<Sample> rest = samples.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }

  /** Returns the next sample, or null at the end. */
  @Nullable Sample next() throws IOException;

  /** Returns, after the last sample, whether the index listed all that it should. */
  default boolean isComplete() {
    return true;
  }
}
