package io.mend264.core.internal.temporal;

/** Judges, for a picture with no time to match motion, whether unmatched guesses are any good. */
final class MotionProbe {
  private static final int PROBES = 48;

  /** The share of a macroblock's contrast that interpolating across a thin loss misses. */
  private static final float INTERPOLATION_ERROR = 0.7f;

  /** A probe's error counts up to this many times its contrast, so one region cannot decide. */
  private static final float WORST = 1.5f;

  private MotionProbe() {}

  /** Tries the guesses on a sample of the received macroblocks. */
  static boolean isWorseThanInterpolation(DamagedScene scene, BlockSearch search) {
    float error = 0;
    float contrast = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      int row = (2 * probe + 1) * scene.rows / (2 * PROBES);
      // The golden ratio spreads the probes evenly, and falls in step with no pattern of losses.
      int column = (int) (probe * 0.618 % 1 * scene.columns);
      if (scene.isReceived(column, row)) {
        long coded = scene.coded(2 * column, 2 * row);
        search.start(scene.target.luma(), column, row, scene.sourcePlane(0, 0));
        search.offer(
            coded == Hypothesis.NONE ? scene.carried(column, row) : scene.towardsNearest(coded));
        int own = search.contrast();
        error += Math.min(search.bestCost(), WORST * own);
        contrast += own;
      }
    }
    return error > INTERPOLATION_ERROR * contrast && !scene.isMostlyWithoutBorder();
  }
}
