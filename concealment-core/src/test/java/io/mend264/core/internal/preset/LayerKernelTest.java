package io.mend264.core.internal.preset;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayerKernelTest {
  private static final int CAPACITY = 3 * LayerKernel.RUN;

  private static float[][] noise(int rows, int length) {
    SplittableRandom random = new SplittableRandom(rows);
    float[][] values = new float[rows][length];
    for (float[] row : values) {
      for (int i = 0; i < length; i++) {
        row[i] = (float) random.nextDouble(-1, 1);
      }
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 33, 81, CAPACITY})
  void vectorKernel_anyCount_givesThePlainBits(int count) {
    float[][] inputs = noise(36, CAPACITY);
    float[][] weights = noise(12, inputs.length + 1);
    float[][] expected = new float[weights.length][CAPACITY];
    float[][] actual = new float[weights.length][CAPACITY];

    new PlainLayerKernel().combine(inputs, weights, expected, count);
    new VectorLayerKernel().combine(inputs, weights, actual, count);

    for (int output = 0; output < weights.length; output++) {
      assertThat(Arrays.copyOf(actual[output], count))
          .isEqualTo(Arrays.copyOf(expected[output], count));
    }
  }
}
