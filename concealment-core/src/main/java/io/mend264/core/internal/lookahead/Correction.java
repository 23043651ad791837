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

  /** A block is dropped when its mean square falls below that of half a step. */
  private static final float NEGLIGIBLE = BLOCK_SAMPLES * UNIT * UNIT / 4f;

  final int columns;
  final int rows;
  private final short[][] planes;
  private final boolean[] active;

  /** Creates a correction of zero for a picture of so many 8x8 blocks. */
  Correction(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    int blocks = columns * rows;
    planes = new short[][] {new short[64 * blocks], new short[16 * blocks], new short[16 * blocks]};
    active = new boolean[blocks];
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
  boolean addTo(float[] sum, int x, int y, float weight, BlockSampler sampler) {
    int left = BlockSampler.clamp(x >> 7, columns);
    int right = BlockSampler.clamp((x + 127) >> 7, columns);
    int top = BlockSampler.clamp(y >> 7, rows) * columns;
    int bottom = BlockSampler.clamp((y + 127) >> 7, rows) * columns;
    if (!(active[top + left]
        || active[top + right]
        || active[bottom + left]
        || active[bottom + right])) {
      return false;
    }
    for (int plane = 0; plane < 3; plane++) {
      int side = side(plane);
      int shift = plane == 0 ? 0 : 1;
      float[] scratch = sampler.read(planes[plane], side * columns, x >> shift, y >> shift, side);
      for (int i = 0, start = start(plane); i < side * side; i++) {
        sum[start + i] += weight * scratch[i];
      }
    }
    return true;
  }

  /** Does the same with a blurred copy, for a block that is only known to be near that place. */
  boolean addBlurredTo(float[] sum, int x, int y, float weight) {
    boolean any = false;
    float[] corners = new float[4];
    for (int plane = 0; plane < 3; plane++) {
      for (int corner = 0; corner < 4; corner++) {
        corners[corner] =
            weight * meanAround(plane, (x >> 4) + 8 * (corner & 1), (y >> 4) + 4 * (corner & 2));
        any |= corners[corner] != 0;
      }
      int side = side(plane);
      for (int i = 0; i < side * side; i++) {
        float across = (i % side + 0.5f) / side;
        float top = corners[0] + across * (corners[1] - corners[0]);
        float bottom = corners[2] + across * (corners[3] - corners[2]);
        int line = i / side;
        sum[start(plane) + i] += top + (line + 0.5f) / side * (bottom - top);
      }
    }
    return any;
  }

  /** Returns the mean of 4x4 samples that are spread over 16x16 around a luma position. */
  private float meanAround(int plane, int x, int y) {
    int shift = plane == 0 ? 0 : 1;
    int sum = 0;
    for (int dy = -6; dy <= 6; dy += 4) {
      int line = (BlockSampler.clamp(y + dy, 8 * rows) >> shift) * side(plane) * columns;
      for (int dx = -6; dx <= 6; dx += 4) {
        sum += planes[plane][line + (BlockSampler.clamp(x + dx, 8 * columns) >> shift)];
      }
    }
    return sum / 16f;
  }

  /** Stores a block, unless it is too small to matter. */
  void set(int column, int row, float[] samples) {
    if (energy(samples) < NEGLIGIBLE) {
      clear(column, row);
      return;
    }
    active[row * columns + column] = true;
    for (int plane = 0, i = 0; plane < 3; plane++) {
      int side = side(plane);
      for (int y = 0; y < side; y++) {
        int at = ((row * side + y) * columns + column) * side;
        for (int x = 0; x < side; x++, i++) {
          int rounded = (int) (samples[i] + (2 * LIMIT + 0.5f)) - 2 * LIMIT;
          planes[plane][at + x] = (short) Math.max(-LIMIT, Math.min(LIMIT, rounded));
        }
      }
    }
  }

  static float energy(float[] samples) {
    float sum = 0;
    for (float sample : samples) {
      sum += sample * sample;
    }
    return sum;
  }

  void clear(int column, int row) {
    if (active[row * columns + column]) {
      active[row * columns + column] = false;
      for (int plane = 0; plane < 3; plane++) {
        int side = side(plane);
        for (int y = 0; y < side; y++) {
          int at = ((row * side + y) * columns + column) * side;
          Arrays.fill(planes[plane], at, at + side, (short) 0);
        }
      }
    }
  }

  /** Returns how many of the given macroblocks it would change, counting in quarters. */
  public double coverage(LossMap macroblocks) {
    int count = 0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        count += active[row * columns + column] && macroblocks.isLost(column / 2, row / 2) ? 1 : 0;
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
            if (active[row * columns + column] && macroblocks.isLost(column / 2, row / 2)) {
              for (int plane = 0; plane < 3; plane++) {
                applyBlock(targets.get(plane), plane, column, row, share);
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
