package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.WeightTable;

/**
 * Predicts runs of macroblocks that do not move, which are most of what a fixed camera sends, by
 * copying whole lines.
 */
final class StillRuns {
  private StillRuns() {}

  /** Predicts the run that starts at a column, and returns its length, which may be 0. */
  static int predict(CodedPicture picture, int column, int row) {
    Macroblocks macroblocks = picture.macroblocks;
    int first = row * macroblocks.columns + column;
    int slice = macroblocks.slice[first];
    int length = 0;
    while (column + length < macroblocks.columns
        && macroblocks.slice[first + length] == slice
        && isStill(picture, first + length)) {
      length++;
    }
    if (length < 2) {
      return 0;
    }
    WeightTable weights = picture.sliceOf(first).header.weights;
    if (weights != null && !weights.isNeutral(0, 0)) {
      return 0;
    }
    Samples from = picture.reference(picture.frame.motion.slot(0, first, 0)).samples;
    Samples to = picture.frame.samples;
    if (from.parity != to.parity) {
      return 0;
    }
    copy(from.planes[0], to.planes[0], to.lumaAt(column, row), 16 * length, 16);
    for (int plane = 1; plane < 3 && !picture.monochrome; plane++) {
      copy(
          from.planes[plane],
          to.planes[plane],
          to.chromaAt(column, row),
          to.chromaWidth * length,
          to.chromaHeight);
    }
    return length;
  }

  private static boolean isStill(CodedPicture picture, int address) {
    Motion motion = picture.frame.motion;
    return (picture.macroblocks.flags[address] & (Mb.SPLIT_BOTH | Mb.SWITCHING)) == 0
        && motion.indices[0][address] == 0
        && motion.indices[1][address] == Motion.UNUSED
        && motion.vectors[0][16 * address] == 0;
  }

  private static void copy(Surface from, Surface to, int at, int width, int height) {
    for (int line = at; line < at + height * to.stride; line += to.stride) {
      from.copy(line, to, line, width);
    }
  }
}
