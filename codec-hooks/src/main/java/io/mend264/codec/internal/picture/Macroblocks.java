package io.mend264.codec.internal.picture;

import java.util.Arrays;

/**
 * The parsed macroblocks of one picture, as arrays by address: all that reconstruction needs beside
 * {@link Motion}.
 *
 * <p>Only levels that are not zero are stored, each as {@code level << 10 | position}. Positions
 * below 256 are luma: {@code block * 16 + raster position} with blocks in raster order, or {@code
 * quadrant * 64 + raster position} under the 8x8 transform. The blocks of Cb and then of Cr follow.
 * A DC level stands at its block's position 0. I_PCM stores its samples in coding order.
 *
 * <p>Addresses are in raster order. In an MBAFF frame, the first macroblock of a pair is in an even
 * row and the second below it.
 */
public final class Macroblocks {
  /** The slice number of a macroblock that has not been received. */
  public static final int ABSENT = -1;

  /** The most levels that a macroblock has. */
  public static final int MAX_LEVELS = 768;

  /** The bits of a stored level that hold its position. */
  public static final int POSITION_BITS = 10;

  public final int columns;
  public final int rows;

  /** The number of each macroblock's slice, or {@link #ABSENT}. */
  public final int[] slice;

  /** Type and modes; see {@link Mb}. */
  public final int[] flags;

  /** The blocks that have levels; see {@link Mb}. An 8x8 block sets all its four bits. */
  public final long[] coded;

  /** {@code coded_block_pattern}. */
  public final byte[] cbp;

  /** QPy, which is negative for the finest steps of deep video; 0 for I_PCM. */
  public final byte[] qp;

  /** The intra 4x4 or 8x8 mode of each block in raster order, four bits each. */
  public final long[] intraModes;

  /** The bit of the slice's payload at which each macroblock starts. */
  public final int[] bitPosition;

  /** The index of each macroblock's first level in {@link #levels}. */
  public final int[] firstLevel;

  /** The index after each macroblock's last level. */
  public final int[] endLevel;

  /** For each row, a packed vector that points at least as far down as any in the row. */
  public final int[] lowestVector;

  /** Which macroblocks are field macroblocks; none unless the picture {@link #isPaired}. */
  public final boolean[] inField;

  private boolean paired;
  private int[] levels = {};
  private int levelCount;

  /** Allocates the arrays for a picture's size in macroblocks. */
  public Macroblocks(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    int count = columns * rows;
    slice = new int[count];
    flags = new int[count];
    coded = new long[count];
    cbp = new byte[count];
    qp = new byte[count];
    intraModes = new long[count];
    bitPosition = new int[count];
    firstLevel = new int[count];
    endLevel = new int[count];
    lowestVector = new int[rows];
    inField = new boolean[count];
    clear(false);
  }

  /** Returns the number of macroblocks. */
  public int count() {
    return slice.length;
  }

  /** Returns whether the picture is an MBAFF frame. */
  public boolean isPaired() {
    return paired;
  }

  /** Makes every macroblock absent, for a picture that is an MBAFF frame or is not. */
  public void clear(boolean mbaff) {
    if (paired) {
      Arrays.fill(inField, false);
    }
    paired = mbaff;
    Arrays.fill(slice, ABSENT);
    Arrays.fill(lowestVector, 0);
    levelCount = 0;
  }

  /** Returns whether a macroblock has been received and not discarded. */
  public boolean isPresent(int address) {
    return slice[address] != ABSENT;
  }

  /** Returns the stored levels. The array changes when it grows. */
  public int[] levels() {
    return levels;
  }

  /** Returns the number of stored levels. */
  public int levelCount() {
    return levelCount;
  }

  /** Forgets the levels stored after {@link #levelCount} returned {@code count}. */
  public void truncateLevels(int count) {
    levelCount = count;
  }

  /** Starts a macroblock's levels, making room for all of them. */
  public void beginLevels(int address) {
    if (levelCount + MAX_LEVELS > levels.length) {
      levels = Arrays.copyOf(levels, Math.max(8 * MAX_LEVELS, levels.length + levels.length / 2));
    }
    firstLevel[address] = levelCount;
  }

  /** Stores a level that is not zero, or a sample of I_PCM. */
  public void addLevel(int position, int level) {
    levels[levelCount++] = level << POSITION_BITS | position;
  }

  /** Ends a macroblock's levels. */
  public void endLevels(int address) {
    endLevel[address] = levelCount;
  }

  /** Stores the levels of several macroblocks. */
  public void addLevels(int[] more) {
    if (levelCount + more.length > levels.length) {
      levels = Arrays.copyOf(levels, (levelCount + more.length) * 3 / 2);
    }
    System.arraycopy(more, 0, levels, levelCount, more.length);
    levelCount += more.length;
  }

  /**
   * Copies what describes a macroblock's residual, modes and place in the data; its levels have
   * moved by a distance.
   */
  public void copy(int address, Macroblocks source, int from, int levelShift) {
    coded[address] = source.coded[from];
    cbp[address] = source.cbp[from];
    qp[address] = source.qp[from];
    intraModes[address] = source.intraModes[from];
    bitPosition[address] = source.bitPosition[from];
    firstLevel[address] = source.firstLevel[from] + levelShift;
    endLevel[address] = source.endLevel[from] + levelShift;
  }
}
