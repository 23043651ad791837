package io.mend264.codec.internal.dsp;

/**
 * Predicts one partition (8.4.2.2, 8.4.2.3): each reference is interpolated into buffer 0 or 1, and
 * the buffers are then stored. Planes are numbered luma 0, Cb 1 and Cr 2. References must be
 * readable from 2 samples before a block to 3 below it and to 24 after its left side.
 */
public interface InterKernel {
  /** Starts a partition. Luma sides are 4, 8 or 16; chroma is half as wide as luma. */
  void begin(int width, int height, int chromaHeight);

  /** Interpolates luma into a buffer; the fraction is {@code yFrac * 4 + xFrac}. */
  void luma(int buffer, Surface reference, int at, int fraction);

  /** Interpolates both chroma planes into a buffer; the fraction is {@code yFrac * 8 + xFrac}. */
  void chroma(int buffer, Surface cb, Surface cr, int at, int fraction);

  /** Writes a plane of buffer 0. */
  void store(int plane, Surface target, int at);

  /** Writes the rounded mean of a plane of both buffers. */
  void storeMean(int plane, Surface target, int at);

  /**
   * Writes {@code ((first * w0 + second * w1 + half) >> shift) + offset}, clipped. With {@code w1}
   * zero this is prediction from one list.
   */
  void storeWeighted(int plane, Surface target, int at, int w0, int w1, int shift, int offset);
}
