package io.mend264.codec;

import io.mend264.core.LossMap;

/** Chooses macroblocks to discard from an intact picture, as if they had been lost. */
@FunctionalInterface
public interface LossSimulator {
  /**
   * Returns the macroblocks to discard, as a map of {@code columns} by {@code rows}. Called once
   * for each picture, in decoding order, on the thread that drives the decoder.
   */
  LossMap losses(long decodeIndex, PictureType type, int columns, int rows);
}
