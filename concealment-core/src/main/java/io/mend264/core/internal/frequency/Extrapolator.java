package io.mend264.core.internal.frequency;

import io.mend264.core.internal.frequency.SpectrumKernel.Spectra;
import io.mend264.core.internal.spatial.KernelSelector;
import java.util.Arrays;

/**
 * The engine of frequency selective extrapolation, for one thread. It keeps the spectrum R of the
 * weighted residual. Adding a pair of basis functions to the model takes two shifted copies of the
 * weights' spectrum W from R, so nothing is transformed after the start. Bins are numbered as in
 * {@link HalfTransform}; which ones to add is a {@link Selection}'s business.
 */
final class Extrapolator {
  final int size;
  final float[] real;
  final float[] imaginary;

  private final int side;
  private final int blockSize;
  private final HalfTransform transform;
  private final float[] weighted;
  private final float[] cosines;
  private final float[] sines;

  /** The weights whose spectrum is at hand; consecutive blocks mostly have the same. */
  private final float[] knownWeights;

  private final Spectra spectra;
  private final KernelSelector<SpectrumKernel> subtracting;
  private final KernelSelector<SpectrumKernel> searching;

  /** The model, already transformed back vertically: for each k, its value in each block row. */
  private final float[] modelReal;

  private final float[] modelImaginary;
  private boolean modelEmpty;

  /** Makes an engine for a block at the centre of a square; {@code size} is a power of two. */
  Extrapolator(int size, int side, int blockSize) {
    this.size = size;
    this.side = side;
    this.blockSize = blockSize;

    transform = new HalfTransform(size);
    spectra = new Spectra(size);
    real = spectra.real;
    imaginary = spectra.imaginary;
    weighted = new float[side * side];
    knownWeights = new float[side * side];
    SpectrumKernel plain = new PlainSpectrumKernel(size);
    subtracting = KernelSelector.of(SpectrumKernel.class, plain);
    searching = KernelSelector.of(SpectrumKernel.class, plain);
    modelReal = new float[(size / 2 + 1) * blockSize];
    modelImaginary = new float[modelReal.length];
    cosines = new float[size];
    sines = new float[size];
    for (int i = 0; i < size; i++) {
      cosines[i] = (float) StrictMath.cos(2 * Math.PI * i / size);
      sines[i] = (float) StrictMath.sin(2 * Math.PI * i / size);
    }
  }

  /** Starts an empty model of a square of samples. */
  void start(float[] samples, float[] weights) {
    if (!Arrays.equals(weights, knownWeights)) {
      System.arraycopy(weights, 0, knownWeights, 0, weights.length);
      transform.forward(weights, side, real, imaginary);
      unfold(real, spectra.weightReal, 1);
      unfold(imaginary, spectra.weightImaginary, -1);
    }
    for (int i = 0; i < weighted.length; i++) {
      weighted[i] = samples[i] * weights[i];
    }
    transform.forward(weighted, side, real, imaginary);
    Arrays.fill(modelReal, 0);
    Arrays.fill(modelImaginary, 0);
    modelEmpty = true;
  }

  boolean isModelEmpty() {
    return modelEmpty;
  }

  private void unfold(float[] half, float[] whole, int mirrorSign) {
    for (int k = 0; k < size; k++) {
      if (k <= size / 2) {
        System.arraycopy(half, k * size, whole, 2 * k * size, size);
      } else {
        for (int l = 0; l < size; l++) {
          whole[2 * k * size + l] = mirrorSign * half[(size - k) * size + (-l & (size - 1))];
        }
      }
      System.arraycopy(whole, 2 * k * size, whole, (2 * k + 1) * size, size);
    }
  }

  /** Returns W(0, 0), the sum of the weights. */
  float totalWeight() {
    return spectra.weightReal[0];
  }

  /** Returns the real part of W, at any frequencies. */
  float weightReal(int k, int l) {
    return spectra.weightReal[spectra.weightIndex(k, l)];
  }

  float weightImaginary(int k, int l) {
    return spectra.weightImaginary[spectra.weightIndex(k, l)];
  }

  /** Returns whether a bin's basis function is real, and so its own conjugate. */
  boolean isReal(int bin) {
    return bin / size % (size / 2) == 0 && bin % (size / 2) == 0;
  }

  /** Returns whether a bin is the conjugate of a lower one, as in the half's first and last row. */
  boolean isDuplicate(int bin) {
    return bin / size % (size / 2) == 0 && bin % size > size / 2;
  }

  /** Writes each bin's squared magnitude times its gain, and returns the first greatest. */
  int strongest(float[] gains, float[] energies) {
    int bin = searching.start().strongest(spectra, gains, energies);
    searching.finish(1);
    return bin;
  }

  /** Adds a bin's function times a coefficient to the model, and its conjugate if that differs. */
  void add(int bin, float coefficientReal, float coefficientImaginary) {
    modelEmpty = false;
    int u = bin / size;
    int v = bin % size;
    float a = isReal(bin) ? coefficientReal / 2 : coefficientReal;
    float b = isReal(bin) ? 0 : coefficientImaginary;
    subtracting.start().subtract(spectra, bin, a, b);
    subtracting.finish(1);
    int frame = (side - blockSize) / 2;
    for (int y = 0; y < blockSize; y++) {
      int phase = v * (frame + y) & (size - 1);
      modelReal[u * blockSize + y] += a * cosines[phase] - b * sines[phase];
      modelImaginary[u * blockSize + y] += a * sines[phase] + b * cosines[phase];
    }
  }

  /** Writes the model over the block, row by row. */
  void render(float[] block) {
    Arrays.fill(block, 0);
    int frame = (side - blockSize) / 2;
    for (int k = 0; k <= size / 2; k++) {
      for (int y = 0; y < blockSize; y++) {
        float a = 2 * modelReal[k * blockSize + y];
        float b = 2 * modelImaginary[k * blockSize + y];
        for (int x = 0; (a != 0 || b != 0) && x < blockSize; x++) {
          int phase = k * (frame + x) & (size - 1);
          block[y * blockSize + x] += a * cosines[phase] - b * sines[phase];
        }
      }
    }
  }
}
