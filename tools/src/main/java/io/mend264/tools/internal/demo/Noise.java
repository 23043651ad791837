package io.mend264.tools.internal.demo;

/** Smooth, repeatable noise, from which the scene's clouds, rock and water are made. */
final class Noise {
  private Noise() {}

  /** Returns a number from 0 to 1 that depends only on a grid point. */
  static double hash(int x, int y) {
    int bits = x * 0x27d4eb2f + y * 0x165667b1;
    bits = (bits ^ (bits >>> 15)) * 0x2c1b3c6d;
    bits = (bits ^ (bits >>> 13)) * 0x297a2d39;
    return (bits >>> 8) / (double) (1 << 24);
  }

  /** Returns noise from 0 to 1 whose features are about one unit wide. */
  static double smooth(double x, double y) {
    int column = (int) Math.floor(x);
    int row = (int) Math.floor(y);
    double across = step(0, 1, x - column);
    double upper = mix(hash(column, row), hash(column + 1, row), across);
    double lower = mix(hash(column, row + 1), hash(column + 1, row + 1), across);
    return mix(upper, lower, step(0, 1, y - row));
  }

  /** Returns the sum of ever finer and fainter noises, from 0 to 1. */
  static double fractal(double x, double y, int octaves) {
    return octaves(x, y, octaves, false);
  }

  /** Returns the same with sharp crests, like a mountain range. */
  static double ridged(double x, double y, int octaves) {
    return octaves(x, y, octaves, true);
  }

  /** Rises smoothly from 0 to 1 as {@code value} goes from one edge to the other. */
  static double step(double from, double to, double value) {
    double share = Math.max(0, Math.min(1, (value - from) / (to - from)));
    return share * share * (3 - 2 * share);
  }

  static double mix(double from, double to, double share) {
    return from + (to - from) * share;
  }

  private static double octaves(double x, double y, int count, boolean crested) {
    double sum = 0;
    double weights = 0;
    for (int octave = 0; octave < count; octave++) {
      int scale = 1 << octave;
      double value = smooth(x * scale + 17.3 * octave, y * scale + 9.1 * octave);
      sum += (crested ? 1 - Math.abs(2 * value - 1) : value) / scale;
      weights += 1.0 / scale;
    }
    return sum / weights;
  }
}
