package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.EdgeKernel;
import io.mend264.codec.internal.dsp.PlainEdges;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.Parameters;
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

  /** The mean quantiser of each edge in the current plane, in a byte each. */
  private long quantisers;

  private int indexA;
  private int indexB;

  EdgePlanes(EdgeKernel kernel, Macroblocks macroblocks, Neighbours at) {
    this.kernel = kernel;
    this.macroblocks = macroblocks;
    this.at = at;
  }

  /**
   * Filters some edges, from left to right and then downwards.
   *
   * @param samples the frame or field whose lines the edges cross
   * @param row the macroblock's row in those
   * @param edges a bit for each edge
   * @param strengths by edge
   * @param above the macroblock on the other side of the top edge
   */
  void filter(SliceHeader header, Samples samples, int row, int edges, int[] strengths, int above) {
    int address = at.address();
    int left = (edges & 1) != 0 ? at.left() : address;
    int top = (edges & 1 << FIRST_HORIZONTAL) != 0 ? above : address;
    int flags = macroblocks.flags[address];
    if (((flags | macroblocks.flags[left] | macroblocks.flags[top]) & Mb.LOSSLESS) != 0) {
      for (int rest = edges; rest != 0; rest &= rest - 1) {
        int edge = Integer.numberOfTrailingZeros(rest);
        filterByLines(
            header,
            samples,
            row,
            edge,
            edge == 0 ? left : edge == FIRST_HORIZONTAL ? top : address,
            strengths[edge]);
      }
      return;
    }
    int ownQp = macroblocks.qp[address];
    int leftQp = macroblocks.qp[left];
    int topQp = macroblocks.qp[top];
    setQuantisers(ownQp, leftQp, topQp);
    int lumaAt = samples.lumaAt(at.column(), row);
    filterFull(header, samples.planes[0], lumaAt, edges & edgesOf(samples, 0, flags), strengths);
    int chromaEdges = edges & edgesOf(samples, 1, flags);
    Parameters parameters = header.parameters;
    boolean full = samples.chromaWidth == 16;
    int together = parameters.hasOneChromaQp() && !full ? 1 : 0;
    for (int plane = 0; chromaEdges != 0 && plane != 2; plane += 1 + together) {
      setQuantisers(
          parameters.chromaQp(plane, ownQp),
          parameters.chromaQp(plane, leftQp),
          parameters.chromaQp(plane, topQp));
      if (full) {
        filterFull(header, samples.planes[1 + plane], lumaAt, chromaEdges, strengths);
      } else {
        filterChroma(
            header,
            samples,
            1 + plane,
            1 + plane + together,
            samples.chromaAt(at.column(), row),
            chromaEdges,
            strengths);
      }
    }
  }

  private void setQuantisers(int own, int left, int top) {
    quantisers =
        (own & 0xffL) * 0x0101010001010100L
            | ((own + left + 1) >> 1 & 0xff)
            | ((own + top + 1) >> 1 & 0xffL) << 32;
  }

  private void filterFull(
      SliceHeader header, Surface plane, int first, int edges, int[] strengths) {
    for (int rest = edges; rest != 0; rest &= rest - 1) {
      int edge = Integer.numberOfTrailingZeros(rest);
      if (chooseThresholds(header, (byte) (quantisers >> (8 * edge)))) {
        int offset = 4 * (edge & 3) * (1 + (plane.stride - 1) * (edge >> 2));
        kernel.luma(
            plane, first + offset, edge < FIRST_HORIZONTAL, strengths[edge], indexA, indexB);
      }
    }
  }

  /** Returns the edges that a plane has, as bits. */
  private static int edgesOf(Samples samples, int plane, int flags) {
    if (plane == 0) {
      // Only the chroma of 4:2:2 has edges inside an 8x8 luma block.
      return (flags & Mb.TRANSFORM_8X8) == 0 ? 0xff : 0x55;
    }
    return samples.isMonochrome()
        ? 0
        : samples.chromaWidth == 16 ? 0xff : samples.chromaHeight == 16 ? 0xf5 : 0x55;
  }

  private void filterChroma(
      SliceHeader header,
      Samples samples,
      int plane,
      int with,
      int first,
      int edges,
      int[] strengths) {
    Surface cb = samples.planes[plane];
    Surface cr = samples.planes[with];
    int down = (samples.chromaHeight >> 2) * cb.stride;
    for (int rest = edges; rest != 0; rest &= rest - 1) {
      int edge = Integer.numberOfTrailingZeros(rest);
      if (!chooseThresholds(header, (byte) (quantisers >> (8 * edge)))) {
        continue;
      }
      int start = first + (edge & 3) * (2 + (down - 2) * (edge >> 2));
      if (samples.chromaHeight == 8 || edge >= FIRST_HORIZONTAL) {
        kernel.chroma(cb, cr, start, edge < FIRST_HORIZONTAL, strengths[edge], indexA, indexB);
      } else {
        filterTallChroma(cb, cr, start, strengths[edge]);
      }
    }
  }

  private void filterTallChroma(Surface cb, Surface cr, int first, int strengths) {
    for (int half = 0; half < 2; half++) {
      int spread = doubled(strengths >> (16 * half));
      if (spread != 0) {
        kernel.chroma(cb, cr, first + 8 * half * cb.stride, true, spread, indexA, indexB);
      }
    }
  }

  private void filterByLines(
      SliceHeader header, Samples samples, int row, int edge, int other, int strengths) {
    boolean vertical = edge < FIRST_HORIZONTAL;
    for (int plane = 0; plane < 3; plane++) {
      if ((edgesOf(samples, plane, macroblocks.flags[at.address()]) >> edge & 1) == 0
          || !chooseThresholds(header, plane, other)) {
        continue;
      }
      Surface surface = samples.planes[plane];
      int width = plane == 0 ? 16 : samples.chromaWidth;
      int height = plane == 0 ? 16 : samples.chromaHeight;
      int offset = (edge & 3) * (vertical ? width >> 2 : (height >> 2) * surface.stride);
      int first = surface.at(width * at.column(), height * row) + offset;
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
    return chooseThresholds(header, (own + theirs + 1) >> 1);
  }

  private boolean chooseThresholds(SliceHeader header, int qp) {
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
