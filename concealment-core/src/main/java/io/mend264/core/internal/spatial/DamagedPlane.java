package io.mend264.core.internal.spatial;

import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import java.util.Arrays;

/** A plane with its losses, seen as a grid of blocks. A block's address counts in raster order. */
public final class DamagedPlane {
  private final Plane plane;
  private final LossMask mask;
  private final LossMap map;
  private final int size;
  private final int columns;
  private final int rows;
  private final int[] lostBlocks;

  /** Pairs a plane with a mask of the same size. */
  public DamagedPlane(Plane plane, LossMask mask) {
    if (plane.width() != mask.width() || plane.height() != mask.height()) {
      throw new IllegalArgumentException(
          "the mask is %dx%d but the plane is %dx%d"
              .formatted(mask.width(), mask.height(), plane.width(), plane.height()));
    }
    this.plane = plane;
    this.mask = mask;
    this.map = mask.blocks();
    this.size = mask.blockSize();
    // The map may reach beyond a cropped plane, so the grid is taken from the plane.
    this.columns = (plane.width() + size - 1) / size;
    this.rows = (plane.height() + size - 1) / size;
    this.lostBlocks = listLostBlocks();
  }

  private int[] listLostBlocks() {
    int[] found = new int[map.lostCount()];
    int count = 0;
    for (int row = 0; row < rows && count < found.length; row++) {
      for (int column = 0; column < columns; column++) {
        if (map.isLost(column, row)) {
          found[count++] = row * columns + column;
        }
      }
    }
    return count == found.length ? found : Arrays.copyOf(found, count);
  }

  public Plane plane() {
    return plane;
  }

  public LossMask mask() {
    return mask;
  }

  public int blockSize() {
    return size;
  }

  public int columns() {
    return columns;
  }

  public int rows() {
    return rows;
  }

  /** Returns the rising addresses of the blocks with a lost sample; the array is not a copy. */
  public int[] lostBlocks() {
    return lostBlocks;
  }

  /** Returns whether a column and row name a block of the plane. */
  public boolean contains(int column, int row) {
    return column >= 0 && column < columns && row >= 0 && row < rows;
  }

  /** Returns whether a block lies in the plane and has no lost sample. */
  public boolean isIntact(int column, int row) {
    return contains(column, row) && !map.isLost(column, row);
  }

  /** Returns whether a block of the plane has at least one received sample. */
  public boolean hasReceived(int column, int row) {
    if (!map.isLost(column, row)) {
      return true;
    }
    if (mask.isBlockAligned()) {
      return false;
    }
    for (int y = row * size; y < bottom(row); y++) {
      for (int x = column * size; x < right(column); x++) {
        if (!mask.isLost(x, y)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the x just beyond a block's last sample. */
  public int right(int column) {
    return Math.min((column + 1) * size, plane.width());
  }

  /** Returns the y just beyond a block's last sample. */
  public int bottom(int row) {
    return Math.min((row + 1) * size, plane.height());
  }

  /** Sets a block's lost samples to one value. */
  public void fill(int address, int value) {
    int column = address % columns;
    int row = address / columns;
    boolean whole = mask.isBlockAligned();
    for (int y = row * size; y < bottom(row); y++) {
      for (int x = column * size; x < right(column); x++) {
        if (whole || mask.isLost(x, y)) {
          plane.set(x, y, value);
        }
      }
    }
  }

  /** Rounds a block's estimates, given row by row, into its lost samples. */
  public void store(int address, float[] block) {
    int column = address % columns;
    int row = address / columns;
    int left = column * size;
    int width = right(column) - left;
    boolean whole = mask.isBlockAligned();
    byte[] data = plane.data();
    for (int y = row * size, from = 0; y < bottom(row); y++, from += size) {
      int to = plane.offset() + y * plane.stride() + left;
      for (int x = 0; x < width; x++) {
        if (whole || mask.isLost(left + x, y)) {
          data[to + x] = (byte) round(block[from + x]);
        }
      }
    }
  }

  /** Returns the sample value nearest to an estimate. */
  public static int round(float estimate) {
    return Math.max(0, Math.min(255, (int) (estimate + 0.5f)));
  }
}
