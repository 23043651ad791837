package io.mend264.core.internal.template;

/**
 * Weights that fall exponentially with a candidate's mean squared error (Koloda et al. 2012,
 * section 3.2). The least error is subtracted first, which cancels in the normalisation and keeps
 * the weights from all underflowing.
 */
final class ExponentialWeighting implements MatchWeighting {
  private static final int STEPS_PER_UNIT = 64;

  /** Candidates whose weight is under e^-12 of the best one's are left out. */
  private static final int CUTOFF = 12;

  private static final float[] EXPONENTIALS = tabulate();

  private final float variance;
  private final float adaptation;

  /** Uses σ² = {@code variance} + {@code adaptation} times the least mean squared error. */
  ExponentialWeighting(double variance, double adaptation) {
    this.variance = (float) variance;
    this.adaptation = (float) adaptation;
  }

  private static float[] tabulate() {
    float[] table = new float[CUTOFF * STEPS_PER_UNIT + 2];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) StrictMath.exp(-(double) i / STEPS_PER_UNIT);
    }
    return table;
  }

  @Override
  public int weigh(Matches matches, int[] places, float[] weights) {
    int least = matches.leastError;
    float unit = 2 * (variance * matches.contextCount + adaptation * least);
    int limit = (int) Math.min(Matches.NO_MATCH - 1, least + CUTOFF * (double) unit);
    int[] errors = matches.errors;
    int count = 0;
    for (int place = 0; place < errors.length; place++) {
      // Without a branch, which would be mispredicted often.
      places[count] = place;
      count += (errors[place] - limit - 1) >>> 31;
    }
    float scale = STEPS_PER_UNIT / unit;
    float total = 0;
    for (int i = 0; i < count; i++) {
      weights[i] = EXPONENTIALS[(int) ((errors[places[i]] - least) * scale + 0.5f)];
      total += weights[i];
    }
    float inverse = 1 / total;
    for (int i = 0; i < count; i++) {
      weights[i] *= inverse;
    }
    return count;
  }
}
