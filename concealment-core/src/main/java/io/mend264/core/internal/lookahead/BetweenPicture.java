package io.mend264.core.internal.lookahead;

import io.mend264.core.Workers;
import io.mend264.core.internal.temporal.MotionField;
import io.mend264.core.internal.temporal.MotionVectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a picture that the chain passes by, such as a B picture. Its correction is predicted
 * from those of the chain's pictures on either side, as its samples were.
 */
final class BetweenPicture {
  /** A picture of the chain. Without a correction it is taken to be right, wherever it lies. */
  record Side(long time, @Nullable Correction correction) {}

  private final TracedPicture picture;
  private final BlockVectors velocities;
  private final Side earlier;
  private final Side later;

  BetweenPicture(TracedPicture picture, Side earlier, Side later) {
    this.picture = picture;
    this.earlier = earlier;
    this.later = later;
    velocities = picture.velocities();
  }

  void predict(Correction result, Workers workers) {
    workers.forEach(result.rows, row -> predictRow(result, row));
  }

  private void predictRow(Correction result, int row) {
    BlockSampler sampler = new BlockSampler();
    int[] sum = new int[Correction.BLOCK_SAMPLES];
    for (int column = 0; column < result.columns; column++) {
      boolean any = false;
      if (picture.tainted().isLost(column / 2, row / 2)) {
        float share = shareOfLater(column, row);
        any = add(earlier, 1 - share, column, row, sampler, sum);
        any |= add(later, share, column, row, sampler, sum);
      }
      if (any) {
        result.set(column, row, sum);
        Arrays.fill(sum, 0);
      } else {
        result.clear(column, row);
      }
    }
  }

  private float shareOfLater(int column, int row) {
    int first = picture.motion().timeOffset(0, column, row);
    int second = picture.motion().timeOffset(1, column, row);
    float near = (float) (picture.time() - earlier.time) / (later.time - earlier.time);
    if (picture.lost().isLost(column / 2, row / 2) || (first == 0) == (second == 0)) {
      return near;
    }
    // A reference that lies between the two sides is itself a mixture of them.
    float place =
        (float) (picture.time() + first + second - earlier.time) / (later.time - earlier.time);
    return Math.max(0, Math.min(1, place));
  }

  private boolean add(
      Side side, float weight, int column, int row, BlockSampler sampler, int[] sum) {
    if (side.correction == null || weight <= 0) {
      return false;
    }
    float time = side.time - picture.time();
    float x = time * velocities.x[row * velocities.columns + column];
    float y = time * velocities.y[row * velocities.columns + column];
    MotionField motion = picture.motion();
    for (int prediction = 0; prediction < 2; prediction++) {
      int offset = motion.timeOffset(prediction, column, row);
      if (offset * time > 0) {
        x = MotionVectors.x(motion.vector(prediction, column, row)) * time / (4f * offset);
        y = MotionVectors.y(motion.vector(prediction, column, row)) * time / (4f * offset);
      }
    }
    return side.correction.addTo(
        sum,
        Math.round(BlockSampler.PHASES * (8 * column + x)),
        Math.round(BlockSampler.PHASES * (8 * row + y)),
        Math.round(weight * (1 << Correction.WEIGHT_BITS)),
        sampler);
  }
}
