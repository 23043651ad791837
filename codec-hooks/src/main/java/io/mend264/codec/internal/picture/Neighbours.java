package io.mend264.codec.internal.picture;

import io.mend264.codec.internal.dsp.IntraNxN;

/**
 * The current macroblock and its available neighbours (6.4.8 to 6.4.12). An address or block that
 * is not available is negative.
 *
 * <p>In an MBAFF frame, table 6-4 comes down to geometry: a row of the current macroblock is a line
 * of its pair, and the neighbour is whichever macroblock of the adjoining pair has that line.
 */
public final class Neighbours {
  /** In place of a slice's number: macroblocks of any slice are available. */
  public static final int ANY_SLICE = -2;

  /** The decoding order of the blocks of a macroblock, by raster position. */
  private static final byte[] ORDER = {0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15};

  private int columns;
  private int address = -2;
  private int column;
  private int row;
  private int left;
  private int top;
  private int topRight;
  private int topLeftBlock;
  private boolean field;

  /** Whether the pair to the left is of the other kind, frame or field. */
  private boolean mixedLeft;

  /** Returns the raster position of the n-th block in decoding order, and the other way round. */
  public static int blockInOrder(int n) {
    return ORDER[n];
  }

  /**
   * Moves to a macroblock of a slice. Neighbours in other slices are not available. In an MBAFF
   * frame, {@link Macroblocks#inField} must be set for it.
   */
  public void moveTo(Macroblocks macroblocks, int newAddress, int slice) {
    columns = macroblocks.columns;
    if (newAddress == row * columns + column + 1 && column + 1 < columns) {
      column++;
    } else {
      row = newAddress / columns;
      column = newAddress - row * columns;
    }
    address = newAddress;
    if (macroblocks.isPaired()) {
      moveInPairs(macroblocks, slice);
      return;
    }
    field = false;
    mixedLeft = false;
    int[] slices = macroblocks.slice;
    int above = newAddress - columns;
    left = column > 0 && isIn(slices[newAddress - 1], slice) ? newAddress - 1 : -1;
    top = row > 0 && isIn(slices[above], slice) ? above : -1;
    topRight = row > 0 && column + 1 < columns && isIn(slices[above + 1], slice) ? above + 1 : -1;
    topLeftBlock = row > 0 && column > 0 && isIn(slices[above - 1], slice) ? 16 * above - 1 : -1;
  }

  private static boolean isIn(int owner, int slice) {
    return slice == ANY_SLICE ? owner != Macroblocks.ABSENT : owner == slice;
  }

  private void moveInPairs(Macroblocks macroblocks, int slice) {
    field = macroblocks.inField[address];
    boolean hasLeft = column > 0 && isIn(macroblocks.slice[address - 1], slice);
    mixedLeft = hasLeft && macroblocks.inField[address - 1] != field;
    left = !hasLeft ? -1 : mixedLeft ? leftLine(0, 16) >> 4 : address - 1;
    if (!field && (row & 1) != 0) {
      top = address - columns;
      topRight = -1;
      topLeftBlock = mixedLeft ? blockOf(leftLine(-1, 16)) : hasLeft ? 16 * top - 1 : -1;
    } else {
      top = above(macroblocks, slice, 0);
      topRight = above(macroblocks, slice, 1);
      topLeftBlock = 16 * above(macroblocks, slice, -1) + 15;
    }
  }

  /** Returns the macroblock of a pair above that has the line before the current one's first. */
  private int above(Macroblocks macroblocks, int slice, int sideways) {
    int x = column + sideways;
    int lower = ((row & ~1) - 1) * columns + x;
    if (row < 2 || x < 0 || x >= columns || !isIn(macroblocks.slice[lower], slice)) {
      return -1;
    }
    return field && (row & 1) == 0 && macroblocks.inField[lower] ? lower - columns : lower;
  }

  /**
   * Where {@link #isMixedLeft}, returns {@code macroblock * 16 + row} of the sample to the left of
   * a row, in a plane whose macroblocks are 8 or 16 high.
   */
  public int leftLine(int y, int height) {
    int lower = row & 1;
    int upperLeft = address - 1 - lower * columns;
    if (field) {
      int line = 2 * y + lower;
      return line < height ? 16 * upperLeft + line : 16 * (upperLeft + columns) + line - height;
    }
    int line = y + lower * height;
    return 16 * (upperLeft + (line & 1) * columns) + (line >> 1);
  }

  private static int blockOf(int leftLine) {
    return leftLine | 3;
  }

  /** Returns CurrMbAddr. */
  public int address() {
    return address;
  }

  /** Returns the current macroblock's column. */
  public int column() {
    return column;
  }

  /** Returns the current macroblock's row. */
  public int row() {
    return row;
  }

  /** Returns whether this is a field macroblock of an MBAFF frame. */
  public boolean isField() {
    return field;
  }

  /** Returns the parity of a field macroblock of an MBAFF frame, or else {@link Samples#FRAME}. */
  public int parity() {
    return field ? row & 1 : Samples.FRAME;
  }

