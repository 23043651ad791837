package io.mend264.core.internal.temporal;

/**
 * One guess at where a block came from, packed in a {@code long} so that searching allocates
 * nothing. It has one or two parts, each a source picture's index and a vector; two parts are
 * averaged.
 */
final class Hypothesis {
  /** No guess. Every real hypothesis differs from it. */
  static final long NONE = 0;

  /** The number of source pictures that a part can name. */
  static final int MAX_SOURCES = 15;

  private Hypothesis() {}

  static long of(int source, int vector) {
    long x = MotionVectors.x(vector) & 0x3fff;
    long y = MotionVectors.y(vector) & 0x3fff;
    return (source + 1L) << 28 | y << 14 | x;
  }

  /** Joins two one-part hypotheses, either of which may be {@link #NONE}, in a fixed order. */
  static long pair(long a, long b) {
    return a == NONE || b == NONE || a == b ? a | b : Math.max(a, b) << 32 | Math.min(a, b);
  }

  static long first(long hypothesis) {
    return hypothesis & 0xffffffffL;
  }

  /** Returns the second part, or {@link #NONE}. */
  static long second(long hypothesis) {
    return hypothesis >>> 32;
  }

  /** Returns the first part's source. */
  static int source(long hypothesis) {
    return ((int) hypothesis >>> 28) - 1;
  }

  /** Returns the first part's vector. */
  static int vector(long hypothesis) {
    int part = (int) hypothesis;
    return (part << 4 >> 18) << 16 | ((part << 18 >> 18) & 0xffff);
  }

  /** Moves every part by the same offset. */
  static long shift(long hypothesis, int offset) {
    long second = second(hypothesis);
    return pair(shiftPart(hypothesis, offset), second == NONE ? NONE : shiftPart(second, offset));
  }

  private static long shiftPart(long part, int offset) {
    return of(source(part), MotionVectors.add(vector(part), offset));
  }
}
