package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.dsp.Interpolator;
import io.mend264.codec.internal.dsp.Lanes;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.core.Plane;
import io.mend264.core.SamplePlane;
import io.mend264.core.Workers;
import java.util.Arrays;

/**
 * The luma that motion search compares, at 8 bits whatever the stream's depth: the input, and the
 * reference at its whole and half sample positions. Any quarter position is the mean of two of
 * those (8.4.2.2.1).
 */
final class SearchPicture {
  private static final int MARGIN = 32;

  /** How far beyond the picture half positions are computed. */
  private static final int HALF_MARGIN = 24;

  private static final int BAND_ROWS = 16;

  /** For each fraction, the two positions to average, in half samples as {@code y * 4 + x}. */
  private static final int[] FIRST = {0, 0, 1, 1, 0, 1, 1, 1, 4, 4, 5, 5, 4, 4, 5, 6};

  private static final int[] SECOND = {0, 1, 1, 2, 4, 4, 5, 6, 4, 5, 5, 6, 8, 9, 9, 9};

  final int width;
  final int height;
  final int stride;
  final int origin;
  final byte[] source;

  /** Whole samples, then halves to the right, below, and both. */
  private final byte[][] reference = new byte[4][];

  SearchPicture(int columns, int rows) {
    width = 16 * columns;
    height = 16 * rows;
    stride = width + 2 * MARGIN;
    origin = MARGIN * stride + MARGIN;
    source = new byte[stride * (height + 2 * MARGIN)];
    Arrays.setAll(reference, phase -> new byte[source.length]);
  }

  void load(SamplePlane input, SamplePlane predicted, Workers workers) {
    input.copyTo(SamplePlane.of(Plane.wrap(source, origin, stride, width, height)));
    Plane whole = Plane.wrap(reference[0], 0, stride, stride, height + 2 * MARGIN);
    Padding.copy(predicted, SamplePlane.of(whole), MARGIN, MARGIN);
    workers.forEach((height + 2 * HALF_MARGIN) / BAND_ROWS, this::interpolate);
  }

  private void interpolate(int band) {
    Interpolator interpolator = new Interpolator();
    long[] strip = new long[BAND_ROWS];
    int start = origin + (BAND_ROWS * band - HALF_MARGIN) * stride - HALF_MARGIN;
    for (int at = start; at < start + width + 2 * HALF_MARGIN; at += 8) {
      for (int phase = 1; phase < 4; phase++) {
        int fraction = (phase & 2) << 2 | (phase & 1) << 1;
        interpolator.luma(reference[0], at, stride, fraction, BAND_ROWS, strip, 0);
        for (int row = 0; row < BAND_ROWS; row++) {
          Lanes.store8(reference[phase], at + row * stride, strip[row]);
        }
      }
    }
  }

  /** Returns the error of the block at an index under a vector; {@code block} is scratch space. */
  int error(int at, int vector, int blockWidth, int blockHeight, Measure measure, byte[] block) {
    int x = Motion.x(vector);
    int y = Motion.y(vector);
    int moved = at + (y >> 2) * stride + (x >> 2);
    int fraction = (y & 3) << 2 | (x & 3);
    byte[] prediction = planeOf(FIRST[fraction]);
    int from = moved + offsetOf(FIRST[fraction]);
    if (FIRST[fraction] != SECOND[fraction]) {
      byte[] other = planeOf(SECOND[fraction]);
      int otherFrom = moved + offsetOf(SECOND[fraction]);
      for (int column = 0; column < blockWidth; column += 8) {
        for (int i = column; i < blockHeight * stride; i += stride) {
          long a = Lanes.load8(prediction, from + i);
          long b = Lanes.load8(other, otherFrom + i);
          Lanes.store8(block, i, (a | b) - ((a ^ b) >>> 1 & 0x7f7f_7f7f_7f7f_7f7fL));
        }
      }
      prediction = block;
      from = 0;
    }
    return switch (measure) {
      case EVERY_SECOND_ROW ->
          2
              * Distortion.absolute(
                  source, at, prediction, from, 2 * stride, blockWidth, blockHeight / 2);
      case ABSOLUTE ->
          Distortion.absolute(source, at, prediction, from, stride, blockWidth, blockHeight);
      case TRANSFORMED ->
          Distortion.transformed(source, at, prediction, from, stride, blockWidth, blockHeight);
    };
  }

  private byte[] planeOf(int position) {
    return reference[(position >> 1 & 2) | (position & 1)];
  }

  private int offsetOf(int position) {
    return (position >> 3) * stride + (position >> 1 & 1);
  }

  /** A sum of differences. */
  enum Measure {
    EVERY_SECOND_ROW,
    ABSOLUTE,
    TRANSFORMED
  }
}
