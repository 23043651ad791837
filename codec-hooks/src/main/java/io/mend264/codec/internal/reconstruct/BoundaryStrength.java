package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Slice;

/** The boundary strengths (8.7.2.1) of an edge between inter blocks. */
final class BoundaryStrength {
  private final int[] slots0;
  private final int[] slots1;
  private final int[] vectors0;
  private final int[] vectors1;

  /** Whether list 1 may be in use; if not, its memory is left alone. */
  private final boolean twoLists;

  /** The largest vertical difference of vectors that does not count, in quarter lines. */
  private int verticalLimit = 3;

  BoundaryStrength(CodedPicture picture) {
    Motion motion = picture.frame.motion;
    slots0 = motion.slots[0];
    slots1 = motion.slots[1];
    vectors0 = motion.vectors[0];
    vectors1 = motion.vectors[1];
    boolean anyB = false;
    for (Slice slice : picture.slices) {
      anyB |= slice.header.isB();
    }
    twoLists = anyB;
  }

  /** Says whether the following edges are in a field, whose lines are twice as far apart. */
  void setField(boolean field) {
    verticalLimit = field ? 1 : 3;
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
      int i = 0;
      do {
        moving |= (differs(p + i * step, q + i * step) & ones) << (8 * i);
        i += run;
      } while (i < 4);
    }
    return withLevels << 1 | (moving & ~withLevels);
  }

  /** Returns all bits if two blocks move differently, with hardly a branch to be mispredicted. */
  private int differs(int p, int q) {
    int inP = 8 * Motion.quadrantOf(p);
    int inQ = 8 * Motion.quadrantOf(q);
    int p0 = (byte) (slots0[p >> 4] >> inP);
    int q0 = (byte) (slots0[q >> 4] >> inQ);
    int straight = unlike(p0, q0, vectors0[p], vectors0[q]);
    if (!twoLists) {
      return straight >> 31;
    }
    int p1 = (byte) (slots1[p >> 4] >> inP);
    int q1 = (byte) (slots1[q >> 4] >> inQ);
    straight |= unlike(p1, q1, vectors1[p], vectors1[q]);
    if (((p0 ^ q1) | (p1 ^ q0)) == 0) {
      straight &= crossed(p0, p1, p, q);
    }
    return straight >> 31;
  }

  private int crossed(int p0, int p1, int p, int q) {
    return unlike(p0, p0, vectors0[p], vectors1[q]) | unlike(p1, p1, vectors1[p], vectors0[q]);
  }

  /** Returns a negative number for different references, or far vectors into one that is used. */
  private int unlike(int slotA, int slotB, int a, int b) {
    int dx = (short) a - (short) b;
    int dy = (a >> 16) - (b >> 16);
    int far = (3 - dx) | (3 + dx) | (verticalLimit - dy) | (verticalLimit + dy);
    return -((slotA ^ slotB) & 0xff) | (far & ~slotA);
  }
}
