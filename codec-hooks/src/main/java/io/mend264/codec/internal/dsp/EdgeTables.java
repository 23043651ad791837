package io.mend264.codec.internal.dsp;

import org.jcodec.codecs.h264.decode.deblock.DeblockingFilter;

/** The thresholds of the deblocking filter for 8 bits (tables 8-16 and 8-17). */
final class EdgeTables {
  /** By indexA. */
  static final int[] ALPHA = DeblockingFilter.alphaTab.clone();

  /** By indexB. */
  static final int[] BETA = DeblockingFilter.betaTab.clone();

  /** By indexA, with tC0 for strength s in byte s. */
  static final int[] CLIPPING = new int[52];

  static {
    for (int index = 0; index < 52; index++) {
      for (int strength = 1; strength <= 3; strength++) {
        CLIPPING[index] |= DeblockingFilter.tcs[strength - 1][index] << (8 * strength);
      }
    }
  }

  private EdgeTables() {}
}
