package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.KernelSelector;
import java.util.Arrays;

/**
 * Evaluates a {@link Network} at many positions at once, for one thread. Each channel is a flat
 * array over the positions, and a tap is a shifted copy of one: the JIT of Java 17 vectorises a
 * loop only if all its arrays share one index. Sums are taken in a fixed order and without fused
 * multiply-adds, so every JVM and processor gives the same bits.
 */
final class Activations {
  private final Network network;
  private final KernelSelector<LayerKernel> kernels =
      KernelSelector.of(LayerKernel.class, new PlainLayerKernel());

  /** For each layer: its input channels, followed by their shifted copies for the other taps. */
  final float[][][] sources;

  final float[][] inputs;
  final float[][] outputs;

  Activations(Network network, int positions) {
    // With its 16-byte header such an array fills whole cache lines, so that arrays which lie one
    // after the other are aligned alike, and aligning a loop's store aligns its loads too.
    int capacity = (positions + LayerKernel.RUN - 1) / LayerKernel.RUN * LayerKernel.RUN + 12;
    this.network = network;
    int depth = network.layers.size();
    sources = new float[depth][][];
    for (int i = 0; i < depth; i++) {
      Network.Layer layer = network.layers.get(i);
      sources[i] = new float[layer.inputs * layer.taps][capacity];
    }
    inputs = sources[0];
    outputs = new float[network.layers.get(depth - 1).outputs][capacity];
  }

  /** Turns the first {@code count} positions of {@link #inputs} into {@link #outputs}. */
  void run(int count, int stride) {
    int last = sources.length - 1;
    for (int i = 0; i <= last; i++) {
      Network.Layer layer = network.layers.get(i);
      float[][] from = sources[i];
      for (int k = layer.inputs; k < from.length; k++) {
        shift(from[k % layer.inputs], from[k], layer.offset(k / layer.inputs, stride), count);
      }
      float[][] to = i == last ? outputs : sources[i + 1];
      kernels.start().combine(from, layer.weights, to, count);
      kernels.finish(count * from.length * layer.outputs);
      for (int output = 0; i < last && output < layer.outputs; output++) {
        rectify(to[output], from[i == 0 ? 0 : output], i == 0 ? 0 : 1, count);
      }
    }
  }

  /** Sets {@code to[i]} to {@code from[i + offset]}, or to 0 where that is out of range. */
  static void shift(float[] from, float[] to, int offset, int count) {
    int gap = Math.min(Math.abs(offset), count);
    if (offset >= 0) {
      System.arraycopy(from, gap, to, 0, count - gap);
      Arrays.fill(to, count - gap, count, 0);
    } else {
      System.arraycopy(from, 0, to, gap, count - gap);
      Arrays.fill(to, 0, gap, 0);
    }
  }

  private static void rectify(float[] values, float[] skip, float skipWeight, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = 0.5f * (values[i] + Math.abs(values[i])) + skipWeight * skip[i];
    }
  }
}
