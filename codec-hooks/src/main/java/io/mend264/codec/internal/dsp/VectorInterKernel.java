package io.mend264.codec.internal.dsp;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Inter prediction of up to 10 bits, a row of 16 samples at a time in 16-bit lanes. A chroma row
 * holds eight samples of Cb and then eight of Cr. Subclasses read and write the planes.
 *
 * <p>Luma is first fetched into a window, so that each sample is widened once, and so that the
 * filters run at a constant stride, at which the compiler drops their bounds checks.
 *
 * <p>No vector is passed to or returned from a method here or in the other vector kernels: where
 * the compiler does not inline such a call, it allocates the vector.
 */
abstract class VectorInterKernel implements InterKernel {
  static final VectorSpecies<Short> ROW = ShortVector.SPECIES_256;

  /** The distance between rows in {@link #memory}. */
  static final int STRIDE = 32;

  /** Where the buffers start; each has luma in its left half and chroma in its right half. */
  static final int FIRST = 23 * STRIDE;

  static final int SECOND = FIRST + 17 * STRIDE;
  static final int CHROMA = 16;

  /** Where a block's first sample is in the window. */
  private static final int WINDOW = 2 * STRIDE + 2;

  private static final int SUMS = SECOND + 16 * STRIDE;
  private static final int ALONE = -1;

  /** Makes a six-tap sum positive as an unsigned number; a multiple of 64. */
  private static final short SUM_BIAS = 10_240;

  /** The window, two buffers that each have a spare row before them, and the horizontal sums. */
  final short[] memory = new short[SUMS + 21 * STRIDE];

  int width;
  int height;
  int chromaHeight;

  /** Copies 16 samples of each of some rows into {@link #memory}. */
  abstract void fetch(Surface reference, int at, int rows, int to);

  /** Interpolates both chroma planes into {@link #memory}, and spoils the row before. */
  abstract void bilinear(Surface cb, Surface cr, int at, int fraction, int to);

  /** Writes luma, with weights that {@link #fits}. */
  abstract void writeLuma(Surface target, int at, Weights weights);

  /** Writes chroma, with weights that fit and have the same shift. */
  abstract void writeChroma(Surface cb, Surface cr, int at, Weights forCb, Weights forCr);

  @Override
  public final void begin(int partitionWidth, int partitionHeight, int partitionChromaHeight) {
    width = partitionWidth;
    height = partitionHeight;
    chromaHeight = partitionChromaHeight;
  }

  @Override
  public final void luma(int buffer, Surface reference, int at, int fraction) {
    int out = buffer == 0 ? FIRST : SECOND;
    if (fraction == 0) {
      fetch(reference, at, height, out);
      return;
    }
    int x = fraction & 3;
    int y = fraction >> 2;
    int above = y == 0 ? 0 : 2;
    int before = x == 0 ? 0 : 2;
    int rows = y == 0 ? height : height + 5;
    int corner = WINDOW - above * STRIDE - before;
    fetch(reference, at - above * reference.stride - before, rows, corner);
    if (x != 0 && width > 8) {
      fetch(reference, at - above * reference.stride + 14, rows, corner + 16);
    }
    short max = (short) reference.max;
    int nearestColumn = WINDOW + (x >> 1 & x);
    int nearestRow = WINDOW + (y >> 1 & y) * STRIDE;
    // A quarter sample is the mean of two: first a whole one or none, then the last result.
    int with = x * y != 0 || (x | y) == 2 ? ALONE : nearestRow + nearestColumn - WINDOW;
    if ((x == 2 && y != 0) || (y == 2 && x != 0)) {
      sums(memory, rows);
      centre(memory, height, out, max);
      with = out;
    }
    if (x != 0 && y != 2) {
      horizontal(memory, nearestRow, height, out, with, max);
      with = out;
    }
    if (y != 0 && x != 2) {
      vertical(memory, nearestColumn, height, out, with, max);
    }
  }

  /** Stores the half samples to the right, or their mean with other rows. */
  private static void horizontal(short[] m, int from, int rows, int to, int with, short max) {
    for (int row = 0; row < rows; row++) {
      int i = from + row * STRIDE;
      ShortVector a = ShortVector.fromArray(ROW, m, i - 2);
      ShortVector b = ShortVector.fromArray(ROW, m, i - 1);
      ShortVector c = ShortVector.fromArray(ROW, m, i);
      ShortVector d = ShortVector.fromArray(ROW, m, i + 1);
      ShortVector e = ShortVector.fromArray(ROW, m, i + 2);
      ShortVector f = ShortVector.fromArray(ROW, m, i + 3);
      ShortVector sum = c.add(d).mul((short) 20).sub(b.add(e).mul((short) 5)).add(a).add(f);
      ShortVector value =
          sum.add((short) (SUM_BIAS + 16))
              .lanewise(LSHR, 5)
              .sub((short) (SUM_BIAS / 32))
              .max((short) 0)
              .min(max);
      if (with == ALONE) {
        value.intoArray(m, to + row * STRIDE);
      } else {
        value
            .add(ShortVector.fromArray(ROW, m, with + row * STRIDE))
            .add((short) 1)
            .lanewise(LSHR, 1)
            .intoArray(m, to + row * STRIDE);
      }
    }
  }

