package io.mend264.codec.internal.dsp;

/**
 * Predicts one partition (8.4.2.2, 8.4.2.3): each reference is interpolated into buffer 0 or 1, and
 * the buffers are then stored. Planes must be readable from 8 samples before a block to 30 after
 * its left side, and from 2 rows above it to 3 below.
 */
public interface InterKernel {
  /** Starts a partition. Luma sides are 4, 8 or 16; chroma is half as wide as luma. */
  void begin(int width, int height, int chromaHeight);

  /** Interpolates luma into a buffer; the fraction is {@code yFrac * 4 + xFrac}. */
  void luma(int buffer, Surface reference, int at, int fraction);

  /** Interpolates both chroma planes into a buffer; the fraction is {@code yFrac * 8 + xFrac}. */
  void chroma(int buffer, Surface cb, Surface cr, int at, int fraction);

  /** Writes luma. */
  void storeLuma(Surface target, int at, Weights weights);

  /** Writes both chroma planes. */
  void storeChroma(Surface cb, Surface cr, int at, Weights forCb, Weights forCr);
}
