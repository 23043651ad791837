package io.mend264.core.internal.frequency;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The DFT of a real square, zero-padded to size by size. Of the spectrum it gives the half with
 * horizontal frequency k from 0 to size/2; the bin of (k, l) is {@code k * size + l}. It is built
 * from one-dimensional transforms, because JTransforms' two-dimensional one starts threads of its
 * own at this size and cannot skip the empty rows.
 */
final class HalfTransform {
  private final int size;
  private final FloatFFT_1D fft;
  private final float[] row;
  private final float[] columns;

  HalfTransform(int size) {
    this.size = size;
    fft = new FloatFFT_1D(size);
    row = new float[size];
    columns = new float[2 * bins(size)];
  }

  static int bins(int size) {
    return (size / 2 + 1) * size;
  }

  void forward(float[] square, int side, float[] real, float[] imaginary) {
    Arrays.fill(columns, 0);
    for (int y = 0; y < side; y++) {
      System.arraycopy(square, y * side, row, 0, side);
      Arrays.fill(row, side, size, 0);
      fft.realForward(row);
      // The two purely real results are packed into the first pair.
      columns[2 * y] = row[0];
      columns[size * size + 2 * y] = row[1];
      for (int k = 1; k < size / 2; k++) {
        columns[2 * (k * size + y)] = row[2 * k];
        columns[2 * (k * size + y) + 1] = row[2 * k + 1];
      }
    }
    for (int k = 0; k <= size / 2; k++) {
      fft.complexForward(columns, 2 * k * size);
    }
    for (int bin = 0; bin < real.length; bin++) {
      real[bin] = columns[2 * bin];
      imaginary[bin] = columns[2 * bin + 1];
    }
  }
}
