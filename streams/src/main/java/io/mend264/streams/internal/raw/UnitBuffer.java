package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import java.util.Arrays;

/** Collects the pieces of one unit. Bytes past {@link NalUnit#MAX_SIZE} are dropped. */
final class UnitBuffer {
  private static final int INITIAL_SIZE = 4 << 10;
  private static final int LARGEST_KEPT = 8 << 20;
  private static final byte[] ZEROS = new byte[3];

  private byte[] bytes = new byte[INITIAL_SIZE];
  private int length;
  private boolean overflowed;

  /** Adds the bytes from {@code from} up to {@code to}. */
  void append(byte[] data, int from, int to) {
    int count = Math.min(to - from, NalUnit.MAX_SIZE - length);
    overflowed |= count < to - from;
    if (length + count > bytes.length) {
      int doubled = Math.min(2 * bytes.length, NalUnit.MAX_SIZE);
      bytes = Arrays.copyOf(bytes, Math.max(length + count, doubled));
    }
    System.arraycopy(data, from, bytes, length, count);
    length += count;
  }

  /** Adds up to three zeros. */
  void appendZeros(int count) {
    append(ZEROS, 0, count);
  }

  /** Returns whether nothing has been added since the last {@link #take}. */
  boolean isEmpty() {
    return length == 0;
  }

  /** Returns the unit, marked as truncated if it was too long, and empties the buffer. */
  NalUnit take() {
    NalUnit unit = NalUnit.of(bytes, 0, length);
    unit = overflowed ? unit.markTruncated() : unit;
    length = 0;
    overflowed = false;
    if (bytes.length > LARGEST_KEPT) {
      bytes = new byte[INITIAL_SIZE];
    }
    return unit;
  }
}
