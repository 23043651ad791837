package io.mend264.codec.internal.dsp;

import java.util.Random;
import org.jcodec.codecs.h264.decode.deblock.DeblockingFilter;

/** The standard's formulas, one sample at a time, for the tuned kernels to be compared with. */
final class PlainKernels {
  static final int STRIDE = 48;

  private static final int[] TAPS = {1, -5, 20, 20, -5, 1};

  private PlainKernels() {}

  /** Returns noise, the extremes that overflow a lane first, or a nearly flat area. */
  static byte[] plane(Random random) {
    byte[] plane = new byte[STRIDE * STRIDE];
    int kind = random.nextInt(4);
    int level = random.nextBoolean() ? random.nextInt(256) : 255 * random.nextInt(2);
    int spread = 1 + random.nextInt(14);
    for (int i = 0; i < plane.length; i++) {
      int flat = clip(level + random.nextInt(2 * spread + 1) - spread);
      plane[i] = (byte) (kind == 0 ? random.nextInt(256) : kind == 1 ? -random.nextInt(2) : flat);
    }
    return plane;
  }

  static int clip(int value) {
    return Math.max(0, Math.min(255, value));
  }

  /** 8.4.2.2.1: a quarter sample is the mean of the two nearest on the half-sample grid. */
  static int luma(byte[] s, int at, int x, int y) {
    if (x % 2 == 1 && y % 2 == 1) {
      return (half(s, at, 1, y - 1) + half(s, at, x - 1, 1) + 1) >> 1;
    }
    return (half(s, at, x / 2, y / 2) + half(s, at, (x + 1) / 2, (y + 1) / 2) + 1) >> 1;
  }

  private static int half(byte[] s, int at, int x, int y) {
    int sum = 0;
    for (int i = 0; i < 6; i++) {
      for (int j = 0; j < 6; j++) {
        sum += tap(x, i) * tap(y, j) * (s[at + (j - 2) * STRIDE + i - 2] & 0xff);
      }
    }
    return clip((sum + 512) >> 10);
  }

  private static int tap(int halves, int index) {
    return halves == 1 ? TAPS[index] : index == 2 + halves / 2 ? 32 : 0;
  }

  static int chroma(byte[] s, int at, int x, int y) {
    int upper = (8 - x) * (s[at] & 0xff) + x * (s[at + 1] & 0xff);
    int lower = (8 - x) * (s[at + STRIDE] & 0xff) + x * (s[at + STRIDE + 1] & 0xff);
    return ((8 - y) * upper + y * lower + 32) >> 6;
  }

  /** 8.7.2.3 and 8.7.2.4 for one line, whose q0 is at {@code at}. */
  static void filterLine(
      byte[] s, int at, int across, boolean luma, int strength, int indexA, int indexB) {
    int[] p = new int[4];
    int[] q = new int[4];
    for (int i = 0; i < 4; i++) {
      p[i] = s[at - (i + 1) * across] & 0xff;
      q[i] = s[at + i * across] & 0xff;
    }
    int alpha = DeblockingFilter.alphaTab[indexA];
    int beta = DeblockingFilter.betaTab[indexB];
    if (strength == 0
        || Math.abs(p[0] - q[0]) >= alpha
        || Math.max(Math.abs(p[1] - p[0]), Math.abs(q[1] - q[0])) >= beta) {
      return;
    }
    boolean flatP = luma && Math.abs(p[2] - p[0]) < beta;
    boolean flatQ = luma && Math.abs(q[2] - q[0]) < beta;
    if (strength == 4) {
      boolean small = Math.abs(p[0] - q[0]) < (alpha >> 2) + 2;
      strong(s, at - across, -across, p, q, flatP && small);
      strong(s, at, across, q, p, flatQ && small);
      return;
    }
    int tc0 = DeblockingFilter.tcs[strength - 1][indexA];
    int tc = tc0 + (luma ? (flatP ? 1 : 0) + (flatQ ? 1 : 0) : 1);
    int delta = limit((((q[0] - p[0]) << 2) + p[1] - q[1] + 4) >> 3, tc);
    int mean = (p[0] + q[0] + 1) >> 1;
    s[at - across] = (byte) clip(p[0] + delta);
    s[at] = (byte) clip(q[0] - delta);
    s[at - 2 * across] = (byte) (p[1] + limit((p[2] + mean - 2 * p[1]) >> 1, flatP ? tc0 : 0));
    s[at + across] = (byte) (q[1] + limit((q[2] + mean - 2 * q[1]) >> 1, flatQ ? tc0 : 0));
  }

  private static void strong(byte[] s, int at, int outward, int[] p, int[] q, boolean flat) {
    if (flat) {
      s[at] = (byte) ((p[2] + 2 * p[1] + 2 * p[0] + 2 * q[0] + q[1] + 4) >> 3);
      s[at + outward] = (byte) ((p[2] + p[1] + p[0] + q[0] + 2) >> 2);
      s[at + 2 * outward] = (byte) ((2 * p[3] + 3 * p[2] + p[1] + p[0] + q[0] + 4) >> 3);
    } else {
      s[at] = (byte) ((2 * p[1] + p[0] + q[1] + 2) >> 2);
    }
  }

  private static int limit(int value, int bound) {
    return Math.max(-bound, Math.min(bound, value));
  }
}
