package io.mend264.streams.internal.image;

import io.mend264.core.SamplePlane;

/** Copies rows between planes of either storage and arrays of integers. */
public final class SampleRows {
  private SampleRows() {}

  /** Reads row {@code y} into the start of {@code row}. */
  public static void read(SamplePlane plane, int y, int[] row) {
    int start = plane.offset() + y * plane.stride();
    int width = plane.width();
    if (plane.isWide()) {
      short[] samples = plane.shorts();
      for (int x = 0; x < width; x++) {
        row[x] = samples[start + x];
      }
    } else {
      byte[] samples = plane.bytes();
      for (int x = 0; x < width; x++) {
        row[x] = samples[start + x] & 0xff;
      }
    }
  }

  /** Writes row {@code y}, clipping the values to the plane's range. */
  public static void write(int[] row, SamplePlane plane, int y) {
    int start = plane.offset() + y * plane.stride();
    int width = plane.width();
    int max = plane.maxValue();
    if (plane.isWide()) {
      short[] samples = plane.shorts();
      for (int x = 0; x < width; x++) {
        samples[start + x] = (short) Math.max(0, Math.min(max, row[x]));
      }
    } else {
      byte[] samples = plane.bytes();
      for (int x = 0; x < width; x++) {
        samples[start + x] = (byte) Math.max(0, Math.min(max, row[x]));
      }
    }
  }
}
