package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.Lanes.LOW;
import static io.mend264.codec.internal.dsp.Lanes.WORDS;
import static io.mend264.codec.internal.dsp.Lanes.load8;

/**
 * Fractional sample interpolation (8.4.2.2) of a strip eight samples wide, one {@code long} for
 * each row. The reference needs three readable rows and twelve columns around the strip.
 */
public final class Interpolator {
  /** Keeps a six-tap sum, which is at least -2550, positive in its lane. */
  private static final long SUM_BIAS = 2560 * WORDS;

  /** Added to a biased sum, rounds it and leaves the bias that {@link Lanes#packBiased} takes. */
  private static final long HALF_ROUNDING = (256 * 32 + 16 - 2560) * WORDS;

  private static final long DIFFERENCE_BIAS = 26624 * WORDS;

  /** As {@link #HALF_ROUNDING}, for the second filter, whose own biases add up to 13440. */
  private static final long CENTRE_ROUNDING = (256 * 64 + 32 - 13440) * WORDS;

  private final long[] evenSums = new long[21];
  private final long[] oddSums = new long[21];
  private final long[] second = new long[16];

  /**
   * Interpolates luma into {@code out[to]} and the following rows.
   *
   * @param fraction the quarter-sample offsets, as {@code yFrac * 4 + xFrac}
   */
  public void luma(byte[] ref, int at, int stride, int fraction, int rows, long[] out, int to) {
    int x = fraction & 3;
    int y = fraction >> 2;
    int nearestColumn = at + (x >> 1 & x);
    int nearestRow = at + (y >> 1 & y) * stride;
    if (fraction == 0) {
      whole(ref, at, stride, rows, out, to);
    } else if (y == 0) {
      horizontal(ref, at, stride, rows, out, to);
      if (x != 2) {
        averageWhole(ref, nearestColumn, stride, rows, out, to);
      }
    } else if (x == 0) {
      vertical(ref, at, stride, rows, out, to);
      if (y != 2) {
        averageWhole(ref, nearestRow, stride, rows, out, to);
      }
    } else if (x == 2) {
      centre(ref, at, stride, rows, out, to);
      if (y != 2) {
        averageSums(2 + (y >> 1), rows, out, to);
      }
    } else {
      if (y == 2) {
        centre(ref, at, stride, rows, out, to);
      } else {
        horizontal(ref, nearestRow, stride, rows, out, to);
      }
      vertical(ref, nearestColumn, stride, rows, second, 0);
      for (int row = 0; row < rows; row++) {
        out[to + row] = Lanes.average(out[to + row], second[row]);
      }
    }
  }

  /**
   * Interpolates one chroma component.
   *
   * @param fraction the eighth-sample offsets, as {@code yFrac * 8 + xFrac}
   */
  public static void chroma(
      byte[] ref, int at, int stride, int fraction, int rows, long[] out, int to) {
    if (fraction == 0) {
      whole(ref, at, stride, rows, out, to);
      return;
    }
    long right = fraction & 7;
    long left = 8 - right;
    long below = fraction >> 3;
    long above = 8 - below;
    long evenAbove = 0;
    long oddAbove = 0;
    for (int row = 0; row <= rows; row++) {
      long samples = load8(ref, at + row * stride);
      long middle = samples >>> 8 & LOW;
      long even = left * (samples & LOW) + right * middle;
      long odd = left * middle + right * (load8(ref, at + row * stride + 2) & LOW);
      if (row > 0) {
        out[to + row - 1] =
            ((evenAbove + below * even) >>> 6 & LOW) | ((oddAbove + below * odd) << 2 & ~LOW);
      }
      evenAbove = above * even + 32 * WORDS;
      oddAbove = above * odd + 32 * WORDS;
    }
  }

  private static void whole(byte[] ref, int at, int stride, int rows, long[] out, int to) {
    for (int row = 0; row < rows; row++) {
      out[to + row] = load8(ref, at + row * stride);
    }
  }

  private static void averageWhole(byte[] ref, int at, int stride, int rows, long[] out, int to) {
    for (int row = 0; row < rows; row++) {
      out[to + row] = Lanes.average(out[to + row], load8(ref, at + row * stride));
    }
  }

