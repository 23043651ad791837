package io.mend264.core.internal.temporal;

import io.mend264.core.SamplePlane;

/** Moves rectangles of samples between planes of any depth and arrays of floats. */
final class SampleTiles {
  /** Looking a sample up is several times faster than converting it. */
  private static final float[] VALUES = new float[1 << 14];

  static {
    for (int i = 0; i < VALUES.length; i++) {
      VALUES[i] = i;
    }
  }

  private SampleTiles() {}

  /** Returns the low byte of a word. */
  static float lowByte(long word) {
    return VALUES[(int) word & 255];
  }

  /** Returns the low 14 bits of a number. */
  static float valueOf(int number) {
    return VALUES[number & (VALUES.length - 1)];
  }

  /** Reads a rectangle into rows without gaps. Outside the plane its edges repeat. */
  static void load(SamplePlane plane, int x, int y, int width, int height, float[] tile) {
    int inside = Math.max(0, Math.min(width, -x));
    int outside = Math.max(inside, Math.min(width, plane.width() - x));
    byte[] bytes = plane.bytes();
    short[] shorts = plane.shorts();
    for (int line = 0; line < height; line++) {
      int row = Math.max(0, Math.min(plane.height() - 1, y + line));
      int from = plane.offset() + row * plane.stride() + x;
      int to = line * width;
      if (plane.isWide()) {
        for (int i = inside; i < outside; i++) {
          tile[to + i] = VALUES[shorts[from + i] & (VALUES.length - 1)];
        }
      } else {
        for (int i = inside; i < outside; i++) {
          tile[to + i] = VALUES[bytes[from + i] & 255];
        }
      }
      for (int i = 0; i < inside; i++) {
        tile[to + i] = plane.get(0, row);
      }
      for (int i = outside; i < width; i++) {
        tile[to + i] = plane.get(plane.width() - 1, row);
      }
    }
  }

  /** Writes rows without gaps into a rectangle inside the plane, rounded and clipped. */
  static void store(float[] tile, SamplePlane plane, int x, int y, int width, int height) {
    byte[] bytes = plane.bytes();
    short[] shorts = plane.shorts();
    int max = plane.maxValue();
    for (int line = 0; line < height; line++) {
      int to = plane.offset() + (y + line) * plane.stride() + x;
      for (int i = 0; i < width; i++) {
        int value = Math.max(0, Math.min(max, (int) (tile[line * width + i] + 0.5f)));
        if (plane.isWide()) {
          shorts[to + i] = (short) value;
        } else {
          bytes[to + i] = (byte) value;
        }
      }
    }
  }
}
