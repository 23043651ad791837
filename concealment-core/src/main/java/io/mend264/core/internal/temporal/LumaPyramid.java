package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A luma plane at ever halved sizes. Level n is 2^n times smaller than the plane. */
final class LumaPyramid {
  /** Halving stops before the longer side falls below this. */
  private static final int SMALLEST = 40;

  /** One size of the picture. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Level(float[] samples, int width, int height) {
    /** Interpolates between samples, repeating the edges. */
    float at(float x, float y) {
      float column = x < 0 ? 0 : x > width - 1.001f ? width - 1.001f : x;
      float row = y < 0 ? 0 : y > height - 1.001f ? height - 1.001f : y;
      int left = (int) column;
      int top = (int) row;
      int first = top * width + left;
      float across = column - left;
      float upper = samples[first] + across * (samples[first + 1] - samples[first]);
      float lower =
          samples[first + width] + across * (samples[first + width + 1] - samples[first + width]);
      return upper + (row - top) * (lower - upper);
    }
  }

  final int finest;
  private final List<Level> levels = new ArrayList<>();

  /** Builds the levels from {@code finest} on. */
  LumaPyramid(Plane luma, int finest) {
    this.finest = finest;
    Level level = shrink(luma, finest);
    levels.add(level);
    while (Math.max(level.width, level.height) >= 2 * SMALLEST
        && Math.min(level.width, level.height) >= 8) {
      level = halve(level);
      levels.add(level);
    }
  }

  /** Returns the finest level that has at most so many samples, and is at least two high. */
  static int levelFor(Plane luma, float samples) {
    int level = 0;
    while (level < 3 && ((luma.width() * luma.height()) >> (2 * level)) > samples) {
      level++;
    }
    return level;
  }

  int coarsest() {
    return finest + levels.size() - 1;
  }

  Level level(int level) {
    return levels.get(level - finest);
  }

  private static Level shrink(Plane luma, int shift) {
    int width = luma.width() >> shift;
    int height = luma.height() >> shift;
    float[] samples = new float[width * height];
    float scale = 1f / (1 << (2 * shift));
    byte[] data = luma.data();
    int[] sums = new int[luma.width()];
    for (int y = 0; y < height; y++) {
      Arrays.fill(sums, 0);
      for (int line = y << shift; line < (y + 1) << shift; line++) {
        int start = luma.offset() + line * luma.stride();
        for (int x = 0; x < sums.length; x++) {
          sums[x] += data[start + x] & 255;
        }
      }
      for (int count = sums.length / 2; count >= width; count /= 2) {
        for (int x = 0; x < count; x++) {
          sums[x] = sums[2 * x] + sums[2 * x + 1];
        }
      }
      for (int x = 0; x < width; x++) {
        samples[y * width + x] = scale * sums[x];
      }
    }
    return new Level(samples, width, height);
  }

  /** Filters with (1, 3, 3, 1) / 8 in both directions. */
  private static Level halve(Level from) {
    int width = from.width / 2;
    int height = from.height / 2;
    float[] samples = new float[width * height];
    float[] line = new float[from.width + 2];
    float[] in = from.samples;
    for (int y = 0; y < height; y++) {
      int above = Math.max(0, 2 * y - 1) * from.width;
      int upper = 2 * y * from.width;
      int lower = upper + from.width;
      int below = Math.min(from.height - 1, 2 * y + 2) * from.width;
      for (int x = 0; x < from.width; x++) {
        line[x + 1] = in[above + x] + in[below + x] + 3 * (in[upper + x] + in[lower + x]);
      }
      line[0] = line[1];
      line[from.width + 1] = line[from.width];
      for (int x = 0; x < width; x++) {
        samples[y * width + x] =
            (line[2 * x] + line[2 * x + 3] + 3 * (line[2 * x + 1] + line[2 * x + 2])) / 64;
      }
    }
    return new Level(samples, width, height);
  }
}
