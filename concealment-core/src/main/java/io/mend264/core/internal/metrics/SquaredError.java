package io.mend264.core.internal.metrics;

import io.mend264.core.LossMask;
import io.mend264.core.SamplePlane;

/**
 * Mean squared errors of planes of any one depth, on the scale of 8 bits, where the peak is 255.
 */
public final class SquaredError {
  private SquaredError() {}

  /** Returns the mean over two planes of one size. */
  public static double mean(SamplePlane a, SamplePlane b) {
    long sum = 0;
    for (int y = 0; y < a.height(); y++) {
      sum += a.isWide() || b.isWide() ? wideRow(a, b, y) : byteRow(a, b, y);
    }
    return sum * scale(a) / ((double) a.width() * a.height());
  }

  /** Returns the mean over the lost samples, or NaN if none is lost. */
  public static double mean(SamplePlane a, SamplePlane b, LossMask lost) {
    long sum = 0;
    long count = 0;
    for (int y = 0; y < a.height(); y++) {
      for (int x = 0; x < a.width(); x++) {
        if (lost.isLost(x, y)) {
          int difference = a.get(x, y) - b.get(x, y);
          sum += (long) difference * difference;
          count++;
        }
      }
    }
    return sum * scale(a) / count;
  }

  private static double scale(SamplePlane plane) {
    return Math.pow(255.0 / plane.maxValue(), 2);
  }

  private static long byteRow(SamplePlane a, SamplePlane b, int y) {
    byte[] first = a.bytes();
    byte[] second = b.bytes();
    int firstRow = a.offset() + y * a.stride();
    int secondRow = b.offset() + y * b.stride();
    long sum = 0;
    for (int x = 0; x < a.width(); x++) {
      int difference = (first[firstRow + x] & 0xff) - (second[secondRow + x] & 0xff);
      sum += (long) difference * difference;
    }
    return sum;
  }

  private static long wideRow(SamplePlane a, SamplePlane b, int y) {
    long sum = 0;
    for (int x = 0; x < a.width(); x++) {
      int difference = a.get(x, y) - b.get(x, y);
      sum += (long) difference * difference;
    }
    return sum;
  }
}
