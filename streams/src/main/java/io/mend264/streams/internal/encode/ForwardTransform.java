package io.mend264.streams.internal.encode;

/** The transforms whose inverses are in 8.5.10 to 8.5.12, unscaled. */
final class ForwardTransform {
  /** The place in the zigzag scan of each raster position. */
  private static final int[] PLACE = {0, 1, 5, 6, 2, 4, 7, 12, 3, 8, 11, 13, 9, 10, 14, 15};

  private final int[] rows = new int[16];

  /** Transforms the difference of two 4x4 blocks into {@code out}, in scan order. */
  void residual(byte[] source, byte[] prediction, int at, int stride, int[] out) {
    int[] t = rows;
    for (int y = 0, i = at; y < 16; y += 4, i += stride) {
      int d0 = (source[i] & 0xff) - (prediction[i] & 0xff);
      int d1 = (source[i + 1] & 0xff) - (prediction[i + 1] & 0xff);
      int d2 = (source[i + 2] & 0xff) - (prediction[i + 2] & 0xff);
      int d3 = (source[i + 3] & 0xff) - (prediction[i + 3] & 0xff);
      t[y] = d0 + d1 + d2 + d3;
      t[y + 1] = 2 * (d0 - d3) + d1 - d2;
      t[y + 2] = d0 + d3 - d1 - d2;
      t[y + 3] = d0 - d3 - 2 * (d1 - d2);
    }
    for (int x = 0; x < 4; x++) {
      int outerSum = t[x] + t[x + 12];
      int innerSum = t[x + 4] + t[x + 8];
      int outerDifference = t[x] - t[x + 12];
      int innerDifference = t[x + 4] - t[x + 8];
      out[PLACE[x]] = outerSum + innerSum;
      out[PLACE[x + 4]] = 2 * outerDifference + innerDifference;
      out[PLACE[x + 8]] = outerSum - innerSum;
      out[PLACE[x + 12]] = outerDifference - 2 * innerDifference;
    }
  }

  /** Transforms the 16 luma DC coefficients, given in raster order, into scan order. */
  void lumaDc(int[] dc, int[] out) {
    System.arraycopy(dc, 0, rows, 0, 16);
    for (int i = 0; i < 4; i++) {
      hadamard(4 * i, 1);
    }
    for (int i = 0; i < 4; i++) {
      hadamard(i, 4);
    }
    for (int position = 0; position < 16; position++) {
      out[PLACE[position]] = rows[position];
    }
  }

  /** Transforms the four DC coefficients of a chroma component. */
  static void chromaDc(int[] dc, int[] out) {
    out[0] = dc[0] + dc[1] + dc[2] + dc[3];
    out[1] = dc[0] - dc[1] + dc[2] - dc[3];
    out[2] = dc[0] + dc[1] - dc[2] - dc[3];
    out[3] = dc[0] - dc[1] - dc[2] + dc[3];
  }

  private void hadamard(int at, int step) {
    int a = rows[at];
    int b = rows[at + step];
    int c = rows[at + 2 * step];
    int d = rows[at + 3 * step];
    rows[at] = a + b + c + d;
    rows[at + step] = a + b - c - d;
    rows[at + 2 * step] = a - b - c + d;
    rows[at + 3 * step] = a - b + c - d;
  }
}
