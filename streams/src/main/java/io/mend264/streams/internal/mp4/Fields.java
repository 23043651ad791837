package io.mend264.streams.internal.mp4;

import io.mend264.streams.internal.io.Bytes;
import java.io.IOException;

/** Reads a box's body from front to back. Reading past the end gives zeros. */
final class Fields {
  private static final int BUFFER_SIZE = 4 << 10;

  private Box rest;
  private byte[] buffer = new byte[0];
  private int at;

  Fields(Box box) {
    rest = box;
  }

  /** Returns whether so many bytes are left. */
  boolean has(int bytes) {
    return rest.size() - at >= bytes;
  }

  long u32() throws IOException {
    return read(4);
  }

  /** Returns a big-endian number of up to eight bytes. */
  long read(int bytes) throws IOException {
    if (at + bytes > buffer.length) {
      rest = rest.after(has(bytes) ? at : at + bytes);
      buffer = rest.bytes(BUFFER_SIZE);
      at = 0;
      if (bytes > buffer.length) {
        return 0;
      }
    }
    at += bytes;
    return Bytes.bigEndian(buffer, at - bytes, bytes);
  }

  /** Reads a full box's version and flags, and returns the size of its time fields. */
  int timeSize() throws IOException {
    return u32() >> 24 == 1 ? 8 : 4;
  }
}
