package io.mend264.codec.internal.dsp;

/** Intra prediction (8.3), in place. Availability is given in the bits of {@link IntraNxN}. */
public interface IntraKernel {
  /** Predicts a block of side 4 or 8. */
  void block(Surface plane, int at, int size, int mode, int available);

  /** Predicts 16x16 samples with an {@code Intra16x16PredMode}. */
  void macroblock(Surface plane, int at, int mode, int available);

  /** Predicts chroma that is 8 wide and 8 or 16 high with an {@code intra_chroma_pred_mode}. */
  void chroma(Surface plane, int at, int height, int mode, int available);
}
