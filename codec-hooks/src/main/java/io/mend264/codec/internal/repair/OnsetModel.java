package io.mend264.codec.internal.repair;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

/**
 * The probability of each place at which the garbage in a faulty slice may begin. A network with
 * one hidden layer gives each macroblock three scores: for being garbage, for being the first
 * garbage, and for being intact though it is the last. The log-odds of a place are its score for
 * being first plus the garbage scores from there on. {@code training/train onsets} makes the
 * weights in {@code onset-weights.txt}. Immutable.
 */
final class OnsetModel {
  static final int HIDDEN = 32;
  static final int GARBAGE = 0;
  static final int FIRST = 1;
  static final int INTACT = 2;
  static final int SCORES = 3;

  /** One row of weights to the hidden units for each feature, for their bias and for each score. */
  static final int ROWS = SliceEvidence.FEATURES + 1 + SCORES;

  static final int BIAS_ROW = SliceEvidence.FEATURES;

  private final float[][] weights;

  OnsetModel(float[][] weights) {
    this.weights = weights;
  }

  /** Reads the model that comes with the decoder. */
  static OnsetModel load() {
    InputStream in =
        Objects.requireNonNull(OnsetModel.class.getResourceAsStream("onset-weights.txt"));
    try (BufferedReader reader =
        new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
      float[][] weights = new float[ROWS][HIDDEN];
      for (float[] row : weights) {
        String[] numbers = Objects.requireNonNull(reader.readLine()).split(" ", HIDDEN);
        for (int unit = 0; unit < HIDDEN; unit++) {
          row[unit] = Float.parseFloat(numbers[unit]);
        }
      }
      return new OnsetModel(weights);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Computes the hidden units of the macroblock with an index. */
  void activate(float[] features, int index, float[] hidden) {
    System.arraycopy(weights[BIAS_ROW], 0, hidden, 0, HIDDEN);
    for (int feature = 0; feature < SliceEvidence.FEATURES; feature++) {
      float value = features[index * SliceEvidence.FEATURES + feature];
      float[] row = weights[feature];
      for (int unit = 0; unit < HIDDEN; unit++) {
        hidden[unit] += value * row[unit];
      }
    }
    for (int unit = 0; unit < HIDDEN; unit++) {
      hidden[unit] = Math.max(0, hidden[unit]);
    }
  }

  private float score(int which, float[] hidden) {
    float[] row = weights[BIAS_ROW + 1 + which];
    float sum = 0;
    for (int unit = 0; unit < HIDDEN; unit++) {
      sum += row[unit] * hidden[unit];
    }
    return sum;
  }

  /**
   * Returns for each of {@code count} macroblocks the probability that it is the first garbage, and
   * as one more entry the probability that all are intact.
   */
  double[] probabilities(float[] features, int count) {
    double[] odds = new double[count + 1];
    float[] hidden = new float[HIDDEN];
    double fromHere = 0;
    for (int index = count - 1; index >= 0; index--) {
      activate(features, index, hidden);
      if (index == count - 1) {
        odds[count] = score(INTACT, hidden);
      }
      fromHere += score(GARBAGE, hidden);
      odds[index] = fromHere + score(FIRST, hidden);
    }
    double highest = Arrays.stream(odds).max().orElseThrow();
    double sum = 0;
    for (int index = 0; index <= count; index++) {
      odds[index] = StrictMath.exp(odds[index] - highest);
      sum += odds[index];
    }
    for (int index = 0; index <= count; index++) {
      odds[index] /= sum;
    }
    return odds;
  }

  /** Returns the first index by which the garbage has begun with at least the given probability. */
  static int quantile(double[] probabilities, double level) {
    double sum = 0;
    for (int index = 0; index < probabilities.length - 1; index++) {
      sum += probabilities[index];
      if (sum >= level) {
        return index;
      }
    }
    return probabilities.length - 1;
  }
}
