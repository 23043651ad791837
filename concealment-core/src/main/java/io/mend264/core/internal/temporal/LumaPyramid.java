package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;
import io.mend264.core.SamplePlane;
import java.util.ArrayList;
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

    /** Reads every second sample of a square from (x, y) on, as the dark fields of a chessboard. */
    void readChequered(float x, float y, int side, float[] out) {
      boolean inside = x >= 0 && y >= 0 && x + side < width && y + side < height;
      float across = x - (int) x;
      float down = y - (int) y;
      for (int line = 0, i = 0; line < side; line++) {
        int start = ((int) y + line) * width + (int) x;
        for (int k = ~line & 1; k < side; k += 2) {
          int at = start + k;
          if (!inside) {
            out[i++] = at(x + k, y + line);
          } else {
            float upper = samples[at] + across * (samples[at + 1] - samples[at]);
            float lower =
                samples[at + width] + across * (samples[at + width + 1] - samples[at + width]);
            out[i++] = upper + down * (lower - upper);
          }
        }
      }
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
    int area = luma.width() * luma.height();
    int level = 0;
    while (level < 3 && (area >> (2 * level)) > samples) {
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
    if (shift == 0) {
      SampleTiles.load(SamplePlane.of(luma), 0, 0, width, height, samples);
      return new Level(samples, width, height);
    }
    float scale = 1f / (1 << (2 * shift));
    byte[] data = luma.data();
    for (int y = 0, at = 0; y < height; y++) {
      for (int x = 0; x < luma.width(); x += 8) {
        long sums = 0;
        int start = luma.offset() + (y << shift) * luma.stride() + x;
        for (int line = 0; line < 1 << shift; line++) {
          sums += PackedSamples.pairSums(PackedSamples.load(data, start + line * luma.stride()));
        }
        sums += shift > 1 ? sums >>> 16 : 0;
        sums += shift > 2 ? sums >>> 32 : 0;
        for (int bit = 0; bit < 64; bit += 8 << shift) {
          samples[at++] = scale * SampleTiles.valueOf((int) (sums >>> bit));
        }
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
