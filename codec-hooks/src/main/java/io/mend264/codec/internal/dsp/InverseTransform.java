package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.Lanes.LOW;
import static io.mend264.codec.internal.dsp.Lanes.SIGNS;
import static io.mend264.codec.internal.dsp.Lanes.WORDS;

/**
 * The inverse transforms for bytes.
 *
 * <p>Rows are transformed one at a time, and columns four at a time in the signed 16-bit lanes of a
 * {@code long}; the standard keeps every value of a valid stream within those. A negative lane
 * borrows from the one above, which sums do not mind, and which shifts undo with a bias.
 */
public final class InverseTransform implements TransformKernel {

  /** The even columns of each row of an 8x8 block, then the odd ones. */
  private final long[] lanes = new long[16];

  /** Adds a 4x4 block whose 16 coefficients start at {@code from}. */
  public static void add4x4(int[] c, int from, byte[] plane, int at, int stride) {
    long row0 = row4(c, from) + 32 * WORDS;
    long row1 = row4(c, from + 4);
    long row2 = row4(c, from + 8);
    long row3 = row4(c, from + 12);
    long g2 = shift(row1, 1) - row3;
    long g3 = row1 + shift(row3, 1);
    addRow4(plane, at, row0 + row2 + g3);
    addRow4(plane, at + stride, row0 - row2 + g2);
    addRow4(plane, at + 2 * stride, row0 - row2 - g2);
    addRow4(plane, at + 3 * stride, row0 + row2 - g3);
  }

  @Override
  public void add4x4(int[] c, int from, Surface plane, int at) {
    add4x4(c, from, plane.bytes, at, plane.stride);
  }

  @Override
  public void add8x8(int[] c, int from, Surface surface, int at) {
    byte[] plane = surface.bytes;
    int stride = surface.stride;
    c[from] += 32;
    for (int y = 0; y < 8; y++) {
      row8(c, from + 8 * y, y);
    }
    columns8(0);
    columns8(8);
    for (int y = 0; y < 8; y++) {
      long samples = Lanes.load8(plane, at + y * stride);
      long even = add(samples & LOW, lanes[y]);
      Lanes.store8(plane, at + y * stride, even | add(samples >>> 8 & LOW, lanes[8 + y]) << 8);
    }
  }

  @Override
  public void addDc(int[] c, int from, Surface surface, int at, int size) {
    long biased = takeDc(c, from) * WORDS;
    if (size == 8) {
      addFlat(surface, at, 8, biased);
      return;
    }
    for (int y = 0; y < 4; y++) {
      int row = at + y * surface.stride;
      EdgeLines.storeRow(
          surface.bytes, row, Lanes.clipBiased(EdgeLines.loadRow(surface.bytes, row) + biased));
    }
  }

  @Override
  public void addDcPair(int[] c, int from, Surface surface, int at) {
    addFlat(surface, at, 4, (takeDc(c, from) + (takeDc(c, from + 16) << 32)) * 0x10001);
  }

  /** Clears a block's only coefficient, and returns its residual plus 256. */
  private static long takeDc(int[] c, int from) {
    int residual = (c[from] + 32) >> 6;
    c[from] = 0;
    return Math.max(-255, Math.min(255, residual)) + 256L;
  }

  /** Adds to rows of eight samples; each lane holds the biased residual of two of them. */
  private static void addFlat(Surface surface, int at, int rows, long biased) {
    byte[] plane = surface.bytes;
    int stride = surface.stride;
    for (int row = at, end = at + rows * stride; row != end; row += 2 * stride) {
      addFlat(plane, row, biased);
      addFlat(plane, row + stride, biased);
    }
  }

  private static void addFlat(byte[] plane, int at, long biased) {
    long samples = Lanes.load8(plane, at);
    Lanes.store8(
        plane, at, Lanes.packBiased((samples & LOW) + biased, (samples >>> 8 & LOW) + biased));
  }

  /** Returns the transformed row in the lane order of {@link EdgeLines}. */
  private static long row4(int[] c, int i) {
    int e0 = c[i] + c[i + 2];
    int e1 = c[i] - c[i + 2];
    int e2 = (c[i + 1] >> 1) - c[i + 3];
    int e3 = c[i + 1] + (c[i + 3] >> 1);
    c[i] = 0;
    c[i + 1] = 0;
    c[i + 2] = 0;
    c[i + 3] = 0;
    return pack(e0 + e3, e1 - e2, e1 + e2, e0 - e3);
  }

