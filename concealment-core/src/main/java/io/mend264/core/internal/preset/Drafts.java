package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.RatedFiller;
import io.mend264.core.internal.spatial.Window;

/**
 * What several methods made of one block, as {@link Blend} takes it: maps over the block and a ring
 * of one sample around it, row by row, with sample values in units of the block's contrast.
 */
final class Drafts {
  /** The directional estimate less the local mean; the picture itself where that was received. */
  static final int LEVEL = 0;

  /** The membrane less the directional estimate. */
  static final int SURFACE = 1;

  /** 1 at a lost sample of the block. */
  static final int LOST = 2;

  /** 1 at a received sample. */
  static final int RECEIVED = 3;

  /** Rises with the weight that the chords gave the sample. */
  static final int SURENESS = 4;

  final int blockSize;
  final int stride;
  final int methods;
  final float[][] maps;
  float contrast;

  Drafts(int blockSize, int methods) {
    this.blockSize = blockSize;
    this.methods = methods;
    stride = blockSize + 2;
    maps = new float[difference(methods)][stride * stride];
  }

  /** Returns the map of a further method's estimate less the directional one. */
  static int difference(int method) {
    return SURENESS + 1 + 2 * method;
  }

  /** Returns the map of a further method's own rating. */
  static int mismatch(int method) {
    return difference(method) + 1;
  }

  /** Returns the index in a map of the block's sample (x, y). */
  int index(int x, int y) {
    return (y + 1) * stride + x + 1;
  }

  /** Starts on a block, with its directional estimate. */
  void begin(Window window, Directional directional, float[] surface) {
    contrast = directional.features.contrast;
    float scale = 1 / contrast;
    for (int y = -1; y <= blockSize; y++) {
      for (int x = -1; x <= blockSize; x++) {
        int nearest = clamp(y) * blockSize + clamp(x);
        byte state = window.states[window.index(x, y)];
        boolean lost = state == Window.LOST && x == clamp(x) && y == clamp(y);
        float value =
            state == Window.RECEIVED
                ? window.samples[window.index(x, y)]
                : directional.estimate[nearest];
        int at = index(x, y);
        maps[LEVEL][at] = (value - directional.features.mean) * scale;
        maps[SURFACE][at] = lost ? (surface[nearest] - value) * scale : 0;
        maps[LOST][at] = lost ? 1 : 0;
        maps[RECEIVED][at] = state == Window.RECEIVED ? 1 : 0;
        maps[SURENESS][at] = lost ? directional.totals[nearest] : 0;
      }
    }
    float[] sureness = maps[SURENESS];
    for (int i = 0; i < sureness.length; i++) {
      sureness[i] = (float) Math.sqrt(Math.sqrt(Math.sqrt(sureness[i]))) / 2;
    }
  }

  private int clamp(int coordinate) {
    return Math.max(0, Math.min(blockSize - 1, coordinate));
  }

  /** Runs a further method, whose window is loaded. */
  void add(int method, RatedFiller filler, float[] directionalEstimate) {
    float[] estimate = filler.fill();
    float[] mismatches = filler.mismatches();
    float scale = 1 / contrast;
    for (int y = 0; y < blockSize; y++) {
      for (int x = 0; x < blockSize; x++) {
        int from = y * blockSize + x;
        int at = index(x, y);
        boolean lost = maps[LOST][at] > 0;
        maps[difference(method)][at] =
            lost ? (estimate[from] - directionalEstimate[from]) * scale : 0;
        maps[mismatch(method)][at] = lost ? mismatches[from] * scale : 0;
      }
    }
  }
}
