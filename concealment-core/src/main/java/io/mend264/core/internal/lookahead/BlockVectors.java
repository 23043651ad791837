package io.mend264.core.internal.lookahead;

import io.mend264.core.internal.temporal.MotionField;
import io.mend264.core.internal.temporal.MotionVectors;

/** One vector, in samples, for each 8x8 block of a picture in which it is known. */
public final class BlockVectors {
  final int columns;
  final int rows;
  final float[] x;
  final float[] y;
  final boolean[] known;

  BlockVectors(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    x = new float[columns * rows];
    y = new float[columns * rows];
    known = new boolean[columns * rows];
  }

  /**
   * Returns how far each predicted block moves in one unit of time, if it moves steadily.
   *
   * @param columns the picture's width in 8x8 blocks
   * @param rows its height
   */
  public static BlockVectors velocities(MotionField motion, int columns, int rows) {
    BlockVectors result = new BlockVectors(columns, rows);
    for (int row = 0, block = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, block++) {
        int first = motion.timeOffset(0, column, row);
        int second = motion.timeOffset(1, column, row);
        if (first == 0 && second == 0) {
          continue;
        }
        // Of two predictions from one side, the first is taken.
        boolean usesSecond = second != 0 && (first == 0 || (first < 0) != (second < 0));
        int from = first == 0 ? 0 : motion.vector(0, column, row);
        int to = usesSecond ? motion.vector(1, column, row) : 0;
        float scale = 0.25f / (usesSecond ? first - second : first);
        result.x[block] = scale * (MotionVectors.x(from) - MotionVectors.x(to));
        result.y[block] = scale * (MotionVectors.y(from) - MotionVectors.y(to));
        result.known[block] = true;
      }
    }
    return result;
  }

  /** Lays these velocities where their blocks are after {@code time}, which may be negative. */
  void vote(VectorVotes votes, float time, float weight) {
    for (int row = 0, block = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, block++) {
        if (known[block]) {
          votes.cast(
              8 * column + time * x[block], 8 * row + time * y[block], x[block], y[block], weight);
        }
      }
    }
  }

  /**
   * Returns these velocities on the grid of a picture that is {@code time} later, known in the
   * blocks of which they cover at least a share.
   */
  BlockVectors movedBy(float time, float leastCover) {
    VectorVotes votes = new VectorVotes(columns, rows);
    vote(votes, time, 1);
    return votes.count(leastCover);
  }

  /** Returns the share of the blocks whose vector is known. */
  public float knownShare() {
    int count = 0;
    for (boolean is : known) {
      count += is ? 1 : 0;
    }
    return (float) count / known.length;
  }
}
