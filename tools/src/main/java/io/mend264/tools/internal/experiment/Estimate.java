package io.mend264.tools.internal.experiment;

import java.util.Arrays;

/**
 * A mean over seeds with its 95 % confidence interval by Student's t.
 *
 * @param mean the mean, or NaN without samples
 * @param margin half the interval's width, or NaN with fewer than two samples
 * @param samples how many values were numbers
 */
record Estimate(double mean, double margin, int samples) {
  /** The 0.975 quantile for 1 to 10 degrees of freedom. */
  private static final double[] SMALL_SAMPLE_T = {
    12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060, 2.2622, 2.2281
  };

  private static final double NORMAL_QUANTILE = 1.959964;

  /** Leaves out NaNs, which stand for measures that a run does not have. */
  static Estimate of(double... values) {
    double[] known = Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    int count = known.length;
    double mean = Arrays.stream(known).average().orElse(Double.NaN);
    if (count < 2) {
      return new Estimate(mean, Double.NaN, count);
    }
    double squares = Arrays.stream(known).map(value -> (value - mean) * (value - mean)).sum();
    return new Estimate(
        mean, quantile(count - 1) * Math.sqrt(squares / (count - 1) / count), count);
  }

  /** Past the table, Fisher's expansion (Abramowitz and Stegun 26.7.5) is good to 0.0002. */
  static double quantile(int freedom) {
    if (freedom <= SMALL_SAMPLE_T.length) {
      return SMALL_SAMPLE_T[freedom - 1];
    }
    double z = NORMAL_QUANTILE;
    double square = z * z;
    double first = (square + 1) / 4;
    double second = ((5 * square + 16) * square + 3) / 96;
    double third = (((3 * square + 19) * square + 17) * square - 15) / 384;
    return z * (1 + (first + (second + third / freedom) / freedom) / freedom);
  }

  double low() {
    return mean - margin;
  }

  double high() {
    return mean + margin;
  }
}
