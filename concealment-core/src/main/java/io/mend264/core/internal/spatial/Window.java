package io.mend264.core.internal.spatial;

import io.mend264.core.Plane;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A private copy of one lost block and a square margin around it, row by row. Samples that are not
 * {@link #isKnown known} hold 0, so nothing a method computes can depend on what a loss left in the
 * plane. One window is loaded again and again by one thread at a time.
 */
public final class Window {
  /** The state of a place beyond the plane's border. */
  public static final byte OUTSIDE = 0;

  /** The state of a lost sample that has no estimate yet. */
  public static final byte LOST = 1;

  /** The state of a lost sample that was concealed earlier. */
  public static final byte CONCEALED = 2;

  /** The state of a received sample. */
  public static final byte RECEIVED = 3;

  public final int blockSize;
  public final int margin;
  public final int side;
  public final int[] samples;
  public final byte[] states;

  private int left;
  private int top;
  private boolean whollyLost;

  /** Makes an empty window. */
  public Window(int blockSize, int margin) {
    this.blockSize = blockSize;
    this.margin = margin;
    this.side = blockSize + 2 * margin;
    this.samples = new int[side * side];
    this.states = new byte[side * side];
  }

  /** Returns the index of a place, in coordinates whose origin is the block's first sample. */
  public int index(int x, int y) {
    return (y + margin) * side + x + margin;
  }

  /** Returns whether the sample at an index was received or concealed. */
  public boolean isKnown(int index) {
    return states[index] >= CONCEALED;
  }

  /** Returns whether every sample of the block is {@link #LOST}. */
  public boolean isBlockWhollyLost() {
    return whollyLost;
  }

  /** Returns the plane's x of the window's first column. */
  public int left() {
    return left;
  }

  /** Returns the plane's y of the window's first row. */
  public int top() {
    return top;
  }

  /** Returns the mean of the known samples, or grey if there are none. */
  public float mean() {
    int sum = 0;
    int count = 0;
    for (int i = 0; i < samples.length; i++) {
      sum += samples[i];
      count += isKnown(i) ? 1 : 0;
    }
    return count == 0 ? Grey.LEVEL : (float) sum / count;
  }

  /**
   * Copies in the surroundings of a block.
   *
   * @param schedule says which losses count as concealed; without one, none does
   */
  public void load(DamagedPlane damage, int address, @Nullable Schedule schedule) {
    int column = address % damage.columns();
    int row = address / damage.columns();
    left = column * blockSize - margin;
    top = row * blockSize - margin;
    Arrays.fill(samples, 0);
    Arrays.fill(states, OUTSIDE);
    int reach = (margin + blockSize - 1) / blockSize;
    for (int r = row - reach; r <= row + reach; r++) {
      for (int c = column - reach; c <= column + reach; c++) {
        if (damage.isIntact(c, r)) {
          loadBlock(damage, c, r, RECEIVED);
        } else if (damage.contains(c, r)) {
          boolean done = schedule != null && schedule.isDoneBefore(c, r, address);
          loadBlock(damage, c, r, done ? CONCEALED : LOST);
        }
      }
    }
    whollyLost =
        states[index(blockSize - 1, blockSize - 1)] == LOST && !damage.hasReceived(column, row);
  }

  private void loadBlock(DamagedPlane damage, int column, int row, byte state) {
    Plane plane = damage.plane();
    int firstX = Math.max(column * blockSize, left);
    int width = Math.min(damage.right(column), left + side) - firstX;
    int endY = Math.min(damage.bottom(row), top + side);
    boolean mixed = state != RECEIVED && !damage.mask().isBlockAligned();
    for (int y = Math.max(row * blockSize, top); y < endY; y++) {
      int from = plane.offset() + y * plane.stride() + firstX;
      int to = (y - top) * side + firstX - left;
      loadRun(plane.data(), from, to, width, state);
      for (int x = 0; mixed && x < width; x++) {
        if (!damage.mask().isLost(firstX + x, y)) {
          loadRun(plane.data(), from + x, to + x, 1, RECEIVED);
        }
      }
    }
  }

  private void loadRun(byte[] data, int from, int to, int length, byte state) {
    int keep = state == LOST ? 0 : 0xff;
    for (int i = 0; i < length; i++) {
      samples[to + i] = data[from + i] & keep;
      states[to + i] = state;
    }
  }
}
