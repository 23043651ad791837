package io.mend264.codec.internal.dsp;

/**
 * Filters one edge of a macroblock (8.7.2.3, 8.7.2.4). The position is that of the first sample to
 * the right of or below the edge. {@code strengths} holds the boundary strength of each quarter of
 * the edge in one byte, the first in the lowest; a strength of 4 always applies to the whole edge.
 */
public interface EdgeKernel {
  /** The strengths of a macroblock edge with an intra macroblock on either side. */
  int STRONGEST = 0x04040404;

  /** Filters 16 lines of luma, or of 4:4:4 chroma. */
  void luma(Surface plane, int at, boolean vertical, int strengths, int indexA, int indexB);

  /** Filters 8 lines of both chroma planes, or of one if it is given twice. */
  void chroma(
      Surface cb, Surface cr, int at, boolean vertical, int strengths, int indexA, int indexB);
}
