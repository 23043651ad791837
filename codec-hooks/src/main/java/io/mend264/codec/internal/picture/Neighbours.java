package io.mend264.codec.internal.picture;

import io.mend264.codec.internal.dsp.IntraNxN;

/**
 * The current macroblock and its available neighbours (6.4.8 to 6.4.11), for frame pictures. An
 * address or block that is not available is negative.
 */
public final class Neighbours {
  /** The decoding order of the blocks of a macroblock, by raster position. */
  private static final byte[] ORDER = {0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15};

  private int address = -2;
  private int column;
  private int row;
  private int left;
  private int top;
  private int topRight;
  private int topLeft;

  /** Returns the raster position of the n-th block in decoding order, and the other way round. */
  public static int blockInOrder(int n) {
    return ORDER[n];
  }

  /** Moves to a macroblock of a slice. Neighbours in other slices are not available. */
  public void moveTo(Macroblocks macroblocks, int newAddress, int slice) {
    int columns = macroblocks.columns;
    if (newAddress == row * columns + column + 1 && column + 1 < columns) {
      column++;
    } else {
      row = newAddress / columns;
      column = newAddress - row * columns;
    }
    address = newAddress;
    int[] slices = macroblocks.slice;
    int above = newAddress - columns;
    left = column > 0 && slices[newAddress - 1] == slice ? newAddress - 1 : -1;
    top = row > 0 && slices[above] == slice ? above : -1;
    topRight = row > 0 && column + 1 < columns && slices[above + 1] == slice ? above + 1 : -1;
    topLeft = row > 0 && column > 0 && slices[above - 1] == slice ? above - 1 : -1;
  }

  /** Returns CurrMbAddr. */
  public int address() {
    return address;
  }

  /** Returns the current macroblock's row. */
  public int row() {
    return row;
  }

  /** Returns mbAddrA. */
  public int left() {
    return left;
  }

  /** Returns mbAddrB. */
  public int top() {
    return top;
  }

  /** Returns the block to the left of the block at a raster position. */
  public int leftBlock(int position) {
    return (position & 3) > 0 ? 16 * address + position - 1 : 16 * left + position + 3;
  }

  /** Returns the block above the block at a raster position. */
  public int topBlock(int position) {
    return position >= 4 ? 16 * address + position - 4 : 16 * top + position + 12;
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
      return x > 0 ? 16 * top + 11 + x : 16 * topLeft + 15;
    }
    if (x + width < 4 && ORDER[position - 4 + width] < ORDER[position]) {
      return 16 * address + position - 4 + width;
    }
    return leftBlock(position - 4);
  }

  /** Returns the {@link IntraNxN} availability bits of the current macroblock. */
  public int intraAvailability(int[] flags, boolean constrained) {
    return (isUsable(left, flags, constrained) ? IntraNxN.LEFT : 0)
        | (isUsable(top, flags, constrained) ? IntraNxN.TOP : 0)
        | (isUsable(topRight, flags, constrained) ? IntraNxN.TOP_RIGHT : 0)
        | (isUsable(topLeft, flags, constrained) ? IntraNxN.TOP_LEFT : 0);
  }

  /**
   * Returns the predicted intra 4x4 or 8x8 mode of a block (8.3.1.1).
   *
   * @param modes the modes of the current macroblock so far
   * @param available its {@link #intraAvailability}
   */
  public int predictedIntraMode(Macroblocks macroblocks, long modes, int available, int position) {
    int needed = ((position & 3) == 0 ? IntraNxN.LEFT : 0) | (position < 4 ? IntraNxN.TOP : 0);
    if ((needed & ~available) != 0) {
      return IntraNxN.DC;
    }
    return Math.min(
        intraMode(macroblocks, modes, leftBlock(position)),
        intraMode(macroblocks, modes, topBlock(position)));
  }

  private int intraMode(Macroblocks macroblocks, long current, int block) {
    int macroblock = block >> 4;
    if (macroblock != address && (macroblocks.flags[macroblock] & Mb.INTRA_NXN) == 0) {
      return IntraNxN.DC;
    }
    long modes = macroblock == address ? current : macroblocks.intraModes[macroblock];
    return (int) (modes >>> (4 * (block & 15))) & 15;
  }

  private static boolean isUsable(int neighbour, int[] flags, boolean constrained) {
    return neighbour >= 0 && (!constrained || (flags[neighbour] & Mb.INTRA) != 0);
  }
}
