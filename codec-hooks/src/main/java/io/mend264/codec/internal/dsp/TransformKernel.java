package io.mend264.codec.internal.dsp;

/**
 * The inverse transforms of 8.5.12.2 and 8.5.13. Coefficients are scaled and in raster order. Each
 * method adds the residual to the prediction in the plane and zeroes the block's coefficients.
 */
public interface TransformKernel {
  /** Adds a 4x4 block whose 16 coefficients start at {@code from}. */
  void add4x4(int[] coefficients, int from, Surface plane, int at);

  /** Adds an 8x8 block whose 64 coefficients start at {@code from}. */
  void add8x8(int[] coefficients, int from, Surface plane, int at);

  /** Adds a block of side 4 or 8 whose only coefficient is the first. */
  void addDc(int[] coefficients, int from, Surface plane, int at, int size);

  /** Does so for two blocks of side 4 that are side by side, the second 16 coefficients further. */
  default void addDcPair(int[] coefficients, int from, Surface plane, int at) {
    addDc(coefficients, from, plane, at, 4);
    addDc(coefficients, from + 16, plane, at + 4, 4);
  }
}
