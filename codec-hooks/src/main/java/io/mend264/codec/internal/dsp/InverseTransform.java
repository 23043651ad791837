package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.Lanes.LOW;
import static io.mend264.codec.internal.dsp.Lanes.WORDS;

/**
 * The inverse transforms of 8.5.10 to 8.5.13. Coefficients are scaled and in raster order. Each
 * {@code add} method adds the residual to the prediction in the plane and zeroes its coefficients.
 */
public final class InverseTransform {
  private InverseTransform() {}

  /** Adds a 4x4 block whose 16 coefficients start at {@code from}. */
  public static void add4x4(int[] c, int from, byte[] plane, int at, int stride) {
    c[from] += 32;
    for (int i = from; i < from + 16; i += 4) {
      int e0 = c[i] + c[i + 2];
      int e1 = c[i] - c[i + 2];
      int e2 = (c[i + 1] >> 1) - c[i + 3];
      int e3 = c[i + 1] + (c[i + 3] >> 1);
      c[i] = e0 + e3;
      c[i + 1] = e1 + e2;
      c[i + 2] = e1 - e2;
      c[i + 3] = e0 - e3;
    }
    for (int x = 0; x < 4; x++) {
      int i = from + x;
      int g0 = c[i] + c[i + 8];
      int g1 = c[i] - c[i + 8];
      int g2 = (c[i + 4] >> 1) - c[i + 12];
      int g3 = c[i + 4] + (c[i + 12] >> 1);
      c[i] = 0;
      c[i + 4] = 0;
      c[i + 8] = 0;
      c[i + 12] = 0;
      add(plane, at + x, g0 + g3);
      add(plane, at + x + stride, g1 + g2);
      add(plane, at + x + 2 * stride, g1 - g2);
      add(plane, at + x + 3 * stride, g0 - g3);
    }
  }

  /** Adds an 8x8 block whose 64 coefficients start at {@code from}. */
  public static void add8x8(int[] c, int from, byte[] plane, int at, int stride) {
    c[from] += 32;
    for (int y = 0; y < 8; y++) {
      butterfly8(c, from + 8 * y, 1);
    }
    for (int x = 0; x < 8; x++) {
      butterfly8(c, from + x, 8);
    }
    for (int y = 0; y < 8; y++) {
      for (int x = 0; x < 8; x++) {
        add(plane, at + y * stride + x, c[from + 8 * y + x]);
        c[from + 8 * y + x] = 0;
      }
    }
  }

  /** Adds a block of side 4 or 8 whose only coefficient is the first. */
  public static void addDc(int[] c, int from, byte[] plane, int at, int stride, int size) {
    long biased = (Math.max(-255, Math.min(255, (c[from] + 32) >> 6)) + 256) * WORDS;
    c[from] = 0;
    for (int y = 0; y < size; y++) {
      int row = at + y * stride;
      long samples = Lanes.load8(plane, row);
      long sum = Lanes.packBiased((samples & LOW) + biased, (samples >>> 8 & LOW) + biased);
      if (size == 8) {
        Lanes.store8(plane, row, sum);
      } else {
        Lanes.store4(plane, row, (int) sum);
      }
    }
  }

  /**
   * Turns the unscaled Intra 16x16 DC levels, at the start of each of 16 blocks in raster order,
   * into those blocks' scaled DC coefficients.
   *
   * @param scale {@code LevelScale4x4(qp % 6, 0, 0) << qp / 6}
   */
  public static void lumaDc(int[] c, int scale) {
    for (int i = 0; i < 4; i++) {
      hadamard4(c, 64 * i, 16);
    }
    for (int i = 0; i < 4; i++) {
      hadamard4(c, 16 * i, 64);
    }
    for (int i = 0; i < 256; i += 16) {
      c[i] = (c[i] * scale + 32) >> 6;
    }
  }

  /** Does as {@link #lumaDc} for the four blocks of a chroma component that start at from. */
  public static void chromaDc(int[] c, int from, int scale) {
    int sum0 = c[from] + c[from + 16];
    int difference0 = c[from] - c[from + 16];
    int sum1 = c[from + 32] + c[from + 48];
    int difference1 = c[from + 32] - c[from + 48];
    c[from] = ((sum0 + sum1) * scale) >> 5;
    c[from + 16] = ((difference0 + difference1) * scale) >> 5;
    c[from + 32] = ((sum0 - sum1) * scale) >> 5;
    c[from + 48] = ((difference0 - difference1) * scale) >> 5;
  }

  private static void add(byte[] plane, int at, int residual) {
    plane[at] = (byte) Lanes.clip((plane[at] & 0xff) + (residual >> 6));
  }

  private static void hadamard4(int[] c, int i, int step) {
    int sum0 = c[i] + c[i + step];
    int difference0 = c[i] - c[i + step];
    int sum1 = c[i + 2 * step] + c[i + 3 * step];
    int difference1 = c[i + 2 * step] - c[i + 3 * step];
    c[i] = sum0 + sum1;
    c[i + step] = sum0 - sum1;
    c[i + 2 * step] = difference0 - difference1;
    c[i + 3 * step] = difference0 + difference1;
  }

  private static void butterfly8(int[] c, int i, int step) {
    int d1 = c[i + step];
    int d2 = c[i + 2 * step];
    int d3 = c[i + 3 * step];
    int d5 = c[i + 5 * step];
    int d6 = c[i + 6 * step];
    int d7 = c[i + 7 * step];
    int e0 = c[i] + c[i + 4 * step];
    int e1 = d5 - d3 - d7 - (d7 >> 1);
    int e2 = c[i] - c[i + 4 * step];
    int e3 = d1 + d7 - d3 - (d3 >> 1);
    int e4 = (d2 >> 1) - d6;
    int e5 = d7 - d1 + d5 + (d5 >> 1);
    int e6 = d2 + (d6 >> 1);
    int e7 = d3 + d5 + d1 + (d1 >> 1);
    int f1 = e1 + (e7 >> 2);
    int f3 = e3 + (e5 >> 2);
    int f5 = (e3 >> 2) - e5;
    int f7 = e7 - (e1 >> 2);
    c[i] = e0 + e6 + f7;
    c[i + step] = e2 + e4 + f5;
    c[i + 2 * step] = e2 - e4 + f3;
    c[i + 3 * step] = e0 - e6 + f1;
    c[i + 4 * step] = e0 - e6 - f1;
    c[i + 5 * step] = e2 - e4 - f3;
    c[i + 6 * step] = e2 + e4 - f5;
    c[i + 7 * step] = e0 + e6 - f7;
  }
}
