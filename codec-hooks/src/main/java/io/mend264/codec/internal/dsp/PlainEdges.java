package io.mend264.codec.internal.dsp;

/** The deblocking filter one line at a time, for any bit depth. */
public final class PlainEdges implements EdgeKernel {
  @Override
  public void luma(Surface plane, int at, boolean vertical, int strengths, int indexA, int indexB) {
    int along = vertical ? plane.stride : 1;
    int across = vertical ? 1 : plane.stride;
    for (int line = 0; line < 16; line++) {
      int strength = strengths >> (8 * (line >> 2)) & 7;
      filterLine(plane, at + line * along, across, true, strength, indexA, indexB);
    }
  }

  @Override
  public void chroma(
      Surface cb, Surface cr, int at, boolean vertical, int strengths, int indexA, int indexB) {
    int along = vertical ? cb.stride : 1;
    int across = vertical ? 1 : cb.stride;
    for (int line = 0; line < 8; line++) {
      int strength = strengths >> (8 * (line >> 1)) & 7;
      filterLine(cb, at + line * along, across, false, strength, indexA, indexB);
      if (cr != cb) {
        filterLine(cr, at + line * along, across, false, strength, indexA, indexB);
      }
    }
  }

  /** Filters the line whose sample q0 is at {@code at}, and whose samples are a step apart. */
  public static void filterLine(
      Surface s, int at, int step, boolean luma, int strength, int indexA, int indexB) {
    if (strength == 0) {
      return;
    }
    int alpha = EdgeTables.ALPHA[indexA] << (s.depth - 8);
    int beta = EdgeTables.BETA[indexB] << (s.depth - 8);
    int p1 = s.get(at - 2 * step);
    int p0 = s.get(at - step);
    int q0 = s.get(at);
    int q1 = s.get(at + step);
    if (Math.abs(p0 - q0) >= alpha || Math.max(Math.abs(p1 - p0), Math.abs(q1 - q0)) >= beta) {
      return;
    }
    int p2 = s.get(at - 3 * step);
    int q2 = s.get(at + 2 * step);
    boolean flatP = luma && Math.abs(p2 - p0) < beta;
    boolean flatQ = luma && Math.abs(q2 - q0) < beta;
    if (strength == 4) {
      boolean small = Math.abs(p0 - q0) < (alpha >> 2) + 2;
      filterStrongly(s, at - step, -step, q0, q1, flatP && small);
      filterStrongly(s, at, step, p0, p1, flatQ && small);
      return;
    }
    int tc0 = (EdgeTables.CLIPPING[indexA] >> (8 * strength) & 0xff) << (s.depth - 8);
    int tc = tc0 + (luma ? (flatP ? 1 : 0) + (flatQ ? 1 : 0) : 1);
    int delta = limit((4 * (q0 - p0) + p1 - q1 + 4) >> 3, tc);
    s.set(at - step, s.clip(p0 + delta));
    s.set(at, s.clip(q0 - delta));
    int mean = (p0 + q0 + 1) >> 1;
    if (flatP) {
      s.set(at - 2 * step, p1 + limit((p2 + mean - 2 * p1) >> 1, tc0));
    }
    if (flatQ) {
      s.set(at + step, q1 + limit((q2 + mean - 2 * q1) >> 1, tc0));
    }
  }

  /** Filters one side, called p here, given the other side's two samples as they were. */
  private static void filterStrongly(Surface s, int at, int outward, int q0, int q1, boolean flat) {
    int p0 = s.get(at);
    int p1 = s.get(at + outward);
    if (!flat) {
      s.set(at, (2 * p1 + p0 + q1 + 2) >> 2);
      return;
    }
    int p2 = s.get(at + 2 * outward);
    s.set(at, (p2 + 2 * (p1 + p0 + q0) + q1 + 4) >> 3);
    s.set(at + outward, (p2 + p1 + p0 + q0 + 2) >> 2);
    s.set(at + 2 * outward, (2 * s.get(at + 3 * outward) + 3 * p2 + p1 + p0 + q0 + 4) >> 3);
  }

  private static int limit(int value, int bound) {
    return Math.max(-bound, Math.min(bound, value));
  }
}
