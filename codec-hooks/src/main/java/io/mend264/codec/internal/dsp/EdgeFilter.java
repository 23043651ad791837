package io.mend264.codec.internal.dsp;

import org.jcodec.codecs.h264.decode.deblock.DeblockingFilter;

/**
 * Filters one edge of a macroblock (8.7.2.3, 8.7.2.4). {@code strengths} holds the boundary
 * strength of each quarter of the edge in one byte, the first in the lowest; a strength of 4 always
 * applies to the whole edge.
 */
public final class EdgeFilter {
  /** The strengths of a macroblock edge with an intra macroblock on either side. */
  public static final int STRONGEST = 0x04040404;

  private static final int[] ALPHA = DeblockingFilter.alphaTab.clone();
  private static final int[] BETA = DeblockingFilter.betaTab.clone();

  /** Table 8-17 by indexA, with tC0 for strength s in byte s. */
  private static final int[] CLIPPING = new int[52];

  static {
    for (int index = 0; index < 52; index++) {
      for (int strength = 1; strength <= 3; strength++) {
        CLIPPING[index] |= DeblockingFilter.tcs[strength - 1][index] << (8 * strength);
      }
    }
  }

  private EdgeFilter() {}

  /**
   * Filters 16 luma samples.
   *
   * @param across the distance between samples at right angles to the edge
   * @param along the distance between samples along it
   */
  public static void luma(
      byte[] s, int at, int across, int along, int strengths, int indexA, int indexB) {
    int alpha = ALPHA[indexA];
    int beta = BETA[indexB];
    for (int i = 0; i < 16; i++) {
      int strength = strengths >> (8 * (i >> 2)) & 7;
      if (strength == 0) {
        i += 3;
        continue;
      }
      int q = at + i * along;
      int p0 = s[q - across] & 0xff;
      int q0 = s[q] & 0xff;
      int p1 = s[q - 2 * across] & 0xff;
      int q1 = s[q + across] & 0xff;
      if (Math.abs(p0 - q0) >= alpha || Math.abs(p1 - p0) >= beta || Math.abs(q1 - q0) >= beta) {
        continue;
      }
      int p2 = s[q - 3 * across] & 0xff;
      int q2 = s[q + 2 * across] & 0xff;
      boolean flatP = Math.abs(p2 - p0) < beta;
      boolean flatQ = Math.abs(q2 - q0) < beta;
      if (strength == 4) {
        boolean small = Math.abs(p0 - q0) < (alpha >> 2) + 2;
        strong(s, q - across, -across, q0, q1, flatP && small);
        strong(s, q, across, p0, p1, flatQ && small);
        continue;
      }
      int tc0 = CLIPPING[indexA] >> (8 * strength) & 0xff;
      int tc = tc0;
      int mean = (p0 + q0 + 1) >> 1;
      if (flatP) {
        s[q - 2 * across] = (byte) (p1 + limit((p2 + mean - 2 * p1) >> 1, tc0));
        tc++;
      }
      if (flatQ) {
        s[q + across] = (byte) (q1 + limit((q2 + mean - 2 * q1) >> 1, tc0));
        tc++;
      }
      int delta = limit((4 * (q0 - p0) + p1 - q1 + 4) >> 3, tc);
      s[q - across] = (byte) Lanes.clip(p0 + delta);
      s[q] = (byte) Lanes.clip(q0 - delta);
    }
  }

  /** Filters 8 samples of one chroma component. */
  public static void chroma(
      byte[] s, int at, int across, int along, int strengths, int indexA, int indexB) {
    int alpha = ALPHA[indexA];
    int beta = BETA[indexB];
    for (int i = 0; i < 8; i++) {
      int strength = strengths >> (8 * (i >> 1)) & 7;
      int q = at + i * along;
      int p0 = s[q - across] & 0xff;
      int q0 = s[q] & 0xff;
      int p1 = s[q - 2 * across] & 0xff;
      int q1 = s[q + across] & 0xff;
      if (strength == 0
          || Math.abs(p0 - q0) >= alpha
          || Math.abs(p1 - p0) >= beta
          || Math.abs(q1 - q0) >= beta) {
        continue;
      }
      if (strength == 4) {
        s[q - across] = (byte) ((2 * p1 + p0 + q1 + 2) >> 2);
        s[q] = (byte) ((2 * q1 + q0 + p1 + 2) >> 2);
      } else {
        int tc = (CLIPPING[indexA] >> (8 * strength) & 0xff) + 1;
        int delta = limit((4 * (q0 - p0) + p1 - q1 + 4) >> 3, tc);
        s[q - across] = (byte) Lanes.clip(p0 + delta);
        s[q] = (byte) Lanes.clip(q0 - delta);
      }
    }
  }

  private static void strong(byte[] s, int at, int outward, int q0, int q1, boolean flat) {
    int p0 = s[at] & 0xff;
    int p1 = s[at + outward] & 0xff;
    if (flat) {
      int p2 = s[at + 2 * outward] & 0xff;
      int p3 = s[at + 3 * outward] & 0xff;
      int inner = p1 + p0 + q0;
      s[at] = (byte) ((p2 + 2 * inner + q1 + 4) >> 3);
      s[at + outward] = (byte) ((p2 + inner + 2) >> 2);
      s[at + 2 * outward] = (byte) ((2 * p3 + 3 * p2 + inner + 4) >> 3);
    } else {
      s[at] = (byte) ((2 * p1 + p0 + q1 + 2) >> 2);
    }
  }

  private static int limit(int value, int bound) {
    return Math.min(bound, Math.max(-bound, value));
  }
}
