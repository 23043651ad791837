package io.mend264.codec.internal.dsp;

/** The inverse transforms for shorts, without a loop over so few samples as a row of four. */
final class WideTransform implements TransformKernel {
  @Override
  public void add4x4(int[] c, int from, Surface plane, int at) {
    c[from] += 32;
    for (int row = from; row != from + 16; row += 4) {
      PlainTransform.transform4(c, row, 1);
    }
    for (int column = from; column != from + 4; column++) {
      PlainTransform.transform4(c, column, 4);
    }
    for (int y = 0; y != 4; y++) {
      addFour(c, from + 4 * y, plane.shorts, at + y * plane.stride, plane.max);
    }
  }

  @Override
  public void add8x8(int[] c, int from, Surface plane, int at) {
    c[from] += 32;
    for (int i = from; i != from + 64; i += 8) {
      if ((c[i] | c[i + 7] | c[i + 1] | c[i + 2] | c[i + 3] | c[i + 4] | c[i + 5] | c[i + 6])
          != 0) {
        PlainTransform.transform8(c, i, 1);
      }
    }
    for (int column = from; column != from + 8; column++) {
      PlainTransform.transform8(c, column, 8);
    }
    for (int half = 0; half != 16; half++) {
      addFour(
          c,
          from + 4 * half,
          plane.shorts,
          at + (half >> 1) * plane.stride + 4 * (half & 1),
          plane.max);
    }
  }

  @Override
  public void addDc(int[] c, int from, Surface plane, int at, int size) {
    int residual = (c[from] + 32) >> 6;
    c[from] = 0;
    if (residual == 0) {
      return;
    }
    short[] s = plane.shorts;
    int max = plane.max;
    for (int y = 0; y != size; y++) {
      for (int x = 0; x != size; x += 4) {
        int to = at + y * plane.stride + x;
        store(
            s,
            to,
            s[to] + residual,
            s[to + 1] + residual,
            s[to + 2] + residual,
            s[to + 3] + residual,
            max);
      }
    }
  }

  private static void addFour(int[] c, int i, short[] s, int to, int max) {
    store(
        s,
        to,
        s[to] + (c[i] >> 6),
        s[to + 1] + (c[i + 1] >> 6),
        s[to + 2] + (c[i + 2] >> 6),
        s[to + 3] + (c[i + 3] >> 6),
        max);
    c[i] = 0;
    c[i + 1] = 0;
    c[i + 2] = 0;
    c[i + 3] = 0;
  }

  private static void store(short[] s, int to, int a, int b, int c, int d, int max) {
    s[to] = (short) a;
    s[to + 1] = (short) b;
    s[to + 2] = (short) c;
    s[to + 3] = (short) d;
    if (((a | b | c | d) & ~max) != 0) {
      storeClipped(s, to, a, b, c, d, max);
    }
  }

  private static void storeClipped(short[] s, int to, int a, int b, int c, int d, int max) {
    s[to] = (short) Math.min(max, Math.max(0, a));
    s[to + 1] = (short) Math.min(max, Math.max(0, b));
    s[to + 2] = (short) Math.min(max, Math.max(0, c));
    s[to + 3] = (short) Math.min(max, Math.max(0, d));
  }
}
