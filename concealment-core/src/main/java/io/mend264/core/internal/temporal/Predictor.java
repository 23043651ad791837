package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;

/**
 * Motion-compensated prediction of columns that are eight samples wide, as {@link PackedSamples}.
 * Luma uses the six-tap filter that video codecs use, so that the true vector of a block that had
 * no residual gives back its samples; only the centre half-sample position is rounded twice.
 * Positions outside a plane repeat its edge. Holds scratch space: one thread at a time.
 */
final class Predictor {
  /** The tallest column. */
  static final int MAX_ROWS = 16;

  private static final int TAPS_BEFORE = 2;
  private static final int EXTRA_ROWS = 5;
  private static final int PADDED_WIDTH = 16;

  private final byte[] padded = new byte[PADDED_WIDTH * (MAX_ROWS + EXTRA_ROWS)];
  private final long[] across = new long[MAX_ROWS + EXTRA_ROWS];
  private final long[] whole = new long[MAX_ROWS + EXTRA_ROWS];
  private final long[] down = new long[MAX_ROWS];
  private final long[] secondPart = new long[MAX_ROWS];

  private byte[] data = padded;
  private int origin;
  private int stride;

  /** Predicts a column of plane 0 (luma), 1 or 2 from the parts of a hypothesis. */
  void predict(DamagedScene scene, long hypothesis, int plane, int x, int y, int rows, long[] out) {
    part(scene, hypothesis, plane, x, y, rows, out);
    long second = Hypothesis.second(hypothesis);
    if (second == Hypothesis.NONE) {
      return;
    }
    part(scene, second, plane, x, y, rows, secondPart);
    int share = scene.shareOfSecond(Hypothesis.source(hypothesis), Hypothesis.source(second));
    for (int row = 0; row < rows; row++) {
      long a = out[row];
      long b = secondPart[row];
      long even =
          PackedSamples.even(a) * (64 - share)
              + PackedSamples.even(b) * share
              + 32 * PackedSamples.ONES;
      long odd =
          PackedSamples.odd(a) * (64 - share)
              + PackedSamples.odd(b) * share
              + 32 * PackedSamples.ONES;
      out[row] = PackedSamples.even(even >>> 6) | PackedSamples.even(odd >>> 6) << 8;
    }
  }

  private void part(DamagedScene scene, long part, int plane, int x, int y, int rows, long[] out) {
    Plane source = scene.sourcePlane(Hypothesis.source(part), plane);
    if (plane == 0) {
      luma(source, x, y, Hypothesis.vector(part), rows, out);
    } else {
      chroma(source, x, y, Hypothesis.vector(part), rows, out);
    }
  }

  /** Predicts a luma column, with the vector in quarter samples. */
  void luma(Plane source, int x, int y, int vector, int rows, long[] out) {
    int fractionX = MotionVectors.x(vector) & 3;
    int fractionY = MotionVectors.y(vector) & 3;
    locate(source, x + (MotionVectors.x(vector) >> 2), y + (MotionVectors.y(vector) >> 2), rows);
    int right = fractionX / 3;
    int below = fractionY / 3;
    if (fractionY == 0) {
      copy(origin + right, rows, fractionX == 0 ? out : whole);
      if (fractionX != 0) {
        filterAcross(origin, rows, out);
        averageIf(fractionX != 2, whole, 0, rows, out);
      }
    } else if (fractionX == 2 || (fractionY == 2 && fractionX != 0)) {
      filterAcross(origin - TAPS_BEFORE * stride, rows + EXTRA_ROWS, across);
      filterDown(across, rows, out);
      if (fractionX == 2) {
        averageIf(fractionY != 2, across, TAPS_BEFORE + below, rows, out);
      } else {
        copy(origin + right - TAPS_BEFORE * stride, rows + EXTRA_ROWS, whole);
        filterDown(whole, rows, down);
        averageIf(true, down, 0, rows, out);
      }
    } else {
      copy(origin + right - TAPS_BEFORE * stride, rows + EXTRA_ROWS, whole);
      filterDown(whole, rows, out);
      if (fractionX == 0) {
        averageIf(fractionY != 2, whole, TAPS_BEFORE + below, rows, out);
      } else {
        filterAcross(origin + below * stride, rows, across);
        averageIf(true, across, 0, rows, out);
      }
    }
  }

