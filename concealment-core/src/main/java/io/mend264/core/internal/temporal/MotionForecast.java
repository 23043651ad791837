package io.mend264.core.internal.temporal;

import org.jspecify.annotations.Nullable;

/**
 * The motion expected in each lost macroblock before its border is looked at, as vectors to source
 * 0. For thin losses the vectors that other pictures were coded with are enough; deep ones get a
 * {@link DenseForecast}, whose prediction is the scene's last source.
 */
final class MotionForecast {
  private final DamagedScene scene;
  private final MotionField following;
  private final @Nullable DenseForecast dense;

  MotionForecast(DamagedScene scene, MotionField following, @Nullable DenseForecast dense) {
    this.scene = scene;
    this.following = scene.isBetween() ? MotionField.NONE : following;
    this.dense = dense;
  }

  /** Returns the expected vector. */
  int vector(int column, int row) {
    return dense == null
        ? scene.carried(column, row)
        : dense.flow().vectorAt(16 * column + 8, 16 * row + 8);
  }

  /** Returns the vector that later pictures suggest, or else the expected one. */
  int later(int column, int row) {
    return scene.atSameSpeed(following, 2 * column + 1, 2 * row + 1, vector(column, row));
  }

  /** Returns the hypothesis that follows the dense field, or none without one. */
  long warped() {
    return dense == null ? Hypothesis.NONE : Hypothesis.of(scene.lastSource(), 0);
  }
}
