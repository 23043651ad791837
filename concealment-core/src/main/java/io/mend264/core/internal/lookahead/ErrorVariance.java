package io.mend264.core.internal.lookahead;

import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import org.jspecify.annotations.Nullable;

/**
 * How large an error each 8x8 block of a picture is expected to hold, as a mean square: what it
 * inherited along its vector, and what its own concealment added. Where two losses lie on one path,
 * these say how much of the error at the path's end is due to each.
 */
final class ErrorVariance {
  /** Of a block with no past and nothing near it: so much that any observation is believed. */
  private static final float WITHOUT_PAST = 30_000;

  /** Of a block with no past that touches flat received ones. */
  private static final float INTERPOLATED = 100;

  /** More than this can only come from a block with no past. */
  private static final float FOG = 2000;

  /** Of a flat block that moves by a sample, with and without a received neighbour to match. */
  private static final float BORDERED = 4;

  private static final float ENCLOSED = 10;

  /** In a picture of more macroblocks across, a border is nearer in the scene and tells more. */
  private static final int SMALL_COLUMNS = 22;

  /** The least of a tainted block. */
  private static final float FLOOR = 0.5f;

  /** Stand in for the time from the picture before, and for a block's movement in samples. */
  private static final float USUAL_SPAN = 2;

  private static final float USUAL_SPEED = 2;

  final float[] total;
  final float[] added;
  private final int columns;
  private final int rows;

  private ErrorVariance(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    total = new float[columns * rows];
    added = new float[columns * rows];
  }

  /** Returns a picture's variance, given the picture before it in the chain if that is known. */
  static ErrorVariance of(
      TracedPicture picture, BlockVectors velocities, StepBuilder.@Nullable Known before) {
    ErrorVariance result = new ErrorVariance(picture.columns(), picture.rows());
    float span = before == null ? USUAL_SPAN : picture.time() - before.picture().time();
    for (int row = 0, block = 0; row < result.rows; row++) {
      for (int column = 0; column < result.columns; column++, block++) {
        if (!picture.tainted().isLost(column / 2, row / 2)) {
          continue;
        }
        BlockVectors moving =
            velocities.known[block] || before == null ? velocities : before.velocities();
        float x = span * moving.x[block];
        float y = span * moving.y[block];
        if (picture.lost().isLost(column / 2, row / 2)) {
          float speed = moving.known[block] ? Math.abs(x) + Math.abs(y) : USUAL_SPEED;
          result.added[block] =
              picture.withoutPast()
                  ? spatialError(picture, column, row)
                  : concealmentError(picture, column, row, speed);
        }
        float inherited =
            before == null
                ? 0
                : before.variance().at(before.variance().total, column - x / 8, row - y / 8);
        result.total[block] = Math.max(FLOOR, inherited) + result.added[block];
      }
    }
    return result;
  }

  /** A spatial fill is the worse the deeper it lies, and the more detail there is around it. */
  private static float spatialError(TracedPicture picture, int column, int row) {
    LossMap lost = picture.lost();
    for (int depth = 1; INTERPOLATED * depth * depth * depth < WITHOUT_PAST; depth++) {
      float texture = -1;
      for (int side = -1; side <= 1; side += 2) {
        int y = row / 2 + side * depth;
        if (y >= 0 && y < lost.rows() && !lost.isLost(column / 2, y)) {
          int facing = side < 0 ? 2 * y + 1 : 2 * y;
          texture = Math.max(texture, texture(picture.frame().luma(), column, facing));
        }
      }
      if (texture >= 0) {
        return Math.min(WITHOUT_PAST, INTERPOLATED * depth * depth * depth * (texture + 1));
      }
    }
    return WITHOUT_PAST;
  }

  private static float concealmentError(TracedPicture picture, int column, int row, float speed) {
    float texture = texture(picture.frame().luma(), column, row);
    LossMap lost = picture.lost();
    int x = column / 2;
    int y = row / 2;
    boolean bordered =
        (y > 0 && !lost.isLost(x, y - 1)) || (y + 1 < lost.rows() && !lost.isLost(x, y + 1));

    float size = Math.max(1, (float) lost.columns() / SMALL_COLUMNS);
    return (bordered ? BORDERED / (size * size) : ENCLOSED)
        * (float) Math.sqrt((texture + 1) * (speed + 0.25f));
  }

  /** Returns whether a block descends from one of which next to nothing was known. */
  boolean isFog(int block) {
    return total[block] > FOG;
  }

  /** Returns the share of the error at a place, in blocks, that was inherited. */
  float inheritedShare(float x, float y) {
    float own = at(added, x, y);
    return own == 0 ? 1 : Math.max(0, 1 - own / at(total, x, y));
  }

  private float at(float[] values, float x, float y) {
    int column = (int) Math.floor(x);
    int row = (int) Math.floor(y);
    float right = x - column;
    float down = y - row;
    int left = BlockSampler.clamp(column, columns);
    int next = BlockSampler.clamp(column + 1, columns);
    int top = BlockSampler.clamp(row, rows) * columns;
    int bottom = BlockSampler.clamp(row + 1, rows) * columns;
    return (1 - down) * ((1 - right) * values[top + left] + right * values[top + next])
        + down * ((1 - right) * values[bottom + left] + right * values[bottom + next]);
  }

  /** Returns the mean squared step between neighbouring samples of a block. */
  static float texture(Plane luma, int column, int row) {
    byte[] data = luma.data();
    int sum = 0;
    for (int y = 0; y < 7; y++) {
      int at = luma.offset() + (8 * row + y) * luma.stride() + 8 * column;
      for (int x = 0; x < 7; x++, at++) {
        int across = (data[at + 1] & 0xff) - (data[at] & 0xff);
        int down = (data[at + luma.stride()] & 0xff) - (data[at] & 0xff);
        sum += across * across + down * down;
      }
    }
    return sum / 98f;
  }
}
