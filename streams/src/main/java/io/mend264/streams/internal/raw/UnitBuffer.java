package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import io.mend264.streams.internal.sample.InputFacts;
import java.util.Arrays;

/**
 * Collects the pieces of one unit. Bytes past a limit are dropped, so that garbage cannot fill the
 * memory. The limit grows with the pictures that the stream's parameter sets announce.
 */
final class UnitBuffer {
  private static final int INITIAL_SIZE = 4 << 10;
  private static final int LARGEST_KEPT = 8 << 20;
  private static final int MIN_LIMIT = 16 << 20;

  /** An uncompressed macroblock of 4:4:4 with 14 bits has 1,344 bytes. */
  private static final int MAX_MACROBLOCK_SIZE = 1536;

  /** A CAVLC slice can end in five set bits for each macroblock, but in no more than this. */
  private static final int ERASED_RUN = 128 << 10;

  private static final int FILLER = 12;
  private static final byte[] ZEROS = new byte[3];

  private final InputFacts facts;
  private byte[] bytes = new byte[INITIAL_SIZE];
  private int limit = MIN_LIMIT;
  private int length;
  private long excess;

  UnitBuffer(InputFacts facts) {
    this.facts = facts;
  }

  int limit() {
    return limit;
  }

  /** Raises the limit to what a picture of a sequence parameter set can need. */
  void allowFor(NalUnit unit) {
    if (unit.size() < INITIAL_SIZE && UnitShapes.isSps(unit)) {
      limit = Math.max(limit, largestPicture(unit));
    }
  }

  private static int largestPicture(NalUnit unit) {
    try {
      Sps sps = new Sps(new Rbsp().load(unit));
      long size = (long) sps.widthInMbs * sps.heightInMbs * MAX_MACROBLOCK_SIZE;
      return (int) Math.min(size, NalUnit.MAX_SIZE);
    } catch (SyntaxException | UnusableStreamException leftToTheDecoder) {
      return 0;
    }
  }

  /** Adds the bytes from {@code from} up to {@code to}. */
  void append(byte[] data, int from, int to) {
    int count = Math.min(to - from, limit - length);
    excess += to - from - count;
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + count, Math.min(2 * bytes.length, limit)));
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
    int end = length;
    while (length > ERASED_RUN && end > 1 && bytes[end - 1] == -1) {
      end--;
    }
    NalUnit unit;
    if (length - end >= ERASED_RUN && (bytes[0] & 0x1f) != FILLER) {
      facts.skipped(length - end + excess, "they are all 0xFF, as erased flash memory is");
      unit = NalUnit.of(bytes, 0, end);
    } else {
      facts.skipped(excess, "they make a unit longer than any picture of this size can be");
      unit = NalUnit.of(bytes, 0, length);
      unit = excess > 0 ? unit.markTruncated() : unit;
    }
    clear();
    allowFor(unit);
    return unit;
  }

  void clear() {
    length = 0;
    excess = 0;
    if (bytes.length > LARGEST_KEPT) {
      bytes = new byte[INITIAL_SIZE];
    }
  }
}