  /** Returns whether one of this pair and the available pair to its left is a field pair. */
  public boolean isMixedLeft() {
    return mixedLeft;
  }

  /** Returns mbAddrA. */
  public int left() {
    return left;
  }

  /** Returns mbAddrB. */
  public int top() {
    return top;
  }

  /** Returns a macroblock of the pair above the current one in an MBAFF frame. */
  public int topPair(Macroblocks macroblocks, int slice) {
    return above(macroblocks, slice, 0);
  }

  /** Returns the block to the left of the block at a raster position. */
  public int leftBlock(int position) {
    if ((position & 3) > 0) {
      return 16 * address + position - 1;
    }
    return mixedLeft ? blockOf(leftLine(position, 16)) : 16 * left + position + 3;
  }

  /** Returns the block above the block at a raster position. */
  public int topBlock(int position) {
    return position >= 4 ? 16 * address + position - 4 : 16 * top + position + 12;
  }

  /** Does as {@link #leftBlock} for a chroma plane of 4 or 8 blocks, which is two blocks wide. */
  public int leftChromaBlock(int position, int blocks) {
    if ((position & 1) > 0) {
      return 16 * address + position - 1;
    }
    if (mixedLeft) {
      int line = leftLine(2 * position, 2 * blocks);
      return (line & ~15) | (line >> 1 & 6) | 1;
    }
    return 16 * left + position + 1;
  }

  /** Does as {@link #topBlock} for such a chroma plane. */
  public int topChromaBlock(int position, int blocks) {
    return position >= 2 ? 16 * address + position - 2 : 16 * top + position + blocks - 2;
  }

  /**
   * Returns neighbour C of a partition of the given width in blocks, or neighbour D where C is not
   * available (8.4.1.3.2).
   */
  public int diagonalBlock(int position, int width) {
    int x = position & 3;
    if (position < 4) {
      int c = x + width < 4 ? 16 * top + 12 + x + width : 16 * topRight + 12;
      if (c >= 0) {
        return c;
      }
      return x > 0 ? 16 * top + 11 + x : topLeftBlock;
    }
    if (x + width < 4 && ORDER[position - 4 + width] < ORDER[position]) {
      return 16 * address + position - 4 + width;
    }
    return x == 0 && mixedLeft ? blockOf(leftLine(position - 1, 16)) : leftBlock(position - 4);
  }

  /** Returns the {@link IntraNxN} availability bits of the current macroblock. */
  public int intraAvailability(int[] flags, boolean constrained) {
    return intraAvailability(flags, constrained, 0);
  }

  /** Does so where constrained prediction may not read macroblocks with certain flags either. */
  public int intraAvailability(int[] flags, boolean constrained, int barred) {
    int around =
        (isUsable(top, flags, constrained, barred) ? IntraNxN.TOP : 0)
            | (isUsable(topRight, flags, constrained, barred) ? IntraNxN.TOP_RIGHT : 0)
            | (isUsable(topLeftBlock >> 4, flags, constrained, barred) ? IntraNxN.TOP_LEFT : 0);
    boolean first = isUsable(left, flags, constrained, barred);
    if (!mixedLeft) {
      return around | (first ? IntraNxN.LEFT : 0);
    }
    boolean last = isUsable(leftLine(15, 16) >> 4, flags, constrained, barred);
    if (field) {
      return around
          | (first ? IntraNxN.LEFT : 0)
          | (first != last ? IntraNxN.LOWER_LEFT_DIFFERS : 0);
    }
    // The two macroblocks to the left have alternate lines; row 7 is in the same one as row 15.
    return around | (first && last ? IntraNxN.LEFT : last ? IntraNxN.MIDDLE_CORNER_DIFFERS : 0);
  }

  private static boolean isUsable(int neighbour, int[] flags, boolean constrained, int barred) {
    return neighbour >= 0
        && (!constrained
            || ((flags[neighbour] & Mb.INTRA) != 0 && (flags[neighbour] & barred) == 0));
  }

  /**
   * Returns the predicted intra 4x4 or 8x8 mode of a block (8.3.1.1).
   *
   * @param modes the modes of the current macroblock so far
   * @param constrained whether an inter neighbour counts as not available
   */
  public int predictedIntraMode(
      Macroblocks macroblocks, long modes, boolean constrained, int position) {
    int mode =
        Math.min(
            intraMode(macroblocks, modes, constrained, leftBlock(position)),
            intraMode(macroblocks, modes, constrained, topBlock(position)));
    return mode < 0 ? IntraNxN.DC : mode;
  }

  private int intraMode(Macroblocks macroblocks, long current, boolean constrained, int block) {
    int macroblock = block >> 4;
    long modes = current;
    if (macroblock != address) {
      if (!isUsable(macroblock, macroblocks.flags, constrained, 0)) {
        return -1;
      }
      if ((macroblocks.flags[macroblock] & Mb.INTRA_NXN) == 0) {
        return IntraNxN.DC;
      }
      modes = macroblocks.intraModes[macroblock];
    }
    return (int) (modes >>> (4 * (block & 15))) & 15;
  }
}
