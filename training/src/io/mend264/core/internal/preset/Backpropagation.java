package io.mend264.core.internal.preset;

import io.mend264.training.Trainer;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** The derivative of a block's loss by each weight of a network. */
final class Backpropagation {
  private static final double PEAK_RATE = 3e-3;
  private static final double WEIGHT_DECAY = 0.01;

  /** The mean squared error below which a block's loss is no longer close to its root. */
  private static final float ERROR_FLOOR = 40;

  final Network network;

  /** Where the caller puts the loss's derivative by each output, before {@link #propagate}. */
  final float[][] outputGradients;

  /** For each layer, output and weight. */
  final float[][][] gradients;

  private final float[][][] deltas;
  private final float[][] gated;
  private final float[] sum;
  private final float[] shifted;

  Backpropagation(Network network, int capacity) {
    this.network = network;
    gradients = likeWeights();

    deltas = new float[network.layers.size()][][];
    int widest = 0;
    for (int i = 0; i < deltas.length; i++) {
      deltas[i] = new float[network.layers.get(i).outputs][capacity];
      widest = Math.max(widest, deltas[i].length);
    }
    outputGradients = deltas[deltas.length - 1];
    gated = new float[widest][capacity];
    sum = new float[capacity];
    shifted = new float[capacity];
  }

  /** Returns a network with random hidden layers, one per dilation, whose outputs are all zero. */
  static Network untrained(int inputs, int width, int outputs, int taps, int... dilations) {
    SplittableRandom random = new SplittableRandom(1);
    List<Network.Layer> layers = new ArrayList<>();
    layers.add(new Network.Layer(inputs, width, 1, 1));
    for (int dilation : dilations) {
      layers.add(new Network.Layer(width, width, taps, dilation));
    }
    for (Network.Layer layer : layers) {
      double bound = Math.sqrt((layer.taps == 1 ? 5.0 : 2.0) / (layer.inputs * layer.taps));
      for (float[] row : layer.weights) {
        double total = 0;
        for (int k = 0; k < row.length - 1; k++) {
          row[k] = (float) random.nextDouble(-bound, bound);
          total += row[k];
        }
        // Inputs are mostly positive; this bias starts each unit near its bend.
        row[row.length - 1] = (float) (0.1 - 0.4 * total);
      }
    }
    layers.add(new Network.Layer(width, outputs, 1, 1));
    return new Network(layers);
  }

  private float[][][] likeWeights() {
    return network.layers.stream()
        .map(layer -> new float[layer.outputs][layer.weights[0].length])
        .toArray(float[][][]::new);
  }

  /**
   * Returns a block's loss, and writes its derivative by each estimate. The loss is a root of the
   * mean squared error, so that the hopeless blocks do not drown the others; NaN in {@code truth}
   * marks a sample that does not count.
   */
  static double loss(float[] estimate, float[] truth, float[] derivative) {
    double squares = 0;
    int count = 0;
    for (int i = 0; i < truth.length; i++) {
      boolean counts = !Float.isNaN(truth[i]);
      derivative[i] = counts ? estimate[i] - truth[i] : 0;
      squares += derivative[i] * derivative[i];
      count += counts ? 1 : 0;
    }
    int divisor = Math.max(count, 64);
    double error = squares / divisor + ERROR_FLOOR;
    double loss = StrictMath.pow(error, 0.7);
    for (int i = 0; i < truth.length; i++) {
      derivative[i] *= (float) (1.4 * loss / error / divisor);
    }
    return loss;
  }

  /** Adds one example's share to {@link #gradients}. */
  void propagate(Activations activations, int count, int stride) {
    int last = deltas.length - 1;
    for (int i = last; i >= 0; i--) {
      Network.Layer layer = network.layers.get(i);
      float[][] from = activations.sources[i];
      float[][] delta = i == last ? deltas[i] : gated;
      for (int output = 0; output < layer.outputs; output++) {
        if (i < last) {
          // A unit was active where it added to what skipped the layer.
          float[] result = activations.sources[i + 1][output];
          float[] skip = from[i == 0 ? 0 : output];
          GradientKernels.gate(
              deltas[i][output], result, skip, i == 0 ? 0 : 1, gated[output], count);
        }
        GradientKernels.addDots(delta[output], from, gradients[i][output], count);
      }
      for (int k = 0; i > 0 && k < from.length; k++) {
        float[] target = deltas[i - 1][k % layer.inputs];
        if (k < layer.inputs) {
          Arrays.fill(target, 0, count, 0);
          if (i < last) {
            GradientKernels.add(deltas[i][k], target, count);
          }
        }
        GradientKernels.combineColumn(delta, layer.weights, k, sum, count);
        Activations.shift(sum, shifted, -layer.offset(k / layer.inputs, stride), count);
        GradientKernels.add(shifted, target, count);
      }
    }
  }

  /** Runs the fit; {@code example} propagates one example and returns its loss. */
  void fit(int examples, DoubleSupplier example) {
    List<float[]> weights =
        network.layers.stream().flatMap(layer -> Arrays.stream(layer.weights)).toList();
    List<float[]> slopes = Arrays.stream(gradients).flatMap(Arrays::stream).toList();
    new Trainer(weights, slopes, PEAK_RATE, WEIGHT_DECAY).fit(examples, example);
  }

  /** Writes the file that {@link Network#read} takes. */
  void save(Path file) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeInt(network.layers.size());
      for (Network.Layer layer : network.layers) {
        out.writeInt(layer.inputs);
        out.writeInt(layer.outputs);
        out.writeInt(layer.taps);
        out.writeInt(layer.dilation);
        for (float[] row : layer.weights) {
          for (float weight : row) {
            out.writeFloat(weight);
          }
        }
      }
    }
  }
}
