package io.mend264.streams.internal.sample;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The samples of all tracks of an input, each track in decoding order. Damage causes no exception.
 * One thread at a time may call a source, except that any thread may close a live one.
 */
public interface SampleSource extends Closeable {
  /** Returns the next sample, or null at the end. */
  @Nullable MediaSample next() throws IOException;

  /** Returns the tracks, display data and notes, which grow as reading goes on. */
  InputFacts facts();

  /** Returns the kind of input in a few words. */
  String format();

  /** Returns how far into the input reading has come. */
  long bytesRead();

  /** Returns the input's size, or -1 if that is not known. */
  default long sizeBytes() {
    return -1;
  }

  /** Returns whether samples arrive in real time. */
  default boolean isLive() {
    return false;
  }

  /**
   * Goes back or ahead to the {@link MediaSample#position} of a unit that this input has given, to
   * this source or to another. That picture follows, perhaps after a few earlier samples. The
   * container's parameter sets come again, but not those that were sent among earlier pictures.
   * Times may differ from those of the first reading by a constant.
   *
   * @return false, with nothing changed, if this input cannot do that
   */
  default boolean restartAt(long position) throws IOException {
    return false;
  }
}
