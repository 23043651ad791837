package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.EdgeKernel;
import io.mend264.codec.internal.dsp.PlainEdges;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.SliceHeader;

/** Filters edges of one macroblock in every plane, given their strengths (8.7.2.2). */
final class EdgePlanes {
  /** Edges 0 to 3 are the vertical ones from the left, and 4 to 7 the horizontal ones. */
  static final int FIRST_HORIZONTAL = 4;

  /** Below this index, alpha or beta is zero and nothing is filtered. */
  private static final int FIRST_ACTIVE_INDEX = 16;

  private final EdgeKernel kernel;
  private final Macroblocks macroblocks;
  private final Neighbours at;
  private final int[] kept = new int[6];
  private int indexA;
  private int indexB;

  EdgePlanes(EdgeKernel kernel, Macroblocks macroblocks, Neighbours at) {
    this.kernel = kernel;
    this.macroblocks = macroblocks;
    this.at = at;
  }

  /**
   * Filters an edge.
   *
   * @param samples the frame or field whose lines the edge crosses
   * @param row the macroblock's row in those
   * @param other the macroblock on the other side, which may be the current one
   */
  void filter(SliceHeader header, Samples samples, int row, int edge, int other, int strengths) {
    boolean vertical = edge < FIRST_HORIZONTAL;
    boolean odd = (edge & 1) != 0;
    int flags = macroblocks.flags[at.address()];
    boolean lossless = ((flags | macroblocks.flags[other]) & Mb.LOSSLESS) != 0;
    int planes =
        samples.isMonochrome()
                || (odd && (vertical ? samples.chromaWidth : samples.chromaHeight) == 8)
            ? 1
            : 3;
    // Only the chroma of 4:2:2 has edges inside an 8x8 luma block.
    for (int plane = odd && (flags & Mb.TRANSFORM_8X8) != 0 ? 1 : 0; plane < planes; plane++) {
      if (!chooseThresholds(header, plane, other)) {
        continue;
      }
      Surface surface = samples.planes[plane];
      int width = plane == 0 ? 16 : samples.chromaWidth;
      int height = plane == 0 ? 16 : samples.chromaHeight;
      int offset = (edge & 3) * (vertical ? width >> 2 : (height >> 2) * surface.stride);
      int first = surface.at(width * at.column(), height * row) + offset;
      if (lossless) {
        int length = vertical ? height : width;
        for (int line = 0; line < length; line++) {
          int strength = strengths >> (8 * (4 * line / length)) & 7;
          filterLine(
              surface,
              first + line * (vertical ? surface.stride : 1),
              vertical,
              width == 16,
              strength,
              other);
        }
      } else if (width == 16) {
        kernel.luma(surface, first, vertical, strengths, indexA, indexB);
      } else if (vertical && height == 16) {
        kernel.chroma(surface, first, true, doubled(strengths), indexA, indexB);
        kernel.chroma(
            surface, first + 8 * surface.stride, true, doubled(strengths >> 16), indexA, indexB);
      } else {
        kernel.chroma(surface, first, vertical, strengths, indexA, indexB);
      }
    }
  }

  /** Spreads the strengths of two quarters over four. */
  private static int doubled(int strengths) {
    return ((strengths & 0xff) | (strengths & 0xff00) << 8) * 0x101;
  }

  /** Filters a left edge between a frame pair and a field pair, whose lines have two neighbours. */
  void filterMixedLeft(SliceHeader header, Samples samples, int row) {
    int address = at.address();
    for (int plane = 0; plane < (samples.isMonochrome() ? 1 : 3); plane++) {
      Surface surface = samples.planes[plane];
      int width = plane == 0 ? 16 : samples.chromaWidth;
      int height = plane == 0 ? 16 : samples.chromaHeight;
      int toLuma = height == 16 ? 0 : 1;
      int first = surface.at(width * at.column(), height * row);
      for (int half = 0; half < 2; half++) {
        // A field macroblock meets one neighbour in each half; a frame macroblock, in turns.
        int step = at.isField() ? 1 : 2;
        int start = at.isField() ? half * height / 2 : half;
        int other = at.leftLine(start, height) >> 4;
        if (!chooseThresholds(header, plane, other)) {
          continue;
        }
        boolean intra =
            ((macroblocks.flags[address] | macroblocks.flags[other]) & Mb.STRONG_EDGES) != 0;
        for (int y = start; y < start + step * height / 2; y += step) {
          int theirs = (at.leftLine(y, height) << toLuma & 12) + 3;
          long coded =
              macroblocks.coded[address] >> (y << toLuma & 12) | macroblocks.coded[other] >> theirs;
          int strength = intra ? 4 : 1 + (int) (coded & 1);
          filterLine(surface, first + y * surface.stride, true, width == 16, strength, other);
        }
      }
    }
  }

  /** Sets the indices of the thresholds, and returns whether anything can be filtered. */
  private boolean chooseThresholds(SliceHeader header, int plane, int other) {
    int own = macroblocks.qp[at.address()];
    int theirs = macroblocks.qp[other];
    if (plane > 0) {
      own = header.parameters.chromaQp(plane - 1, own);
      theirs = header.parameters.chromaQp(plane - 1, theirs);
    }
    int qp = (own + theirs + 1) >> 1;
    indexA = Math.min(51, qp + header.alphaOffset);
    indexB = Math.min(51, qp + header.betaOffset);
    return Math.min(indexA, indexB) >= FIRST_ACTIVE_INDEX;
  }

  /** Filters one line, leaving the samples of lossless macroblocks as they are. */
  private void filterLine(
      Surface surface, int q0, boolean vertical, boolean luma, int strength, int other) {
    int step = vertical ? 1 : surface.stride;
    int from = (macroblocks.flags[other] & Mb.LOSSLESS) != 0 ? -3 : 0;
    int to = (macroblocks.flags[at.address()] & Mb.LOSSLESS) != 0 ? 3 : 0;
    for (int i = from; i < to; i++) {
      kept[i + 3] = surface.get(q0 + i * step);
    }
    PlainEdges.filterLine(surface, q0, step, luma, strength, indexA, indexB);
    for (int i = from; i < to; i++) {
      surface.set(q0 + i * step, kept[i + 3]);
    }
  }
}