  /** Predicts a chroma column bilinearly, with the luma vector taken as eighth samples. */
  void chroma(Plane source, int x, int y, int vector, int rows, long[] out) {
    int fractionX = MotionVectors.x(vector) & 7;
    int fractionY = MotionVectors.y(vector) & 7;
    locate(source, x + (MotionVectors.x(vector) >> 3), y + (MotionVectors.y(vector) >> 3), rows);
    long evenAbove = 0;
    long oddAbove = 0;
    for (int row = 0; row <= rows; row++) {
      long left = PackedSamples.load(data, origin + row * stride);
      long right = PackedSamples.load(data, origin + row * stride + 1);
      long even =
          PackedSamples.even(left) * (8 - fractionX) + PackedSamples.even(right) * fractionX;
      long odd = PackedSamples.odd(left) * (8 - fractionX) + PackedSamples.odd(right) * fractionX;
      if (row > 0) {
        long evenSum = evenAbove * (8 - fractionY) + even * fractionY + 32 * PackedSamples.ONES;
        long oddSum = oddAbove * (8 - fractionY) + odd * fractionY + 32 * PackedSamples.ONES;
        out[row - 1] = PackedSamples.even(evenSum >>> 6) | PackedSamples.even(oddSum >>> 6) << 8;
      }
      evenAbove = even;
      oddAbove = odd;
    }
  }

  /** Points at (x, y), in a padded copy if the filter's taps would leave the plane. */
  private void locate(Plane source, int x, int y, int rows) {
    int left = x - TAPS_BEFORE;
    int top = y - TAPS_BEFORE;
    if (left >= 0
        && top >= 0
        && left + 8 + EXTRA_ROWS <= source.width()
        && top + rows + EXTRA_ROWS <= source.height()) {
      data = source.data();
      stride = source.stride();
      origin = source.offset() + y * stride + x;
    } else {
      pad(source, left, top, rows + EXTRA_ROWS);
      data = padded;
      stride = PADDED_WIDTH;
      origin = TAPS_BEFORE * PADDED_WIDTH + TAPS_BEFORE;
    }
  }

  private void pad(Plane source, int left, int top, int rows) {
    byte[] samples = source.data();
    int lastX = source.width() - 1;
    for (int row = 0; row < rows; row++) {
      int y = Math.max(0, Math.min(source.height() - 1, top + row));
      int start = source.offset() + y * source.stride();
      if (left >= 0 && left + PADDED_WIDTH <= lastX) {
        System.arraycopy(samples, start + left, padded, row * PADDED_WIDTH, PADDED_WIDTH);
        continue;
      }
      for (int i = 0; i < 8 + EXTRA_ROWS; i++) {
        padded[row * PADDED_WIDTH + i] = samples[start + Math.max(0, Math.min(lastX, left + i))];
      }
    }
  }

  private void copy(int start, int rows, long[] out) {
    for (int row = 0; row < rows; row++) {
      out[row] = PackedSamples.load(data, start + row * stride);
    }
  }

  private void filterAcross(int start, int rows, long[] out) {
    for (int row = 0; row < rows; row++) {
      int at = start + row * stride;
      long first = PackedSamples.load(data, at - 2);
      long middle = PackedSamples.load(data, at);
      long last = PackedSamples.load(data, at + 3);
      long b = PackedSamples.odd(first);
      long c = PackedSamples.even(middle);
      long d = PackedSamples.odd(middle);
      long f = PackedSamples.even(last);
      // The fifth tap is the third, one lane further on; its top lane is in "last".
      long e = c >>> 16 | (last << 8 & 0x00ff000000000000L);
      out[row] =
          PackedSamples.halfSample(PackedSamples.even(first), b, c, d, e, f)
              | PackedSamples.halfSample(b, c, d, e, f, PackedSamples.odd(last)) << 8;
    }
  }

  private static void filterDown(long[] in, int rows, long[] out) {
    for (int shift = 0; shift <= 8; shift += 8) {
      long a = PackedSamples.even(in[0] >>> shift);
      long b = PackedSamples.even(in[1] >>> shift);
      long c = PackedSamples.even(in[2] >>> shift);
      long d = PackedSamples.even(in[3] >>> shift);
      long e = PackedSamples.even(in[4] >>> shift);
      long keep = shift == 0 ? 0 : PackedSamples.LANES;
      for (int row = 0; row < rows; row++) {
        long f = PackedSamples.even(in[row + EXTRA_ROWS] >>> shift);
        out[row] = (out[row] & keep) | PackedSamples.halfSample(a, b, c, d, e, f) << shift;
        a = b;
        b = c;
        c = d;
        d = e;
        e = f;
      }
    }
  }

  private static void averageIf(boolean wanted, long[] other, int start, int rows, long[] out) {
    if (wanted) {
      for (int row = 0; row < rows; row++) {
        out[row] = PackedSamples.average(out[row], other[start + row]);
      }
    }
  }
}
