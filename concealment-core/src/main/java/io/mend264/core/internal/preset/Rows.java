package io.mend264.core.internal.preset;

/** Element-wise steps on flat arrays, each a loop that the JIT compiles once and vectorises. */
final class Rows {
  private Rows() {}

  /** Takes the root of a scaled distance, which keeps small differences apart and tames large. */
  static void rootDistance(float[] a, float[] b, float scale, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = (float) Math.sqrt(Math.abs(a[i] - b[i]) * scale);
    }
  }

  static void difference(float[] a, float[] b, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] - b[i];
    }
  }

  /** Maps scaled values into the range from -2 to 2, keeping their sign. */
  static void squash(float[] values, float scale, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      float value = values[i] * scale;
      out[i] = value / (1 + 0.5f * Math.abs(value));
    }
  }

  static void addProduct(float[] a, float[] b, float[] sum, int count) {
    for (int i = 0; i < count; i++) {
      sum[i] += a[i] * b[i];
    }
  }

  static void product(float[] a, float[] b, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * b[i];
    }
  }
}
