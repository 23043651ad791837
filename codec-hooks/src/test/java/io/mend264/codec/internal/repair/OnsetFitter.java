package io.mend264.codec.internal.repair;

import static io.mend264.codec.internal.repair.OnsetModel.BIAS_ROW;
import static io.mend264.codec.internal.repair.OnsetModel.HIDDEN;
import static io.mend264.codec.internal.repair.OnsetModel.ROWS;
import static io.mend264.codec.internal.repair.SliceEvidence.FEATURES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Fits the weights of an {@link OnsetModel} by maximum likelihood, with Adam. */
final class OnsetFitter {
  private static final int BATCH = 16;
  private static final double RATE = 0.004;
  private static final double DECAY = 0.02;

  /** A damaged slice: {@code onset} is its first wrong macroblock, or {@code count} if none is. */
  record Example(float[] features, int count, int onset) {}

  private final float[][] weights = new float[ROWS][HIDDEN];
  private final float[][] gradient = new float[ROWS][HIDDEN];
  private final double[][] momentum = new double[ROWS][HIDDEN];
  private final double[][] variance = new double[ROWS][HIDDEN];
  private final OnsetModel model = new OnsetModel(weights);
  private final Random random = new Random(1);
  private int steps;

  /** Returns weights for raw features. Standardises the examples' features in place. */
  float[][] fit(List<Example> examples, int epochs) {
    float[] mean = new float[FEATURES];
    float[] scale = new float[FEATURES];
    standardise(examples, mean, scale);
    for (int row = 0; row < ROWS; row++) {
      for (int unit = 0; unit < HIDDEN; unit++) {
        weights[row][unit] = (float) (random.nextGaussian() * (row < BIAS_ROW ? 0.1 : 0.01));
      }
    }
    List<Example> order = new ArrayList<>(examples);
    for (int epoch = 0; epoch < epochs; epoch++) {
      Collections.shuffle(order, random);
      for (int i = 0; i < order.size(); i++) {
        accumulate(order.get(i));
        if (i % BATCH == BATCH - 1) {
          update(RATE * (1 - (epoch + (double) i / order.size()) / epochs));
        }
      }
    }
    for (int feature = 0; feature < FEATURES; feature++) {
      for (int unit = 0; unit < HIDDEN; unit++) {
        weights[feature][unit] /= scale[feature];
        weights[BIAS_ROW][unit] -= weights[feature][unit] * mean[feature];
      }
    }
    return weights;
  }

  private static void standardise(List<Example> examples, float[] mean, float[] scale) {
    double[] sums = new double[FEATURES];
    double[] squares = new double[FEATURES];
    long count = 0;
    for (Example example : examples) {
      count += example.count;
      for (int i = 0; i < example.features.length; i++) {
        sums[i % FEATURES] += example.features[i];
        squares[i % FEATURES] += example.features[i] * example.features[i];
      }
    }
    for (int i = 0; i < FEATURES; i++) {
      mean[i] = (float) (sums[i] / count);
      scale[i] = (float) Math.sqrt(squares[i] / count - mean[i] * mean[i] + 0.05);
    }
    for (Example example : examples) {
      for (int i = 0; i < example.features.length; i++) {
        example.features[i] = (example.features[i] - mean[i % FEATURES]) / scale[i % FEATURES];
      }
    }
  }

  private void accumulate(Example example) {
    double[] excess = model.probabilities(example.features, example.count);
    excess[example.onset] -= 1;
    // One hopeless example must not outweigh a batch: its gradient grows with the distance.
    double distance = 0;
    double begun = 0;
    for (double value : excess) {
      begun += value;
      distance += Math.abs(begun);
    }
    float damping = (float) (1 / Math.max(1, distance / 8));
    float[] hidden = new float[HIDDEN];
    float[] slopes = new float[OnsetModel.SCORES];
    begun = 0;
    for (int index = 0; index < example.count; index++) {
      begun += excess[index];
      slopes[OnsetModel.GARBAGE] = (float) begun * damping;
      slopes[OnsetModel.FIRST] = (float) excess[index] * damping;
      slopes[OnsetModel.SOUND] =
          index == example.count - 1 ? (float) excess[index + 1] * damping : 0;
      if (Math.abs(begun) + Math.abs(excess[index]) > 1e-4) {
        model.activate(example.features, index, hidden);
        propagate(example.features, index, hidden, slopes);
      }
    }
  }

  private void propagate(float[] features, int index, float[] hidden, float[] slopes) {
    float[] back = new float[HIDDEN];
    for (int score = 0; score < slopes.length; score++) {
      for (int unit = 0; unit < HIDDEN; unit++) {
        gradient[BIAS_ROW + 1 + score][unit] += slopes[score] * hidden[unit];
        back[unit] += hidden[unit] > 0 ? slopes[score] * weights[BIAS_ROW + 1 + score][unit] : 0;
      }
    }
    for (int row = 0; row <= BIAS_ROW; row++) {
      float input = row == BIAS_ROW ? 1 : features[index * FEATURES + row];
      for (int unit = 0; unit < HIDDEN; unit++) {
        gradient[row][unit] += input * back[unit];
      }
    }
  }

  private void update(double rate) {
    steps++;
    double correction = Math.sqrt(1 - Math.pow(0.999, steps)) / (1 - Math.pow(0.9, steps));
    for (int row = 0; row < ROWS; row++) {
      for (int unit = 0; unit < HIDDEN; unit++) {
        double slope = gradient[row][unit];
        momentum[row][unit] += 0.1 * (slope - momentum[row][unit]);
        variance[row][unit] += 0.001 * (slope * slope - variance[row][unit]);
        double step = correction * momentum[row][unit] / (Math.sqrt(variance[row][unit]) + 1e-8);
        weights[row][unit] -= (float) (rate * (step + DECAY * weights[row][unit]));
      }
      Arrays.fill(gradient[row], 0);
    }
  }
}
