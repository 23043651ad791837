package io.mend264.core.internal.frequency;

/** The two loops in which extrapolation spends its time. All versions give the same bits. */
interface SpectrumKernel {
  /**
   * Takes from the residual what a bin's function times {@code a + ib}, and its conjugate, explain.
   */
  void subtract(Spectra spectra, int bin, float a, float b);

  /** Writes each bin's squared magnitude times its gain, and returns the first greatest. */
  int strongest(Spectra spectra, float[] gains, float[] energies);

  /**
   * The half spectrum R of the weighted residual, and all of the weights' spectrum W with each row
   * twice in succession, so that a rotated row is contiguous.
   */
  final class Spectra {
    final int size;
    final float[] real;
    final float[] imaginary;
    final float[] weightReal;
    final float[] weightImaginary;

    Spectra(int size) {
      this.size = size;
      real = new float[HalfTransform.bins(size)];
      imaginary = new float[real.length];
      weightReal = new float[2 * size * size];
      weightImaginary = new float[weightReal.length];
    }

    int weightIndex(int k, int l) {
      return 2 * (k & (size - 1)) * size + (l & (size - 1));
    }
  }
}
