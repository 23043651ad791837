package io.mend264.core.internal.temporal;

import io.mend264.core.SamplePlane;

/**
 * Motion-compensated prediction of a macroblock's plane at any depth and chroma format. Planes of
 * full size get the six-tap filter that {@link Predictor} uses for luma, without its rounding, and
 * subsampled ones are interpolated linearly. Holds scratch space: one thread at a time.
 */
final class WidePredictor {
  private static final float[][] QUARTER_TAPS = {
    {0, 0, 64, 0, 0, 0}, {1, -5, 52, 20, -5, 1}, {2, -10, 40, 40, -10, 2}, {1, -5, 20, 52, -5, 1}
  };

  private final float[] tile = new float[21 * 21];
  private final float[] across = new float[16 * 21];
  private final float[] taps = new float[6];

  /** Adds a multiple of the prediction along a luma vector to {@code sums}. */
  void add(SamplePlane source, BlockShape block, int vector, float weight, float[] sums) {
    int width = block.width();
    int height = block.height();
    int bitsX = width == 16 ? 2 : 3;
    int bitsY = height == 16 ? 2 : 3;
    int x = block.x() + (MotionVectors.x(vector) >> bitsX);
    int y = block.y() + (MotionVectors.y(vector) >> bitsY);
    SampleTiles.load(source, x - 2, y - 2, width + 5, height + 5, tile);
    chooseTaps(MotionVectors.x(vector), bitsX, width == 16, 1);
    for (int line = 0; line < height + 5; line++) {
      for (int i = 0; i < width; i++) {
        across[line * width + i] = filter(tile, line * (width + 5) + i, 1);
      }
    }
    chooseTaps(MotionVectors.y(vector), bitsY, width == 16, weight);
    for (int i = 0; i < width * height; i++) {
      sums[i] += filter(across, i, width);
    }
  }

  private void chooseTaps(int component, int bits, boolean sixTaps, float weight) {
    int fraction = component & ((1 << bits) - 1);
    float next = (float) fraction / (1 << bits);
    for (int i = 0; i < taps.length; i++) {
      float linear = i == 2 ? 1 - next : i == 3 ? next : 0;
      taps[i] = weight * (sixTaps ? QUARTER_TAPS[fraction][i] / 64 : linear);
    }
  }

  private float filter(float[] in, int at, int step) {
    return taps[0] * in[at]
        + taps[1] * in[at + step]
        + taps[2] * in[at + 2 * step]
        + taps[3] * in[at + 3 * step]
        + taps[4] * in[at + 4 * step]
        + taps[5] * in[at + 5 * step];
  }
}
