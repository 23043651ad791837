package io.mend264.core.internal.lookahead;

import io.mend264.core.Plane;

/**
 * Reads blocks at fractional positions, with a six-tap Lanczos filter: a block is carried over many
 * pictures, and a shorter filter would blur it a little at each. Samples outside the plane repeat
 * the edge. One thread at a time may use a sampler.
 */
final class BlockSampler {
  /** Positions are given in this many parts of a sample. */
  static final int PHASES = 16;

  private static final int TAPS = 6;
  private static final int BEFORE = 2;
  private static final int SIDE = 8 + TAPS - 1;

  /** A filter's taps add up to 2 to this power. Both passes together stay within an int. */
  private static final int TAP_BITS = 8;

  private static final int[][] FILTERS = filters();

  /** Keeps the lower of two signed lanes in a long from borrowing from the upper. */
  private static final long LANE_BIAS = 1L << 31;

  private static final long ROUNDING = (1L << 32 | 1) << (2 * TAP_BITS - 1);

  private final short[] patch = new short[SIDE * SIDE];

  /** The rows after the horizontal pass, with two columns in each element. */
  private final long[] pairs = new long[SIDE * 4];

  private final int[] out = new int[64];

  private static int[][] filters() {
    int[][] filters = new int[PHASES][TAPS];
    for (int phase = 0; phase < PHASES; phase++) {
      double[] weights = new double[TAPS];
      double sum = 0;
      for (int tap = 0; tap < TAPS; tap++) {
        double x = Math.PI * (tap - BEFORE - (double) phase / PHASES);
        weights[tap] = x == 0 ? 1 : 3 * StrictMath.sin(x) * StrictMath.sin(x / 3) / (x * x);
        sum += weights[tap];
      }
      int rest = 1 << TAP_BITS;
      for (int tap = 0; tap < TAPS; tap++) {
        filters[phase][tap] = (int) Math.round(weights[tap] / sum * (1 << TAP_BITS));
        rest -= filters[phase][tap];
      }
      filters[phase][BEFORE + 2 * phase / PHASES] += rest;
    }
    return filters;
  }

  /**
   * Returns the block of {@code size} samples a side at (x, y), row by row and in {@link
   * Correction#UNIT}s, until the next call.
   */
  int[] read(Plane plane, int x, int y, int size) {
    byte[] data = plane.data();
    int left = (x >> 4) - BEFORE;
    int side = size + TAPS - 1;
    boolean inside = left >= 0 && left + side <= plane.width();
    for (int row = 0; row < side; row++) {
      int line = plane.offset() + clamp((y >> 4) - BEFORE + row, plane.height()) * plane.stride();
      for (int i = 0; i < side; i++) {
        int sample = data[line + (inside ? left + i : clamp(left + i, plane.width()))] & 0xff;
        patch[row * SIDE + i] = (short) (Correction.UNIT * sample);
      }
    }
    return filter(patch, 0, SIDE, x & 15, y & 15, size);
  }

  /** Does the same for a plane without gaps, of signed samples that are in those units. */
  int[] read(short[] data, int width, int height, int x, int y, int size) {
    int left = (x >> 4) - BEFORE;
    int top = (y >> 4) - BEFORE;
    int side = size + TAPS - 1;
    if (left >= 0 && top >= 0 && left + side <= width && top + side <= height) {
      return filter(data, top * width + left, width, x & 15, y & 15, size);
    }
    for (int row = 0; row < side; row++) {
      int line = clamp(top + row, height) * width;
      for (int i = 0; i < side; i++) {
        patch[row * SIDE + i] = data[line + clamp(left + i, width)];
      }
    }
    return filter(patch, 0, SIDE, x & 15, y & 15, size);
  }

  private int[] filter(short[] from, int start, int stride, int phaseX, int phaseY, int size) {
    int end = phaseY == 0 ? BEFORE + size : size + TAPS - 1;
    for (int row = phaseY == 0 ? BEFORE : 0; row < end; row++) {
      filterAcross(from, start + row * stride, FILTERS[phaseX], 4 * row, size / 2);
    }
    for (int pair = 0; pair < size / 2; pair++) {
      filterDown(pair, FILTERS[phaseY], size);
    }
    return out;
  }

  /** Each product works on two neighbouring samples, as 32-bit lanes of a long. */
  private void filterAcross(short[] from, int at, int[] taps, int to, int count) {
    long a = from[at] + ((long) from[at + 1] << 32);
    long b = from[at + 1] + ((long) from[at + 2] << 32);
    long c = from[at + 2] + ((long) from[at + 3] << 32);
    long d = from[at + 3] + ((long) from[at + 4] << 32);
    for (int i = 0, p = at + 4; i < count; i++, p += 2) {
      long e = from[p] + ((long) from[p + 1] << 32);
      long f = from[p + 1] + ((long) from[p + 2] << 32);
      pairs[to + i] =
          taps[0] * a + taps[1] * b + taps[2] * c + taps[3] * d + taps[4] * e + taps[5] * f;
      a = c;
      b = d;
      c = e;
      d = f;
    }
  }

  private void filterDown(int pair, int[] taps, int size) {
    long a = pairs[pair];
    long b = pairs[pair + 4];
    long c = pairs[pair + 8];
    long d = pairs[pair + 12];
    long e = pairs[pair + 16];
    for (int row = 0; row < size; row++) {
      long f = pairs[pair + 4 * (row + TAPS - 1)];
      long sum =
          taps[0] * a
              + taps[1] * b
              + taps[2] * c
              + taps[3] * d
              + taps[4] * e
              + taps[5] * f
              + ROUNDING;
      out[row * size + 2 * pair] = (int) sum >> (2 * TAP_BITS);
      out[row * size + 2 * pair + 1] = (int) ((sum + LANE_BIAS) >> (32 + 2 * TAP_BITS));
      a = b;
      b = c;
      c = d;
      d = e;
      e = f;
    }
  }

  static int clamp(int index, int count) {
    return Math.max(0, Math.min(count - 1, index));
  }
}
