package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.Lanes.BYTES;
import static io.mend264.codec.internal.dsp.Lanes.load8;
import static io.mend264.codec.internal.dsp.Lanes.store8;

/**
 * Intra 4x4 and 8x8 prediction (8.3.1.2, 8.3.2.2), in place.
 *
 * <p>The neighbouring samples are laid out on one line, from the bottom of the left column, round
 * the corner, to the end of the top row. Every directional mode then reads windows of that line.
 */
public final class IntraNxN {
  /** Availability bit of the samples to the left. */
  public static final int LEFT = 1;

  /** Availability bit of the samples above. */
  public static final int TOP = 2;

  /** Availability bit of the samples above and to the right. */
  public static final int TOP_RIGHT = 4;

  /** Availability bit of the corner sample. */
  public static final int TOP_LEFT = 8;

  /** For a macroblock in an MBAFF frame: {@link #LEFT} is not true of its lower half. */
  public static final int LOWER_LEFT_DIFFERS = 16;

  /** For such a macroblock: {@link #LEFT} is not true of the sample to the left of its row 7. */
  public static final int MIDDLE_CORNER_DIFFERS = 32;

  /** The mode that needs no neighbour. */
  public static final int DC = 2;

  private static final int ALL = LEFT | TOP | TOP_LEFT;
  private static final int[] NEEDS = {TOP, LEFT, 0, TOP, ALL, ALL, ALL, TOP, LEFT};
  private static final int CORNER = 16;

  private final byte[] line = new byte[48];
  private final long[] rows = new long[8];

  /** Returns whether a mode reads only available samples. */
  public static boolean isAllowed(int mode, int available) {
    return (NEEDS[mode] & ~available) == 0;
  }

  /**
   * Returns the availability bits of a block, given its macroblock's.
   *
   * @param x the block's column in units of four samples
   * @param y its row in the same units
   * @param span its side in the same units: 1 or 2
   */
  public static int blockAvailability(int macroblock, int x, int y, int span) {
    int left = x > 0 ? LEFT : leftOfHalf(macroblock, y >> 1);
    int top = y > 0 ? TOP : macroblock & TOP;
    boolean corner = x > 0 ? top != 0 : y > 0 ? left != 0 : (macroblock & TOP_LEFT) != 0;
    if (x == 0 && y == 2) {
      corner = ((macroblock & LEFT) != 0) != ((macroblock & MIDDLE_CORNER_DIFFERS) != 0);
    }
    boolean topRight;
    if (y == 0) {
      topRight = (macroblock & (x + span < 4 ? TOP : TOP_RIGHT)) != 0;
    } else {
      topRight = x + span < 4 && (x & y & 1) == 0;
    }
    return left | top | (corner ? TOP_LEFT : 0) | (topRight ? TOP_RIGHT : 0);
  }

  /** Returns the {@link #LEFT} bit of a macroblock's upper (0) or lower (1) half. */
  static int leftOfHalf(int macroblock, int half) {
    return (macroblock ^ (half & macroblock / LOWER_LEFT_DIFFERS)) & LEFT;
  }

  /** Returns the availability bits for a mode that reads a macroblock's whole left side. */
  public static int whole(int macroblock) {
    return (macroblock & LOWER_LEFT_DIFFERS) != 0 ? macroblock & ~LEFT : macroblock;
  }

  /** Predicts a block of side 4 or 8. The plane must have a margin around its samples. */
  public void predict(byte[] plane, int at, int stride, int size, int mode, int available) {
    gather(plane, at, stride, size, available);
    if (size == 8) {
      smooth(available);
    }
    line[CORNER - size - 1] = line[CORNER - size];
    line[CORNER + 2 * size + 1] = line[CORNER + 2 * size];
    if (mode <= DC) {
      predictFlat(size, mode, available);
    } else {
      predictDiagonal(size, mode);
    }
    for (int y = 0; y < size; y++) {
      if (size == 8) {
        store8(plane, at + y * stride, rows[y]);
      } else {
        Lanes.store4(plane, at + y * stride, (int) rows[y]);
      }
    }
  }