  /** Does the same with the half samples below. */
  private static void vertical(short[] m, int from, int rows, int to, int with, short max) {
    for (int row = 0; row < rows; row++) {
      int i = from + row * STRIDE;
      ShortVector a = ShortVector.fromArray(ROW, m, i - 2 * STRIDE);
      ShortVector b = ShortVector.fromArray(ROW, m, i - STRIDE);
      ShortVector c = ShortVector.fromArray(ROW, m, i);
      ShortVector d = ShortVector.fromArray(ROW, m, i + STRIDE);
      ShortVector e = ShortVector.fromArray(ROW, m, i + 2 * STRIDE);
      ShortVector f = ShortVector.fromArray(ROW, m, i + 3 * STRIDE);
      ShortVector sum = c.add(d).mul((short) 20).sub(b.add(e).mul((short) 5)).add(a).add(f);
      ShortVector value =
          sum.add((short) (SUM_BIAS + 16))
              .lanewise(LSHR, 5)
              .sub((short) (SUM_BIAS / 32))
              .max((short) 0)
              .min(max);
      if (with == ALONE) {
        value.intoArray(m, to + row * STRIDE);
      } else {
        value
            .add(ShortVector.fromArray(ROW, m, with + row * STRIDE))
            .add((short) 1)
            .lanewise(LSHR, 1)
            .intoArray(m, to + row * STRIDE);
      }
    }
  }

  /** Stores the horizontal six-tap sums plus their bias, from two rows above the block. */
  private static void sums(short[] m, int rows) {
    for (int row = 0; row < rows; row++) {
      int i = WINDOW + (row - 2) * STRIDE;
      ShortVector a = ShortVector.fromArray(ROW, m, i - 2);
      ShortVector b = ShortVector.fromArray(ROW, m, i - 1);
      ShortVector c = ShortVector.fromArray(ROW, m, i);
      ShortVector d = ShortVector.fromArray(ROW, m, i + 1);
      ShortVector e = ShortVector.fromArray(ROW, m, i + 2);
      ShortVector f = ShortVector.fromArray(ROW, m, i + 3);
      c.add(d)
          .mul((short) 20)
          .sub(b.add(e).mul((short) 5))
          .add(a)
          .add(f)
          .add(SUM_BIAS)
          .intoArray(m, SUMS + row * STRIDE);
    }
  }

  /** The second filter needs 22 bits, so it is also applied to the sums without their low six. */
  private static void centre(short[] m, int rows, int to, short max) {
    for (int row = 0; row < rows; row++) {
      int i = SUMS + (row + 2) * STRIDE;
      ShortVector a = ShortVector.fromArray(ROW, m, i - 2 * STRIDE);
      ShortVector b = ShortVector.fromArray(ROW, m, i - STRIDE);
      ShortVector c = ShortVector.fromArray(ROW, m, i);
      ShortVector d = ShortVector.fromArray(ROW, m, i + STRIDE);
      ShortVector e = ShortVector.fromArray(ROW, m, i + 2 * STRIDE);
      ShortVector f = ShortVector.fromArray(ROW, m, i + 3 * STRIDE);
      ShortVector wrapped = c.add(d).mul((short) 20).sub(b.add(e).mul((short) 5)).add(a).add(f);
      ShortVector high =
          c.lanewise(LSHR, 6)
              .add(d.lanewise(LSHR, 6))
              .mul((short) 20)
              .sub(b.lanewise(LSHR, 6).add(e.lanewise(LSHR, 6)).mul((short) 5))
              .add(a.lanewise(LSHR, 6))
              .add(f.lanewise(LSHR, 6));
      ShortVector low = wrapped.sub(high.mul((short) 64)).lanewise(ASHR, 6);
      high.add(low)
          .add((short) (8 - SUM_BIAS / 2))
          .lanewise(ASHR, 4)
          .max((short) 0)
          .min(max)
          .intoArray(m, to + row * STRIDE);
    }
  }

  @Override
  public final void chroma(int buffer, Surface cb, Surface cr, int at, int fraction) {
    bilinear(cb, cr, at, fraction, (buffer == 0 ? FIRST : SECOND) + CHROMA);
  }

  @Override
  public final void storeLuma(Surface target, int at, Weights weights) {
    if (fits(weights, target.max)) {
      writeLuma(target, at, weights);
    } else {
      writeSlowly(0, target, at, width, height, weights);
    }
  }

  @Override
  public final void storeChroma(Surface cb, Surface cr, int at, Weights forCb, Weights forCr) {
    if (fits(forCb, cb.max) && fits(forCr, cb.max) && forCb.shift() == forCr.shift()) {
      writeChroma(cb, cr, at, forCb, forCr);
    } else {
      writeSlowly(CHROMA, cb, at, width / 2, chromaHeight, forCb);
      writeSlowly(CHROMA + 8, cr, at, width / 2, chromaHeight, forCr);
    }
  }

  /** Returns whether a weighted sum is an unsigned 16-bit number, and its result a signed one. */
  private static boolean fits(Weights weights, int max) {
    int highest = max * (weights.w0() + weights.w1()) + weights.half();
    return (weights.w0() | weights.w1()) >= 0
        && highest <= 0xffff
        && highest >> weights.shift() <= 0x3fff;
  }

  private void writeSlowly(
      int from, Surface target, int at, int columns, int rows, Weights weights) {
    for (int y = 0; y < rows; y++) {
      for (int x = 0; x < columns; x++) {
        int i = from + y * STRIDE + x;
        target.set(
            at + y * target.stride + x,
            target.clip(weights.apply(memory[FIRST + i], memory[SECOND + i])));
      }
    }
  }
}
