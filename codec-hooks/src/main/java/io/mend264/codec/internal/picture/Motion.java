package io.mend264.codec.internal.picture;

import java.util.Arrays;

/**
 * The motion of one picture. A block is a 4x4 block, numbered {@code macroblock * 16 + y * 4 + x};
 * a quadrant is an 8x8 block, numbered 0 to 3 in raster order. A vector is packed as {@code y << 16
 * | x & 0xffff}, in quarter samples.
 *
 * <p>Reference indices differ between slices, so each is also kept as a slot: an index into the
 * picture's one table of references.
 */
public final class Motion {
  /** The most slots that a picture has: an MBAFF frame has three for each reference frame. */
  public static final int MAX_SLOTS = 52;

  /** The packed indices or slots of a macroblock that does not use a list. */
  public static final int UNUSED = -1;

  /** Multiplies a byte into all four quadrants. */
  public static final int ALL_QUADRANTS = 0x01010101;

  /** Vectors by list and block. Only valid where the quadrant uses the list. */
  public final int[][] vectors;

  /** Reference indices by list and macroblock, quadrant q in signed byte q; -1 if unused. */
  public final int[][] indices;

  /** Slots, packed like {@link #indices}. */
  public final int[][] slots;

  /** The {@link FrameBuffer#id} of the picture in each slot. */
  public final long[] slotIds = new long[MAX_SLOTS];

  /** The {@link FrameBuffer#time} of the picture in each slot. */
  public final long[] slotTimes = new long[MAX_SLOTS];

  /**
   * Which macroblocks are field macroblocks of an MBAFF frame. Their vectors count field lines, and
   * their slots are those of fields.
   */
  public final boolean[] inField;

  /** Allocates the motion of a picture. */
  public Motion(int macroblocks) {
    vectors = new int[2][16 * macroblocks];
    indices = new int[2][macroblocks];
    slots = new int[2][macroblocks];
    inField = new boolean[macroblocks];
  }

  /** Packs a vector. */
  public static int vector(int x, int y) {
    return y << 16 | (x & 0xffff);
  }

  /** Returns a vector's horizontal part. */
  public static int x(int vector) {
    return (short) vector;
  }

  /** Returns a vector's vertical part. */
  public static int y(int vector) {
    return vector >> 16;
  }

  /** Returns the quadrant that holds a block. */
  public static int quadrantOf(int block) {
    return (block >> 2 & 2) | (block >> 1 & 1);
  }

  /** Returns the first block of a quadrant, within its macroblock. */
  public static int firstBlockOf(int quadrant) {
    return (quadrant & 2) << 2 | (quadrant & 1) << 1;
  }

  /** Returns a quadrant's reference index, or -1. */
  public int index(int list, int macroblock, int quadrant) {
    return (byte) (indices[list][macroblock] >> (8 * quadrant));
  }

  /** Returns a quadrant's slot, or -1. */
  public int slot(int list, int macroblock, int quadrant) {
    return (byte) (slots[list][macroblock] >> (8 * quadrant));
  }

  /** Makes every macroblock a frame macroblock that uses neither list. */
  public void clear() {
    for (int list = 0; list < 2; list++) {
      Arrays.fill(indices[list], UNUSED);
      Arrays.fill(slots[list], UNUSED);
    }
    Arrays.fill(inField, false);
  }

  /** Makes a macroblock use neither list, as an intra macroblock does. */
  public void clear(int macroblock) {
    setReference(0, macroblock, -1, -1);
    setReference(1, macroblock, -1, -1);
  }

  /** Sets the reference of a whole macroblock; -1 and -1 if it does not use the list. */
  public void setReference(int list, int macroblock, int index, int slot) {
    indices[list][macroblock] = (index & 0xff) * ALL_QUADRANTS;
    slots[list][macroblock] = (slot & 0xff) * ALL_QUADRANTS;
  }

  /** Sets the reference of one quadrant. */
  public void setReference(int list, int macroblock, int quadrant, int index, int slot) {
    int shift = 8 * quadrant;
    int keep = ~(0xff << shift);
    indices[list][macroblock] = (indices[list][macroblock] & keep) | (index & 0xff) << shift;
    slots[list][macroblock] = (slots[list][macroblock] & keep) | (slot & 0xff) << shift;
  }

  /** Sets the vector of a whole macroblock. */
  public void setVector(int list, int macroblock, int vector) {
    Arrays.fill(vectors[list], 16 * macroblock, 16 * macroblock + 16, vector);
  }

  /** Sets the vector of a rectangle of blocks, whose width is 1, 2 or 4. */
  public void setVector(int list, int firstBlock, int width, int height, int vector) {
    int[] target = vectors[list];
    for (int at = firstBlock; at < firstBlock + 4 * height; at += 4) {
      target[at] = vector;
      target[at + width - 1] = vector;
      if (width == 4) {
        target[at + 1] = vector;
        target[at + 2] = vector;
      }
    }
  }
}