  private void averageSums(int first, int rows, long[] out, int to) {
    for (int row = 0; row < rows; row++) {
      out[to + row] =
          Lanes.average(out[to + row], round(evenSums[first + row], oddSums[first + row]));
    }
  }

  private static void horizontal(byte[] ref, int at, int stride, int rows, long[] out, int to) {
    for (int row = 0; row < rows; row++) {
      int p = at + row * stride;
      long a = load8(ref, p - 2);
      long b = load8(ref, p);
      long c = load8(ref, p + 2);
      long s1 = a >>> 8 & LOW;
      long s2 = b & LOW;
      long s3 = b >>> 8 & LOW;
      long s4 = c & LOW;
      long s5 = c >>> 8 & LOW;
      out[to + row] =
          round(
              taps(a & LOW, s1, s2, s3, s4, s5), taps(s1, s2, s3, s4, s5, load8(ref, p + 4) & LOW));
    }
  }

  private void vertical(byte[] ref, int at, int stride, int rows, long[] out, int to) {
    long[] even = evenSums;
    long[] odd = oddSums;
    for (int row = 0; row < rows + 5; row++) {
      long samples = load8(ref, at + (row - 2) * stride);
      even[row] = samples & LOW;
      odd[row] = samples >>> 8 & LOW;
    }
    for (int r = 0; r < rows; r++) {
      out[to + r] =
          round(
              taps(even[r], even[r + 1], even[r + 2], even[r + 3], even[r + 4], even[r + 5]),
              taps(odd[r], odd[r + 1], odd[r + 2], odd[r + 3], odd[r + 4], odd[r + 5]));
    }
  }

  /** Leaves the horizontal sums behind, from two rows above the strip. */
  private void centre(byte[] ref, int at, int stride, int rows, long[] out, int to) {
    long[] even = evenSums;
    long[] odd = oddSums;
    for (int row = 0; row < rows + 5; row++) {
      int p = at + (row - 2) * stride;
      long a = load8(ref, p - 2);
      long b = load8(ref, p);
      long c = load8(ref, p + 2);
      long s1 = a >>> 8 & LOW;
      long s2 = b & LOW;
      long s3 = b >>> 8 & LOW;
      long s4 = c & LOW;
      long s5 = c >>> 8 & LOW;
      even[row] = taps(a & LOW, s1, s2, s3, s4, s5);
      odd[row] = taps(s1, s2, s3, s4, s5, load8(ref, p + 4) & LOW);
    }
    for (int r = 0; r < rows; r++) {
      out[to + r] =
          Lanes.packBiased(
              wideTaps(even[r] + even[r + 5], even[r + 1] + even[r + 4], even[r + 2] + even[r + 3]),
              wideTaps(odd[r] + odd[r + 5], odd[r + 1] + odd[r + 4], odd[r + 2] + odd[r + 3]));
    }
  }

  private static long taps(long a, long b, long c, long d, long e, long f) {
    return a + f + SUM_BIAS + 5 * (4 * (c + d) - b - e);
  }

  private static long round(long even, long odd) {
    return Lanes.packBiased((even + HALF_ROUNDING) >>> 5, (odd + HALF_ROUNDING) >>> 5);
  }

  /**
   * Returns the rounded {@code (outer - 5 * middle + 20 * inner) / 1024}. That sum needs 20 bits;
   * dividing by four twice on the way loses nothing, as floors of floors are floors. One partial
   * sum can still need 17 bits, so it is halved as it is formed.
   */
  private static long wideTaps(long outer, long middle, long inner) {
    long quarter = (outer + DIFFERENCE_BIAS - middle) >>> 2 & (0x3fff * WORDS);
    long rest = inner + DIFFERENCE_BIAS - middle;
    long half = (quarter & rest) + ((quarter ^ rest) >>> 1 & (0x7fff * WORDS));
    return ((half >>> 1 & (0x7fff * WORDS)) + inner + CENTRE_ROUNDING) >>> 6;
  }
}
