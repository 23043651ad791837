package io.mend264.core.internal.lookahead;

import io.mend264.core.LossMap;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * What must be added to a picture to make it right, as far as that is known. It is held as 4:2:0,
 * in 1/{@value #UNIT} of an 8-bit step, and is zero but in its active 8x8 blocks.
 */
public final class Correction {
  static final int UNIT = 16;

  /** A block's samples: luma, Cb and Cr, each row by row. */
  static final int BLOCK_SAMPLES = 96;

  private static final int LIMIT = 255 * UNIT;

  /**
   * Luma, or chroma, of a block is dropped when its mean square falls below that of half a step.
   */
  private static final int NEGLIGIBLE = UNIT * UNIT / 4;

  /** Weights are given in 2 to this power parts. */
  static final int WEIGHT_BITS = 8;

  /** The flags of a block's parts that are not zero. */
  private static final int LUMA = 1;

  private static final int CHROMA = 2;

  final int columns;
  final int rows;
  private final short[][] planes;
  private final byte[] active;

  /** Creates a correction of zero for a picture of so many 8x8 blocks. */
  Correction(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    int blocks = columns * rows;
    planes = new short[][] {new short[64 * blocks], new short[16 * blocks], new short[16 * blocks]};
    active = new byte[blocks];
  }

  /** Returns the change of one luma sample, in 8-bit steps. */
  float luma(int x, int y) {
    return planes[0][8 * columns * y + x] / (float) UNIT;
  }

  static int side(int plane) {
    return plane == 0 ? 8 : 4;
  }

  /** Returns where a plane begins among a block's samples. */
  static int start(int plane) {
    return plane == 0 ? 0 : 48 + 16 * plane;
  }

  /**
   * Adds a weighted block of this correction to {@code sum}, and returns false if there is nothing
   * to add. Its corner is at the luma position (x, y), in {@link BlockSampler#PHASES}.
   */
  boolean addTo(int[] sum, int x, int y, int weight, BlockSampler sampler) {
    int parts = activeIn(x >> 7, y >> 7, (x + 127) >> 7, (y + 127) >> 7);
    for (int plane = 0; plane < 3; plane++) {
      if ((parts & partOf(plane)) != 0) {
        int side = side(plane);
        int shift = plane == 0 ? 0 : 1;
        int[] moved =
            sampler.read(planes[plane], side * columns, side * rows, x >> shift, y >> shift, side);
        for (int i = 0, start = start(plane); i < side * side; i++) {
          sum[start + i] += (weight * moved[i] + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS;
        }
      }
    }
    return parts != 0;
  }

  private static int partOf(int plane) {
    return plane == 0 ? LUMA : CHROMA;
  }

  /** Returns the parts that are not zero in a rectangle of blocks, which includes its ends. */
  private int activeIn(int left, int top, int right, int bottom) {
    int parts = 0;
    for (int row = top; row <= bottom; row++) {
      int line = BlockSampler.clamp(row, rows) * columns;
      for (int column = left; column <= right; column++) {
        parts |= active[line + BlockSampler.clamp(column, columns)];
      }
    }
    return parts;
  }

  /** Does the same with a blurred copy, for a block that is only known to be near that place. */
  boolean addBlurredTo(int[] sum, int x, int y, int weight) {
    int left = x >> 4;
    int top = y >> 4;
    int parts = activeIn((left - 6) >> 3, (top - 6) >> 3, (left + 14) >> 3, (top + 14) >> 3);
    for (int plane = 0; plane < 3; plane++) {
      if ((parts & partOf(plane)) != 0) {
        addSlope(sum, plane, left, top, weight);
      }
    }
    return parts != 0;
  }

  /** Adds the surface between the means at a block's four corners. */
  private void addSlope(int[] sum, int plane, int x, int y, int weight) {
    // A grid of 6x6 samples, 4 luma samples apart, of which each corner takes 4x4.
    int shift = plane == 0 ? 0 : 1;
    int side = side(plane);
    short[] samples = planes[plane];
    int topLeft = 0;
    int topRight = 0;
    int bottomLeft = 0;
    int bottomRight = 0;
    for (int i = 0; i < 6; i++) {
      int line = (BlockSampler.clamp(y + 4 * i - 6, 8 * rows) >> shift) * side * columns;
      int left = 0;
      int right = 0;
      for (int k = 0; k < 6; k++) {
        int sample = samples[line + (BlockSampler.clamp(x + 4 * k - 6, 8 * columns) >> shift)];
        left += k < 4 ? sample : 0;
        right += k < 2 ? 0 : sample;
      }
      topLeft += i < 4 ? left : 0;
      topRight += i < 4 ? right : 0;
      bottomLeft += i < 2 ? 0 : left;
      bottomRight += i < 2 ? 0 : right;
    }
    int bits = WEIGHT_BITS + 4 + 2 * (4 - shift);
    for (int line = 0, at = start(plane); line < side; line++) {
      long left = (long) weight * (2 * side * topLeft + (2 * line + 1) * (bottomLeft - topLeft));
      long right =
          (long) weight * (2 * side * topRight + (2 * line + 1) * (bottomRight - topRight));
      long value = 2L * side * left + right - left + (1L << (bits - 1));
      for (int i = 0; i < side; i++, value += 2 * (right - left)) {
        sum[at++] += (int) (value >> bits);
      }
    }
  }

  /** Stores a block, but for the parts that are too small to matter. */
  void set(int column, int row, int[] samples) {
    int parts = energy(samples, 0, 64) < 64L * NEGLIGIBLE ? 0 : LUMA;
    parts |= energy(samples, 64, BLOCK_SAMPLES) < 32L * NEGLIGIBLE ? 0 : CHROMA;
    clear(column, row, ~parts);
    active[row * columns + column] = (byte) parts;
    for (int plane = 0; plane < 3; plane++) {
      int side = side(plane);
      short[] to = planes[plane];
      for (int y = 0; y < side && (parts & partOf(plane)) != 0; y++) {
        int at = ((row * side + y) * columns + column) * side;
        for (int x = 0, from = start(plane) + y * side; x < side; x++) {
          to[at + x] = (short) Math.max(-LIMIT, Math.min(LIMIT, samples[from + x]));
        }
      }
    }
  }

  static long energy(int[] samples, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += (long) samples[i] * samples[i];
    }
    return sum;
  }

  void clear(int column, int row) {
    clear(column, row, LUMA | CHROMA);
    active[row * columns + column] = 0;
  }

  private void clear(int column, int row, int parts) {
    int stale = parts & active[row * columns + column];
    for (int plane = 0; plane < 3 && stale != 0; plane++) {
      int side = side(plane);
      for (int y = 0; y < side && (stale & partOf(plane)) != 0; y++) {
        int at = ((row * side + y) * columns + column) * side;
        Arrays.fill(planes[plane], at, at + side, (short) 0);
      }
    }
  }

  /** Returns how many of the given macroblocks it would change, counting in quarters. */
  public double coverage(LossMap macroblocks) {
    int count = 0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        count +=
            active[row * columns + column] != 0 && macroblocks.isLost(column / 2, row / 2) ? 1 : 0;
      }
    }
    return count / 4.0;
  }

  /** Adds a share of it to the given macroblocks of a picture of any depth and chroma format. */
  public void apply(SampleFrame picture, LossMap macroblocks, float share, Workers workers) {
    List<SamplePlane> targets = picture.planes();
    workers.forEach(
        rows,
        row -> {
          for (int column = 0; column < columns; column++) {
            int parts = active[row * columns + column];
            if (parts != 0 && macroblocks.isLost(column / 2, row / 2)) {
              for (int plane = 0; plane < 3; plane++) {
                if ((parts & partOf(plane)) != 0) {
                  applyBlock(targets.get(plane), plane, column, row, share);
                }
              }
            }
          }
        });
  }

  private void applyBlock(SamplePlane target, int plane, int column, int row, float share) {
    int side = side(plane);
    int width = target.width() / columns;
    int height = target.height() / rows;
    int shiftX = width / side - 1;
    int shiftY = height / side - 1;
    int factor = Math.round(share * 256) << (target.bitDepth() - 8);
    int max = target.maxValue();
    short[] from = planes[plane];
    byte[] bytes = target.bytes();
    short[] shorts = target.shorts();
    boolean wide = target.isWide();
    for (int y = 0; y < height; y++) {
      int source = ((row * side + (y >> shiftY)) * columns + column) * side;
      int at = target.offset() + (row * height + y) * target.stride() + column * width;
      for (int x = 0; x < width; x++) {
        int change = (from[source + (x >> shiftX)] * factor + 128 * UNIT) >> 12;
        if (wide) {
          shorts[at + x] = (short) Math.max(0, Math.min(max, shorts[at + x] + change));
        } else {
          bytes[at + x] = (byte) Math.max(0, Math.min(max, (bytes[at + x] & 0xff) + change));
        }
      }
    }
  }
}
