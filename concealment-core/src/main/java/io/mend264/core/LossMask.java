package io.mend264.core;

/**
 * Which samples of one plane are lost, and the size of the blocks in which a method should work: 16
 * for luma macroblocks, 8 for their chroma. The grid of blocks starts at (0, 0). Immutable.
 */
public abstract sealed class LossMask {
  private final int width;
  private final int height;
  private final int blockSize;

  private LossMask(int width, int height, int blockSize) {
    requireBlockSize(blockSize);
    this.width = width;
    this.height = height;
    this.blockSize = blockSize;
  }

  /**
   * Returns the mask of a plane in which each entry of {@code map} covers one block. The plane may
   * end inside the map's last column and row.
   */
  public static LossMask ofBlocks(LossMap map, int blockSize, int width, int height) {
    if (map.columns() * blockSize < width || map.rows() * blockSize < height) {
      throw new IllegalArgumentException("the loss map does not cover " + width + "x" + height);
    }
    return new Blocks(map, blockSize, width, height);
  }

  /** Returns a mask of any shape: a sample is lost where {@code mask} is not zero. */
  public static LossMask ofSamples(Plane mask, int blockSize) {
    requireBlockSize(blockSize);
    int width = mask.width();
    int height = mask.height();
    int columns = (width + blockSize - 1) / blockSize;
    int rows = (height + blockSize - 1) / blockSize;
    boolean[] touched = new boolean[columns * rows];
    boolean aligned = true;
    for (int address = 0; address < touched.length; address++) {
      int x = address % columns * blockSize;
      int y = address / columns * blockSize;
      int blockWidth = Math.min(blockSize, width - x);
      int blockHeight = Math.min(blockSize, height - y);
      int lost = countNonZero(mask, x, y, blockWidth, blockHeight);
      touched[address] = lost > 0;
      aligned &= lost == 0 || lost == blockWidth * blockHeight;
    }
    LossMap blocks = LossMap.of(columns, rows, address -> touched[address]);
    return aligned
        ? new Blocks(blocks, blockSize, width, height)
        : new Samples(mask.copy(), blocks, blockSize);
  }

  private static int countNonZero(Plane mask, int x, int y, int width, int height) {
    byte[] data = mask.data();
    int count = 0;
    for (int row = y; row < y + height; row++) {
      int start = mask.offset() + row * mask.stride() + x;
      for (int index = start; index < start + width; index++) {
        count += data[index] == 0 ? 0 : 1;
      }
    }
    return count;
  }

  private static void requireBlockSize(int blockSize) {
    if (blockSize != 8 && blockSize != 16) {
      throw new IllegalArgumentException("the block size must be 8 or 16, not " + blockSize);
    }
  }

  /** Returns the plane's width. */
  public int width() {
    return width;
  }

  /** Returns the plane's height. */
  public int height() {
    return height;
  }

  /** Returns the side of a block, in samples. */
  public int blockSize() {
    return blockSize;
  }

  /** Returns whether a sample inside the plane is lost. */
  public abstract boolean isLost(int x, int y);

  /** Returns the blocks that have at least one lost sample. */
  public abstract LossMap blocks();

  /** Returns true if every block is known to be either lost whole or received whole. */
  public abstract boolean isBlockAligned();

  private static final class Blocks extends LossMask {
    private final LossMap map;
    private final int shift;

    Blocks(LossMap map, int blockSize, int width, int height) {
      super(width, height, blockSize);
      this.map = map;
      this.shift = Integer.numberOfTrailingZeros(blockSize);
    }

    @Override
    public boolean isLost(int x, int y) {
      return map.isLost(x >> shift, y >> shift);
    }

    @Override
    public LossMap blocks() {
      return map;
    }

    @Override
    public boolean isBlockAligned() {
      return true;
    }
  }

  private static final class Samples extends LossMask {
    private final Plane mask;
    private final LossMap blocks;

    Samples(Plane mask, LossMap blocks, int blockSize) {
      super(mask.width(), mask.height(), blockSize);
      this.mask = mask;
      this.blocks = blocks;
    }

    @Override
    public boolean isLost(int x, int y) {
      return mask.get(x, y) != 0;
    }

    @Override
    public LossMap blocks() {
      return blocks;
    }

    @Override
    public boolean isBlockAligned() {
      return false;
    }
  }
}
