package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;

/** The headers that a recorder puts between the pictures of an Annex B stream. */
interface RecorderHeaders {
  /** How many bytes {@link #mayBegin} reads. */
  int MAGIC_SIZE = 4;

  /** Returns whether these bytes are those that a header begins with. */
  boolean mayBegin(byte[] data, int at);

  /**
   * Returns how many bytes from the input's position are not video, or 0 if the magic is there by
   * chance.
   */
  int length(ByteInput input) throws IOException;
}
