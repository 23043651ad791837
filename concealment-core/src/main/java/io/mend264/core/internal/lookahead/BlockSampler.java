package io.mend264.core.internal.lookahead;

import io.mend264.core.Plane;

/**
 * Reads blocks at fractional positions, with a six-tap Lanczos filter: a block is carried over many
 * pictures, and a shorter filter would blur it a little at each. Samples outside the plane repeat
 * the edge. One thread at a time may use a sampler.
 */
final class BlockSampler {
  /** Positions are given in this many parts of a sample. */
  static final int PHASES = 16;

  private static final int TAPS = 6;
  private static final int BEFORE = 2;
  private static final int SIDE = 8 + TAPS - 1;
  private static final float[][] FILTERS = filters();

  private final float[] patch = new float[SIDE * SIDE];
  private final float[] rows = new float[SIDE * SIDE];

  private final float[] out = new float[64];

  private static float[][] filters() {
    float[][] filters = new float[PHASES][TAPS];
    for (int phase = 0; phase < PHASES; phase++) {
      float sum = 0;
      for (int tap = 0; tap < TAPS; tap++) {
        double x = Math.PI * (tap - BEFORE - (double) phase / PHASES);
        double weight = x == 0 ? 1 : 3 * StrictMath.sin(x) * StrictMath.sin(x / 3) / (x * x);
        filters[phase][tap] = (float) weight;
        sum += (float) weight;
      }
      for (int tap = 0; tap < TAPS; tap++) {
        filters[phase][tap] /= sum;
      }
    }
    return filters;
  }

  /**
   * Returns the block of {@code size} samples a side at (x, y), row by row, until the next call.
   */
  float[] read(Plane plane, int x, int y, int size) {
    byte[] data = plane.data();
    int left = (x >> 4) - BEFORE;
    int side = size + TAPS - 1;
    boolean inside = left >= 0 && left + side <= plane.width();
    for (int row = firstRow(y); row < endRow(y, size); row++) {
      int line = plane.offset() + clamp((y >> 4) - BEFORE + row, plane.height()) * plane.stride();
      for (int i = 0; i < side; i++) {
        patch[row * SIDE + i] =
            data[line + (inside ? left + i : clamp(left + i, plane.width()))] & 0xff;
      }
    }
    return filter(x, y, size);
  }

  /** Does the same for a plane of signed samples without gaps. */
  float[] read(short[] data, int width, int x, int y, int size) {
    int left = (x >> 4) - BEFORE;
    int side = size + TAPS - 1;
    int height = data.length / width;
    boolean inside = left >= 0 && left + side <= width;
    for (int row = firstRow(y); row < endRow(y, size); row++) {
      int line = clamp((y >> 4) - BEFORE + row, height) * width;
      for (int i = 0; i < side; i++) {
        patch[row * SIDE + i] = data[line + (inside ? left + i : clamp(left + i, width))];
      }
    }
    return filter(x, y, size);
  }

  private static int firstRow(int y) {
    return (y & 15) == 0 ? BEFORE : 0;
  }

  private static int endRow(int y, int size) {
    return (y & 15) == 0 ? BEFORE + size : size + TAPS - 1;
  }

  private float[] filter(int x, int y, int size) {
    for (int row = firstRow(y); row < endRow(y, size); row++) {
      filterLine(patch, row * SIDE, 1, x & 15, rows, row * SIDE, size);
    }
    for (int row = 0; row < size; row++) {
      filterLine(rows, row * SIDE, SIDE, y & 15, out, row * size, size);
    }
    return out;
  }

  private static void filterLine(
      float[] from, int at, int step, int phase, float[] to, int target, int size) {
    if (phase == 0) {
      System.arraycopy(from, at + BEFORE * step, to, target, size);
      return;
    }
    float[] taps = FILTERS[phase];
    float a = taps[0];
    float b = taps[1];
    float c = taps[2];
    float d = taps[3];
    float e = taps[4];
    float f = taps[5];
    for (int i = 0; i < size; i++) {
      int p = at + i;
      to[target + i] =
          (a * from[p] + b * from[p + step])
              + (c * from[p + 2 * step] + d * from[p + 3 * step])
              + (e * from[p + 4 * step] + f * from[p + 5 * step]);
    }
  }

  static int clamp(int index, int count) {
    return Math.max(0, Math.min(count - 1, index));
  }
}
