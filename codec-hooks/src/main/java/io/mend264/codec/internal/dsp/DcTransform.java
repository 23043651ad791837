package io.mend264.codec.internal.dsp;

/**
 * The transforms of DC levels (8.5.10, 8.5.11). The levels stand at the starts of their blocks,
 * which have 16 coefficients each and are in raster order, and become those blocks' scaled DC
 * coefficients. A scale is {@code LevelScale4x4(qp % 6, 0, 0) << qp / 6}.
 */
public final class DcTransform {
  private DcTransform() {}

  /** Transforms the 16 blocks of an Intra 16x16 macroblock. */
  public static void luma(int[] c, int from, int scale) {
    for (int i = 0; i < 4; i++) {
      hadamard4(c, from + 64 * i, 16);
    }
    columns(c, from, 4, scale);
  }

  /** Transforms the eight blocks of 4:2:2 chroma, whose DC has a quantiser that is 3 higher. */
  public static void chroma422(int[] c, int from, int scale) {
    for (int i = from; i < from + 128; i += 32) {
      int sum = c[i] + c[i + 16];
      c[i + 16] = c[i] - c[i + 16];
      c[i] = sum;
    }
    columns(c, from, 2, scale);
  }

  /** Transforms the four blocks of 4:2:0 chroma. */
  public static void chroma420(int[] c, int from, int scale) {
    hadamard2x2(c, from);
    for (int i = from; i < from + 64; i += 16) {
      c[i] = (c[i] * scale) >> 5;
    }
  }

  /** Applies the transform of four blocks, which is its own inverse but for a factor. */
  public static void hadamard2x2(int[] c, int from) {
    int sum0 = c[from] + c[from + 16];
    int difference0 = c[from] - c[from + 16];
    int sum1 = c[from + 32] + c[from + 48];
    int difference1 = c[from + 32] - c[from + 48];
    c[from] = sum0 + sum1;
    c[from + 16] = difference0 + difference1;
    c[from + 32] = sum0 - sum1;
    c[from + 48] = difference0 - difference1;
  }

  private static void columns(int[] c, int from, int count, int scale) {
    for (int i = 0; i < count; i++) {
      hadamard4(c, from + 16 * i, 16 * count);
    }
    for (int i = from; i < from + 64 * count; i += 16) {
      c[i] = (c[i] * scale + 32) >> 6;
    }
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
}
