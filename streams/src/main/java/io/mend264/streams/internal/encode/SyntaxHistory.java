package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;

/** What the entropy coders' contexts need to know of the macroblocks coded so far. */
final class SyntaxHistory {
  /** Stands for a neighbour that is not available. */
  static final int ABSENT = -1;

  /** The pattern with which I_PCM counts: everything coded. */
  private static final int ALL_CODED = 47;

  /** Under CAVLC they keep their initial values, and serve to estimate bits. */
  final CabacContexts contexts = new CabacContexts();

  private final BlockLayout layout;
  private final int[] flags;
  private final byte[] patterns;
  private final byte[] dcPlanes;
  private final byte[] counts;

  /** By macroblock, quadrant and component; only sums up to 32 matter. */
  private final byte[] differences;

  private int address;
  private int left;
  private int top;

  SyntaxHistory(BlockLayout layout) {
    this.layout = layout;
    int count = layout.columns * layout.rows;
    flags = new int[count];
    patterns = new byte[count];
    dcPlanes = new byte[count];
    counts = new byte[layout.blocks * count];
    differences = new byte[8 * count];
  }

  void moveTo(int newAddress, int newLeft, int newTop) {
    address = newAddress;
    left = newLeft;
    top = newTop;
  }

  /** Keeps the candidate that was written for the current macroblock. */
  void record(Candidate candidate) {
    boolean pcm = candidate.is(Mb.PCM);
    flags[address] = candidate.flags;
    patterns[address] = (byte) (pcm ? ALL_CODED : candidate.codedBlockPattern());
    System.arraycopy(candidate.counts, 0, counts, layout.blocks * address, layout.blocks);
    int withDc = 0;
    for (int plane = 0; plane < layout.planes; plane++) {
      withDc |= pcm || candidate.hasDc(plane) ? 1 << plane : 0;
    }
    dcPlanes[address] = (byte) withDc;
    for (int i = 0; i < 8; i++) {
      int difference =
          candidate.is(Mb.INTRA | Mb.SKIP) ? 0 : candidate.vectorDifference(i / 2, i & 1);
      differences[8 * address + i] = (byte) Math.min(Byte.MAX_VALUE, Math.abs(difference));
    }
  }

  /** Returns the macroblock to the left (side 0) or above (side 1). */
  private int neighbour(int side) {
    return side == 0 ? left : top;
  }

  /** Returns how many of the two neighbours are available and have any of some flags. */
  int countWith(int anyOfFlags) {
    return (left >= 0 && (flags[left] & anyOfFlags) != 0 ? 1 : 0)
        + (top >= 0 && (flags[top] & anyOfFlags) != 0 ? 1 : 0);
  }

  /** Returns how many are available and have none of them. */
  int countWithout(int anyOfFlags) {
    return (left >= 0 ? 1 : 0) + (top >= 0 ? 1 : 0) - countWith(anyOfFlags);
  }

  /** Returns a neighbour's {@code coded_block_pattern}; one that is absent has only luma. */
  int pattern(int side) {
    return neighbour(side) < 0 ? 15 : patterns[neighbour(side)];
  }

  /** Returns 1 if a neighbour has DC levels in a plane, or 0, or {@link #ABSENT}. */
  int dc(int side, int plane) {
    return neighbour(side) < 0 ? ABSENT : dcPlanes[neighbour(side)] >> plane & 1;
  }

  /** Returns the size of the vector difference beside a quadrant of the candidate. */
  int difference(Candidate candidate, int quadrant, int side, int component) {
    int other = quadrant ^ (1 << side);
    if (other < quadrant) {
      return Math.abs(candidate.vectorDifference(other, component));
    }
    return neighbour(side) < 0 ? 0 : differences[8 * neighbour(side) + 2 * other + component];
  }

  /**
   * Returns TotalCoeff of the block beside one of the candidate's, or {@link #ABSENT}.
   *
   * @param whole8x8 whether to count the levels of a neighbour's whole 8x8 block, as CABAC does
   */
  int count(Candidate candidate, int block, int side, boolean whole8x8) {
    int plane = layout.planeOf(block);
    int inside = block - layout.start(plane);
    int across = layout.width(plane) / 4;
    int step = side == 0 ? 1 : across;
    if (side == 0 ? (inside & (across - 1)) > 0 : inside >= across) {
      return candidate.counts[block - step];
    }
    int macroblock = neighbour(side);
    if (macroblock < 0) {
      return ABSENT;
    }
    int other = block - step + (side == 0 ? across : across * layout.height(plane) / 4);
    int base = layout.blocks * macroblock;
    if (whole8x8 && plane == 0 && (flags[macroblock] & Mb.TRANSFORM_8X8) != 0) {
      int at = base + (other & ~5);
      return counts[at] + counts[at + 1] + counts[at + 4] + counts[at + 5];
    }
    return counts[base + other];
  }

  /** Returns nC (9.2.1) for a block of the candidate. */
  int context(Candidate candidate, int block) {
    int a = count(candidate, block, 0, false);
    int b = count(candidate, block, 1, false);
    return a >= 0 && b >= 0 ? (a + b + 1) >> 1 : Math.max(0, Math.max(a, b));
  }
}
