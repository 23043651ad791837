package io.mend264.codec.internal.dsp;

/** The inverse transforms one coefficient at a time, for any bit depth. */
final class PlainTransform implements TransformKernel {
  @Override
  public void add4x4(int[] c, int from, Surface plane, int at) {
    for (int i = 0; i < 4; i++) {
      transform4(c, from + 4 * i, 1);
    }
    for (int i = 0; i < 4; i++) {
      transform4(c, from + i, 4);
    }
    add(c, from, plane, at, 4);
  }

  @Override
  public void add8x8(int[] c, int from, Surface plane, int at) {
    for (int i = 0; i < 8; i++) {
      transform8(c, from + 8 * i, 1);
    }
    for (int i = 0; i < 8; i++) {
      transform8(c, from + i, 8);
    }
    add(c, from, plane, at, 8);
  }

  @Override
  public void addDc(int[] c, int from, Surface plane, int at, int size) {
    int residual = (c[from] + 32) >> 6;
    c[from] = 0;
    for (int y = 0; y < size; y++) {
      int row = at + y * plane.stride;
      for (int x = 0; x < size; x++) {
        plane.set(row + x, plane.clip(plane.get(row + x) + residual));
      }
    }
  }

  private static void add(int[] c, int from, Surface plane, int at, int size) {
    for (int y = 0; y < size; y++) {
      int row = at + y * plane.stride;
      for (int x = 0; x < size; x++) {
        int i = from + size * y + x;
        plane.set(row + x, plane.clip(plane.get(row + x) + ((c[i] + 32) >> 6)));
        c[i] = 0;
      }
    }
  }

  static void transform4(int[] c, int i, int step) {
    int e0 = c[i] + c[i + 2 * step];
    int e1 = c[i] - c[i + 2 * step];
    int e2 = (c[i + step] >> 1) - c[i + 3 * step];
    int e3 = c[i + step] + (c[i + 3 * step] >> 1);
    c[i] = e0 + e3;
    c[i + step] = e1 + e2;
    c[i + 2 * step] = e1 - e2;
    c[i + 3 * step] = e0 - e3;
  }

  static void transform8(int[] c, int i, int step) {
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
