package io.mend264.core.internal.frequency;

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

  /** All of W, each row twice in succession, so that a rotated row is one copy. */
  private final float[] weightReal;

  private final float[] weightImaginary;

  /** W shifted to a bin and to its conjugate, as copies: the JIT needs one index for all arrays. */
  private final float[][] shifted;

  /** The model, already transformed back vertically: for each k, its value in each block row. */
  private final float[] modelReal;

  private final float[] modelImaginary;
  private boolean modelEmpty;

  /** Makes an engine for a block at the centre of a square; {@code size} is a power of two. */
  Extrapolator(int size, int side, int blockSize) {
    this.size = size;
    this.side = side;
    this.blockSize = blockSize;
    int bins = HalfTransform.bins(size);
    transform = new HalfTransform(size);
    real = new float[bins];
    imaginary = new float[bins];
    weighted = new float[side * side];
    knownWeights = new float[side * side];
    weightReal = new float[2 * size * size];
    weightImaginary = new float[2 * size * size];
    shifted = new float[4][bins];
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
      unfold(real, weightReal, 1);
      unfold(imaginary, weightImaginary, -1);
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
    return weightReal[0];
  }

  /** Returns the real part of W, at any frequencies. */
  float weightReal(int k, int l) {
    return weightReal[weightIndex(k, l)];
  }

  float weightImaginary(int k, int l) {
    return weightImaginary[weightIndex(k, l)];
  }

  private int weightIndex(int k, int l) {
    return 2 * (k & (size - 1)) * size + (l & (size - 1));
  }

  /** Returns whether a bin's basis function is real, and so its own conjugate. */
  boolean isReal(int bin) {
    return bin / size % (size / 2) == 0 && bin % (size / 2) == 0;
  }

  /** Returns whether a bin is the conjugate of a lower one, as in the half's first and last row. */
  boolean isDuplicate(int bin) {
    return bin / size % (size / 2) == 0 && bin % size > size / 2;
  }

  /** Writes each bin's squared magnitude times its gain. */
  void energies(float[] gains, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (real[i] * real[i] + imaginary[i] * imaginary[i]) * gains[i];
    }
  }

  /** Adds a bin's function times a coefficient to the model, and its conjugate if that differs. */
  void add(int bin, float coefficientReal, float coefficientImaginary) {
    modelEmpty = false;
    int u = bin / size;
    int v = bin % size;
    float a = isReal(bin) ? coefficientReal / 2 : coefficientReal;
    float b = isReal(bin) ? 0 : coefficientImaginary;
    for (int k = 0; k <= size / 2; k++) {
      int behind = weightIndex(k - u, -v);
      int ahead = weightIndex(k + u, v);
      System.arraycopy(weightReal, behind, shifted[0], k * size, size);
      System.arraycopy(weightReal, ahead, shifted[1], k * size, size);
      System.arraycopy(weightImaginary, behind, shifted[2], k * size, size);
      System.arraycopy(weightImaginary, ahead, shifted[3], k * size, size);
    }
    subtract(real, a, shifted[0], shifted[1], -b, shifted[2], shifted[3]);
    subtract(imaginary, a, shifted[2], shifted[3], b, shifted[0], shifted[1]);
    int frame = (side - blockSize) / 2;
    for (int y = 0; y < blockSize; y++) {
      int phase = v * (frame + y) & (size - 1);
      modelReal[u * blockSize + y] += a * cosines[phase] - b * sines[phase];
      modelImaginary[u * blockSize + y] += a * sines[phase] + b * cosines[phase];
    }
  }

  private static void subtract(
      float[] residual, float a, float[] p, float[] q, float b, float[] r, float[] s) {
    for (int i = 0; i < residual.length; i++) {
      residual[i] -= a * (p[i] + q[i]) + b * (r[i] - s[i]);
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