  private static void addRow4(byte[] plane, int at, long residuals) {
    EdgeLines.storeRow(plane, at, add(EdgeLines.loadRow(plane, at), residuals));
  }

  private void row8(int[] c, int i, int y) {
    int d1 = c[i + 1];
    int d2 = c[i + 2];
    int d3 = c[i + 3];
    int d4 = c[i + 4];
    int d5 = c[i + 5];
    int d6 = c[i + 6];
    int d7 = c[i + 7];
    if ((d1 | d2 | d3 | d4 | d5 | d6 | d7) == 0) {
      lanes[y] = c[i] * WORDS;
      lanes[8 + y] = c[i] * WORDS;
      c[i] = 0;
      return;
    }
    int e1 = d5 - d3 - d7 - (d7 >> 1);
    int e3 = d1 + d7 - d3 - (d3 >> 1);
    int e5 = d7 - d1 + d5 + (d5 >> 1);
    int e7 = d3 + d5 + d1 + (d1 >> 1);
    int f0 = c[i] + d4 + (d2 + (d6 >> 1));
    int f2 = c[i] - d4 + ((d2 >> 1) - d6);
    int f4 = c[i] - d4 - ((d2 >> 1) - d6);
    int f6 = c[i] + d4 - (d2 + (d6 >> 1));
    int f1 = e1 + (e7 >> 2);
    int f3 = e3 + (e5 >> 2);
    int f5 = (e3 >> 2) - e5;
    int f7 = e7 - (e1 >> 2);
    lanes[y] = pack(f0 + f7, f4 + f3, f6 - f1, f2 - f5);
    lanes[8 + y] = pack(f2 + f5, f6 + f1, f4 - f3, f0 - f7);
    for (int x = 0; x < 8; x++) {
      c[i + x] = 0;
    }
  }

  private void columns8(int i) {
    long[] d = lanes;
    long e1 = d[i + 5] - d[i + 3] - d[i + 7] - shift(d[i + 7], 1);
    long e3 = d[i + 1] + d[i + 7] - d[i + 3] - shift(d[i + 3], 1);
    long e5 = d[i + 7] - d[i + 1] + d[i + 5] + shift(d[i + 5], 1);
    long e7 = d[i + 3] + d[i + 5] + d[i + 1] + shift(d[i + 1], 1);
    long e0 = d[i] + d[i + 4];
    long e2 = d[i] - d[i + 4];
    long e4 = shift(d[i + 2], 1) - d[i + 6];
    long e6 = d[i + 2] + shift(d[i + 6], 1);
    long f1 = e1 + shift(e7, 2);
    long f3 = e3 + shift(e5, 2);
    long f5 = shift(e3, 2) - e5;
    long f7 = e7 - shift(e1, 2);
    d[i] = e0 + e6 + f7;
    d[i + 1] = e2 + e4 + f5;
    d[i + 2] = e2 - e4 + f3;
    d[i + 3] = e0 - e6 + f1;
    d[i + 4] = e0 - e6 - f1;
    d[i + 5] = e2 - e4 - f3;
    d[i + 6] = e2 + e4 - f5;
    d[i + 7] = e0 + e6 - f7;
  }

  private static long pack(long a, long b, long c, long d) {
    return a + (b << 16) + (c << 32) + (d << 48);
  }

  /** Shifts signed lanes to the right, rounding down. */
  private static long shift(long signed, int bits) {
    return ((signed + SIGNS) >>> bits & ((0xffff >> bits) * WORDS)) - (SIGNS >>> bits);
  }

  /** Returns samples plus residuals, which still have six bits of fraction, clipped. */
  private static long add(long samples, long residuals) {
    long biased = samples + shift(residuals, 6) + SIGNS;
    long atLeastZero = biased & Lanes.mask(biased & SIGNS);
    return (atLeastZero | Lanes.mask((atLeastZero + 0x7f00 * WORDS) & SIGNS)) & LOW;
  }
}
