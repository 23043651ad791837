package io.mend264.core.internal.preset;

import java.util.Arrays;

/** Takes four inputs at a time, while they are cached, in a loop that the JIT vectorises. */
final class PlainLayerKernel implements LayerKernel {
  @Override
  public void combine(float[][] inputs, float[][] weights, float[][] outputs, int count) {
    for (int output = 0; output < weights.length; output++) {
      Arrays.fill(outputs[output], 0, count, weights[output][inputs.length]);
    }
    for (int k = 0; k < inputs.length; k += 4) {
      for (int output = 0; output < weights.length; output++) {
        addFour(inputs, weights[output], k, outputs[output], count);
      }
    }
  }

  private static void addFour(float[][] from, float[] weights, int k, float[] to, int count) {
    float[] a = from[k];
    float[] b = from[k + 1];
    float[] c = from[k + 2];
    float[] d = from[k + 3];
    float wa = weights[k];
    float wb = weights[k + 1];
    float wc = weights[k + 2];
    float wd = weights[k + 3];
    for (int i = 0; i < count; i++) {
      to[i] = to[i] + wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
    }
  }
}
