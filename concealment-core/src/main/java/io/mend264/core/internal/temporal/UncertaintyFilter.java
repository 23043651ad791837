package io.mend264.core.internal.temporal;

import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;

/**
 * Averages a macroblock over the positions at which it may really lie. Detail that is finer than
 * the error of its motion would be as wrong as it is sharp, and later pictures add their residuals
 * to it. Holds scratch space: one thread at a time.
 */
final class UncertaintyFilter {
  private static final int MAX_RADIUS = 12;

  /** Below this spread, in samples, the kernel is a single tap. */
  private static final float LEAST = 0.12f;

  private static final float REACH = 3f;

  private final float[] tile = new float[(16 + 2 * MAX_RADIUS) * (16 + 2 * MAX_RADIUS)];
  private final float[] half = new float[16 * (16 + 2 * MAX_RADIUS)];
  private final float[] out = new float[256];
  private final float[] across = new float[MAX_RADIUS + 1];
  private final float[] down = new float[MAX_RADIUS + 1];

  /** Writes a macroblock of {@code from} into {@code to}. The spreads are in luma samples. */
  void apply(SampleFrame from, SampleFrame to, int column, int row, float spreadX, float spreadY) {
    for (int index = 0; index < 3; index++) {
      SamplePlane plane = DamagedScene.plane(from, index);
      int width = 16 * plane.width() / from.width();
      int height = 16 * plane.height() / from.height();
      int radiusX = kernel(spreadX * width / 16, across);
      int radiusY = kernel(spreadY * height / 16, down);
      int stride = width + 2 * radiusX;
      int lines = height + 2 * radiusY;
      SampleTiles.load(
          plane, column * width - radiusX, row * height - radiusY, stride, lines, tile);
      for (int line = 0; line < lines; line++) {
        filter(tile, line * stride + radiusX, 1, across, radiusX, half, line * width, width);
      }
      filter(half, radiusY * width, width, down, radiusY, out, 0, width * height);
      SampleTiles.store(
          out, DamagedScene.plane(to, index), column * width, row * height, width, height);
    }
  }

  private static void filter(
      float[] in, int from, int step, float[] taps, int radius, float[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      out[to + i] = taps[0] * in[from + i];
    }
    for (int k = 1; k <= radius; k++) {
      float tap = taps[k];
      int before = from - k * step;
      int after = from + k * step;
      for (int i = 0; i < count; i++) {
        out[to + i] += tap * (in[before + i] + in[after + i]);
      }
    }
  }

  /** Makes half of a two-sided geometric kernel with a mean distance, and returns its radius. */
  private static int kernel(float spread, float[] taps) {
    int radius = spread < LEAST ? 0 : Math.min(MAX_RADIUS, (int) (REACH * spread) + 1);
    float variance = 2 * spread * spread;
    float ratio = variance / (1 + variance + (float) Math.sqrt(1 + 2 * variance));
    float total = 1;
    taps[0] = 1;
    for (int k = 1; k <= radius; k++) {
      taps[k] = taps[k - 1] * ratio;
      total += 2 * taps[k];
    }
    for (int k = 0; k <= radius; k++) {
      taps[k] /= total;
    }
    return radius;
  }
}
