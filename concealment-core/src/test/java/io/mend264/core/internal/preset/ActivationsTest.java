package io.mend264.core.internal.preset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActivationsTest {
  private static final int STRIDE = 9;
  private static final int COUNT = 81;

  @ParameterizedTest
  @ValueSource(strings = {"directional-8", "directional-16", "blend-balanced", "blend-best"})
  void run_packagedNetwork_equalsAPlainConvolution(String name) {
    Network network = Network.load(name);
    Activations activations = new Activations(network, COUNT + 7);
    SplittableRandom random = new SplittableRandom(1);
    double[][] values = new double[activations.inputs.length][COUNT];
    for (int channel = 0; channel < values.length; channel++) {
      for (int i = 0; i < COUNT; i++) {
        activations.inputs[channel][i] = random.nextFloat();
        values[channel][i] = activations.inputs[channel][i];
      }
    }

    activations.run(COUNT, STRIDE);

    for (int i = 0; i < network.layers.size(); i++) {
      values = convolve(network.layers.get(i), values, i == 0, i == network.layers.size() - 1);
    }
    for (int channel = 0; channel < values.length; channel++) {
      for (int i = 0; i < COUNT; i++) {
        assertThat(values[channel][i]).isCloseTo(activations.outputs[channel][i], within(1e-3));
      }
    }
  }

  private static double[][] convolve(
      Network.Layer layer, double[][] in, boolean first, boolean last) {
    int[] cross = {0, -1, 1, -STRIDE, STRIDE};
    double[][] out = new double[layer.outputs][COUNT];
    for (int output = 0; output < layer.outputs; output++) {
      float[] weights = layer.weights[output];
      for (int i = 0; i < COUNT; i++) {
        double sum = weights[weights.length - 1];
        for (int k = 0; k < weights.length - 1; k++) {
          int from = i + cross[k / layer.inputs] * layer.dilation;
          sum += from < 0 || from >= COUNT ? 0 : weights[k] * in[k % layer.inputs][from];
        }
        out[output][i] = last ? sum : Math.max(0, sum) + (first ? 0 : in[output][i]);
      }
    }
    return out;
  }
}
