package io.mend264.core.internal.lookahead;

import io.mend264.core.internal.temporal.MotionField;
import io.mend264.core.internal.temporal.MotionVectors;

/**
 * The motion of a damaged picture, as the pictures that were decoded after it give it. Their blocks
 * are followed along their own vectors to the damaged picture's time. B pictures that lie between
 * it and its reference measure the very motion that was lost; the others show how it went on.
 */
public final class FollowingMotion implements MotionField {
  /** The least weight of votes that gives a block a vector. */
  private static final float LEAST_WEIGHT = 0.02f;

  private final int columns;
  private final int span;
  private final VectorVotes within;
  private final VectorVotes after;
  private final BlockVectors measured;
  private final BlockVectors continued;

  /**
   * Starts with nothing known.
   *
   * @param columns the picture's width in 8x8 blocks
   * @param rows its height
   * @param span the time from the picture's nearest reference to the picture; positive
   */
  public FollowingMotion(int columns, int rows, int span) {
    this.columns = columns;
    this.span = span;
    within = new VectorVotes(columns, rows);
    after = new VectorVotes(columns, rows);
    measured = within.count(LEAST_WEIGHT);
    continued = after.count(LEAST_WEIGHT);
  }

  /** Adds a picture's velocities; its time is counted from the damaged picture's, and is not 0. */
  public void add(BlockVectors velocities, int time) {
    VectorVotes votes = time < 0 ? within : after;
    // Motion changes, so the nearest picture outvotes the rest.
    float distance = Math.max(1, (float) time / span);
    velocities.vote(votes, -time, 1 / (distance * distance * distance));
    votes.count(LEAST_WEIGHT);
  }

  /** Returns the same motion on the grid and in the lines of either of the picture's fields. */
  public MotionField ofField() {
    MotionField frame = this;
    return new MotionField() {
      @Override
      public int timeOffset(int prediction, int blockX, int blockY) {
        return frame.timeOffset(prediction, blockX, 2 * blockY);
      }

      @Override
      public int vector(int prediction, int blockX, int blockY) {
        int vector = frame.vector(prediction, blockX, 2 * blockY);
        return MotionVectors.of(MotionVectors.x(vector), MotionVectors.y(vector) / 2);
      }

      @Override
      public boolean isMeasured(int blockX, int blockY) {
        return frame.isMeasured(blockX, 2 * blockY);
      }
    };
  }

  @Override
  public int timeOffset(int prediction, int blockX, int blockY) {
    int block = blockY * columns + blockX;
    return prediction == 0 && (measured.known[block] || continued.known[block]) ? -span : 0;
  }

  @Override
  public int vector(int prediction, int blockX, int blockY) {
    int block = blockY * columns + blockX;
    BlockVectors from = measured.known[block] ? measured : continued;
    return MotionVectors.of(
        Math.round(-4 * span * from.x[block]), Math.round(-4 * span * from.y[block]));
  }

  @Override
  public boolean isMeasured(int blockX, int blockY) {
    return measured.known[blockY * columns + blockX];
  }
}
