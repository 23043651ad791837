package io.mend264.core.internal.preset;

/** The loop in which a network spends its time. All versions give the same bits. */
interface LayerKernel {
  /** A kernel may work on whole runs of this many positions, so arrays must hold them. */
  int RUN = 32;

  /**
   * Sets the first {@code count} positions of each output to its bias plus its weighted inputs,
   * summed in their order. There is a multiple of four of both.
   */
  void combine(float[][] inputs, float[][] weights, float[][] outputs, int count);
}