  /** Unavailable samples are read too: no allowed mode uses them. */
  private void gather(byte[] plane, int at, int stride, int size, int available) {
    int above = at - stride;
    store8(line, CORNER + 1, load8(plane, above));
    long right =
        (available & TOP_RIGHT) != 0
            ? load8(plane, above + size)
            : (plane[above + size - 1] & 0xff) * BYTES;
    store8(line, CORNER + 1 + size, right);
    for (int y = -1; y < size; y++) {
      line[CORNER - 1 - y] = plane[at + y * stride - 1];
    }
  }

  /** The reference sample filter of 8.3.2.2.1. */
  private void smooth(int available) {
    boolean hasCorner = (available & TOP_LEFT) != 0;
    long corner = line[CORNER] & 0xff;
    long left = load8(line, CORNER - 8);
    long top = load8(line, CORNER + 1);
    long right = load8(line, CORNER + 9);
    long afterLeft = left >>> 8 | (hasCorner ? corner : left >>> 56) << 56;
    long beforeTop = top << 8 | (hasCorner ? corner : top & 0xff);
    store8(line, CORNER - 8, Lanes.lowPass(left << 8 | (left & 0xff), left, afterLeft));
    store8(line, CORNER + 1, Lanes.lowPass(beforeTop, top, top >>> 8 | right << 56));
    store8(
        line,
        CORNER + 9,
        Lanes.lowPass(right << 8 | top >>> 56, right, right >>> 8 | (right >>> 56) << 56));
    line[CORNER] = (byte) Lanes.lowPass(left >>> 56, corner, top & 0xff);
  }

  private void predictFlat(int size, int mode, int available) {
    long row = mode == DC ? mean(size, available) * BYTES : load8(line, CORNER + 1);
    for (int y = 0; y < size; y++) {
      rows[y] = mode == 1 ? (line[CORNER - 1 - y] & 0xff) * BYTES : row;
    }
  }

  private int mean(int size, int available) {
    int left = 0;
    int top = 0;
    for (int i = 1; i <= size; i++) {
      left += line[CORNER - i] & 0xff;
      top += line[CORNER + i] & 0xff;
    }
    return IntraMacroblock.mean(left, top, size == 4 ? 2 : 3, available);
  }

  private void predictDiagonal(int size, int mode) {
    switch (mode) {
      case 3 -> {
        for (int y = 0; y < size; y++) {
          rows[y] = threeTap(CORNER + 2 + y);
        }
      }
      case 4 -> {
        for (int y = 0; y < size; y++) {
          rows[y] = threeTap(CORNER - y);
        }
      }
      case 5 -> {
        rows[0] = twoTap(CORNER);
        rows[1] = threeTap(CORNER);
        for (int y = 2; y < size; y++) {
          rows[y] = rows[y - 2] << 8 | (threeTap(CORNER + 1 - y) & 0xff);
        }
      }
      case 6 -> {
        long row = threeTap(CORNER + 1);
        for (int y = 0; y < size; y++) {
          row = row << 16 | (twoTap(CORNER - 1 - y) & 0xff) | (threeTap(CORNER - y) & 0xff) << 8;
          rows[y] = row;
        }
      }
      case 7 -> {
        for (int y = 0; y < size; y += 2) {
          rows[y] = twoTap(CORNER + 1 + y / 2);
          rows[y + 1] = threeTap(CORNER + 2 + y / 2);
        }
      }
      default -> {
        rows[size - 1] = (line[CORNER - size] & 0xff) * BYTES;
        for (int y = size - 2; y >= 0; y--) {
          int at = CORNER - 2 - y;
          rows[y] = rows[y + 1] << 16 | (twoTap(at) & 0xff) | (threeTap(at) & 0xff) << 8;
        }
      }
    }
  }

  private long twoTap(int at) {
    return Lanes.average(load8(line, at), load8(line, at + 1));
  }

  private long threeTap(int at) {
    return Lanes.lowPass(load8(line, at - 1), load8(line, at), load8(line, at + 1));
  }
}
