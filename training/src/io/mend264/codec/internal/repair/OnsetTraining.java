package io.mend264.codec.internal.repair;

import static io.mend264.codec.internal.repair.OnsetModel.BIAS_ROW;
import static io.mend264.codec.internal.repair.OnsetModel.HIDDEN;
import static io.mend264.codec.internal.repair.OnsetModel.ROWS;
import static io.mend264.codec.internal.repair.SliceEvidence.FEATURES;

import io.mend264.codec.internal.repair.OnsetExamples.Example;
import io.mend264.training.Trainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Fits the weights of an {@link OnsetModel} by maximum likelihood. */
public final class OnsetTraining {
  private static final int EXAMPLES_PER_STREAM = 300;
  private static final int EPOCHS = 10;
  private static final double PEAK_RATE = 0.004;
  private static final double WEIGHT_DECAY = 0.02;

  private final float[][] weights = new float[ROWS][HIDDEN];
  private final float[][] gradient = new float[ROWS][HIDDEN];
  private final OnsetModel model = new OnsetModel(weights);
  private final Random random = new Random(1);

  private OnsetTraining() {}

  /**
   * Damages intact streams at known places, fits the model to them and writes it to a file.
   *
   * @param share how much of the full number of examples to use
   */
  public static void fit(List<byte[]> streams, double share, Path file) throws IOException {
    OnsetExamples source = new OnsetExamples();
    List<Example> examples = new ArrayList<>();
    for (byte[] stream : streams) {
      examples.addAll(source.of(stream, (int) Math.ceil(share * EXAMPLES_PER_STREAM)));
    }
    System.out.println(examples.size() + " damaged slices");
    StringBuilder text = new StringBuilder();
    for (float[] row : new OnsetTraining().fit(examples)) {
      for (int unit = 0; unit < row.length; unit++) {
        text.append(String.format(Locale.ROOT, "%.4f", row[unit]));
        text.append(unit == row.length - 1 ? '\n' : ' ');
      }
    }
    Files.writeString(file, text);
  }

  /** Returns weights for raw features. Standardises the examples' features in place. */
  private float[][] fit(List<Example> examples) {
    float[] mean = new float[FEATURES];
    float[] scale = new float[FEATURES];
    standardise(examples, mean, scale);
    for (int row = 0; row < ROWS; row++) {
      for (int unit = 0; unit < HIDDEN; unit++) {
        weights[row][unit] = (float) (random.nextGaussian() * (row < BIAS_ROW ? 0.1 : 0.01));
      }
    }
    new Trainer(List.of(weights), List.of(gradient), PEAK_RATE, WEIGHT_DECAY)
        .fit(
            EPOCHS * examples.size(),
            () -> accumulate(examples.get(random.nextInt(examples.size()))));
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
      count += example.count();
      for (int i = 0; i < example.features().length; i++) {
        sums[i % FEATURES] += example.features()[i];
        squares[i % FEATURES] += example.features()[i] * example.features()[i];
      }
    }
    for (int i = 0; i < FEATURES; i++) {
      mean[i] = (float) (sums[i] / count);
      scale[i] = (float) Math.sqrt(squares[i] / count - mean[i] * mean[i] + 0.05);
    }
    for (Example example : examples) {
      for (int i = 0; i < example.features().length; i++) {
        example.features()[i] = (example.features()[i] - mean[i % FEATURES]) / scale[i % FEATURES];
      }
    }
  }

  /** Adds an example to the gradient, and returns its loss. */
  private double accumulate(Example example) {
    double[] excess = model.probabilities(example.features(), example.count());
    double loss = -StrictMath.log(excess[example.onset()] + 1e-9);
    excess[example.onset()] -= 1;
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
    for (int index = 0; index < example.count(); index++) {
      begun += excess[index];
      slopes[OnsetModel.GARBAGE] = (float) begun * damping;
      slopes[OnsetModel.FIRST] = (float) excess[index] * damping;
      slopes[OnsetModel.INTACT] =
          index == example.count() - 1 ? (float) excess[index + 1] * damping : 0;
      if (Math.abs(begun) + Math.abs(excess[index]) > 1e-4) {
        model.activate(example.features(), index, hidden);
        propagate(example.features(), index, hidden, slopes);
      }
    }
    return loss;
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
}
