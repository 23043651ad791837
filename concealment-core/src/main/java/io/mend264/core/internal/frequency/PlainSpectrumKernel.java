package io.mend264.core.internal.frequency;

/** The loops in shapes that the JIT vectorises by itself. For one thread and one size. */
final class PlainSpectrumKernel implements SpectrumKernel {
  /** W shifted to a bin and to its conjugate, as copies: the JIT needs one index for all arrays. */
  private final float[][] shifted;

  PlainSpectrumKernel(int size) {
    shifted = new float[4][HalfTransform.bins(size)];
  }

  @Override
  public void subtract(Spectra spectra, int bin, float a, float b) {
    int size = spectra.size;
    int u = bin / size;
    int v = bin % size;
    for (int k = 0; k <= size / 2; k++) {
      int behind = spectra.weightIndex(k - u, -v);
      int ahead = spectra.weightIndex(k + u, v);
      System.arraycopy(spectra.weightReal, behind, shifted[0], k * size, size);
      System.arraycopy(spectra.weightReal, ahead, shifted[1], k * size, size);
      System.arraycopy(spectra.weightImaginary, behind, shifted[2], k * size, size);
      System.arraycopy(spectra.weightImaginary, ahead, shifted[3], k * size, size);
    }
    subtract(spectra.real, a, shifted[0], shifted[1], -b, shifted[2], shifted[3]);
    subtract(spectra.imaginary, a, shifted[2], shifted[3], b, shifted[0], shifted[1]);
  }

  private static void subtract(
      float[] residual, float a, float[] p, float[] q, float b, float[] r, float[] s) {
    for (int i = 0; i < residual.length; i++) {
      residual[i] -= a * (p[i] + q[i]) + b * (r[i] - s[i]);
    }
  }

  @Override
  public int strongest(Spectra spectra, float[] gains, float[] energies) {
    float[] real = spectra.real;
    float[] imaginary = spectra.imaginary;
    for (int i = 0; i < energies.length; i++) {
      energies[i] = (real[i] * real[i] + imaginary[i] * imaginary[i]) * gains[i];
    }
    int best = 0;
    float most = energies[0];
    for (int i = 1; i < energies.length; i++) {
      if (energies[i] > most) {
        most = energies[i];
        best = i;
      }
    }
    return best;
  }
}
