package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.picture.Motion;

/** The boundary strengths (8.7.2.1) of an edge between inter blocks. */
final class BoundaryStrength {
  private final Motion motion;

  /** The least vertical difference of vectors that counts, in quarter lines. */
  private int verticalLimit = 4;

  BoundaryStrength(Motion motion) {
    this.motion = motion;
  }

  /** Says whether the following edges are in a field, whose lines are twice as far apart. */
  void setField(boolean field) {
    verticalLimit = field ? 2 : 4;
  }

  /**
   * Returns the four strengths of an edge, one in each byte.
   *
   * @param p the first block on one side
   * @param q the first block on the other
   * @param step the distance between blocks along the edge: 1 or 4
   * @param coded the blocks along the edge with levels on either side, bit 0 first, step apart
   * @param run how many blocks along the edge are known to move alike: 1, 2 or 4; 0 if both sides
   *     do too
   */
  int ofEdge(int p, int q, int step, int coded, int run) {
    // The multiplications move bit n * step to bit 8 * n.
    int withLevels =
        step == 1
            ? ((coded & 15) * 0x204081) & 0x01010101
            : (((coded & 0x11) | (coded & 0x1100) << 8) * 0x11) & 0x01010101;
    int moving = 0;
    if (run != 0 && withLevels != 0x01010101) {
      int ones = 0x01010101 >>> (32 - 8 * run);
      for (int i = 0; i < 4; i += run) {
        if (differs(p + i * step, q + i * step)) {
          moving |= ones << (8 * i);
        }
      }
    }
    return withLevels << 1 | (moving & ~withLevels);
  }

  private boolean differs(int p, int q) {
    int p0 = motion.slot(0, p >> 4, Motion.quadrantOf(p));
    int p1 = motion.slot(1, p >> 4, Motion.quadrantOf(p));
    int q0 = motion.slot(0, q >> 4, Motion.quadrantOf(q));
    int q1 = motion.slot(1, q >> 4, Motion.quadrantOf(q));
    int[] list0 = motion.vectors[0];
    int[] list1 = motion.vectors[1];
    if (p0 == q0
        && p1 == q1
        && (p0 < 0 || isNear(list0[p], list0[q]))
        && (p1 < 0 || isNear(list1[p], list1[q]))) {
      return false;
    }
    return !(p0 == q1
        && p1 == q0
        && (p0 < 0 || isNear(list0[p], list1[q]))
        && (p1 < 0 || isNear(list1[p], list0[q])));
  }

  private boolean isNear(int a, int b) {
    return Math.abs(Motion.x(a) - Motion.x(b)) < 4
        && Math.abs(Motion.y(a) - Motion.y(b)) < verticalLimit;
  }
}
