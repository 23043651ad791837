package io.mend264.training;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;

/**
 * The optimiser of every learnt part: Adam (Kingma and Ba 2015) with weight decay, on small batches
 * whose gradient is clipped to twice its usual length. The rate rises briefly and then falls to
 * nothing. It runs on one thread and uses strict arithmetic, so a fit can be repeated bit for bit.
 */
public final class Trainer {
  private static final int BATCH = 16;
  private static final int REPORTS = 20;

  private final List<float[]> weights;
  private final List<float[]> gradients;
  private final List<float[]> means;
  private final List<float[]> variances;
  private final double peakRate;
  private final double weightDecay;
  private double typicalNorm = Double.NaN;

  /** Takes a model's rows of weights, and rows of the same lengths in which it sums gradients. */
  public Trainer(
      List<float[]> weights, List<float[]> gradients, double peakRate, double weightDecay) {
    this.weights = weights;
    this.gradients = gradients;
    this.peakRate = peakRate;
    this.weightDecay = weightDecay;
    means = weights.stream().map(row -> new float[row.length]).toList();
    variances = weights.stream().map(row -> new float[row.length]).toList();
  }

  /** Runs the fit; {@code example} adds one example to the gradients and returns its loss. */
  public void fit(int examples, DoubleSupplier example) {
    int steps = Math.max(REPORTS, examples / BATCH);
    int interval = steps / REPORTS;
    double loss = 0;
    for (int step = 1; step <= steps; step++) {
      for (int i = 0; i < BATCH; i++) {
        loss += example.getAsDouble();
      }
      double progress = (double) step / steps;
      update(step, peakRate * Math.min(progress * 50, 1.01 - progress));
      if (step % interval == 0) {
        System.out.printf(
            Locale.ROOT, "%3.0f %%  loss %.3f%n", 100 * progress, loss / BATCH / interval);
        loss = 0;
      }
    }
  }

  private void update(int step, double rate) {
    float scale = clippingFactor();
    double unbiased = rate * Math.sqrt(1 - StrictMath.pow(0.995, step));
    for (int row = 0; row < weights.size(); row++) {
      float[] values = weights.get(row);
      float[] slopes = gradients.get(row);
      float[] mean = means.get(row);
      float[] variance = variances.get(row);
      for (int k = 0; k < values.length; k++) {
        // The tiny addend keeps the moments from becoming subnormal, which is slow.
        float gradient = slopes[k] * scale + 1e-12f;
        mean[k] += 0.1f * (gradient - mean[k]);
        variance[k] += 0.005f * (gradient * gradient - variance[k]);
        double move = unbiased * mean[k] / (Math.sqrt(variance[k]) + 1e-6);
        values[k] -= (float) (move + rate * weightDecay * values[k]);
      }
      Arrays.fill(slopes, 0);
    }
  }

  private float clippingFactor() {
    double squares = 0;
    for (float[] row : gradients) {
      for (float gradient : row) {
        squares += gradient * gradient;
      }
    }
    double norm = Math.sqrt(squares) + 1e-12;
    double clipped = Double.isNaN(typicalNorm) ? norm : Math.min(norm, 2 * typicalNorm);
    typicalNorm = Double.isNaN(typicalNorm) ? norm : 0.98 * typicalNorm + 0.02 * clipped;
    return (float) (clipped / norm);
  }
}
