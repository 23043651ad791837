package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.EdgeFilter;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.SliceHeader;

/** The deblocking process (8.7). It never filters an edge of a lost macroblock. */
public final class Deblocker {
  /** How many lines at the bottom of a row the next row's filtering may still change. */
  public static final int UNSETTLED_LINES = 4;

  private static final int INTRA_INSIDE = 0x03030303;

  /** Below this index, alpha or beta is zero and nothing is filtered. */
  private static final int FIRST_ACTIVE_INDEX = 16;

  private Deblocker() {}

  /** Filters a row. The rows above must be filtered, and the row below reconstructed. */
  public static void filterRow(CodedPicture picture, int row) {
    Macroblocks macroblocks = picture.macroblocks;
    for (int column = 0; column < macroblocks.columns; column++) {
      int address = row * macroblocks.columns + column;
      if (!macroblocks.isPresent(address)) {
        continue;
      }
      SliceHeader header = picture.sliceOf(address).header;
      for (int direction = 0; direction < 2 && header.disableDeblockingIdc != 1; direction++) {
        filterEdges(picture, header, column, row, direction == 0);
      }
    }
  }

  private static void filterEdges(
      CodedPicture picture, SliceHeader header, int column, int row, boolean vertical) {
    Macroblocks macroblocks = picture.macroblocks;
    int address = row * macroblocks.columns + column;
    int flags = macroblocks.flags[address];
    int coded = macroblocks.coded[address] & Mb.CODED_LUMA;
    int across = vertical ? 1 : 4;
    int along = vertical ? 4 : 1;
    int splitAlong = vertical ? Mb.SPLIT_ROWS : Mb.SPLIT_COLUMNS;
    int neighbour = vertical ? address - 1 : address - macroblocks.columns;
    if ((vertical ? column : row) > 0 && isFiltered(macroblocks, header, address, neighbour)) {
      int both = flags | macroblocks.flags[neighbour];
      int strengths =
          (both & Mb.INTRA) != 0
              ? EdgeFilter.STRONGEST
              : BoundaryStrength.ofEdge(
                  picture.frame.motion,
                  16 * neighbour + 3 * across,
                  16 * address,
                  along,
                  coded | macroblocks.coded[neighbour] >> (3 * across),
                  run(both, splitAlong));
      if (strengths != 0) {
        filter(picture, header, column, row, vertical, 0, strengths, macroblocks.qp[neighbour]);
      }
    }
    int splitAcross = Mb.SPLIT_BOTH - splitAlong;
    if (coded == 0 && (flags & (Mb.INTRA | splitAcross)) == 0) {
      return;
    }
    int spacing = (flags & Mb.TRANSFORM_8X8) != 0 ? 2 : 1;
    for (int edge = spacing; edge < 4; edge += spacing) {
      int block = 16 * address + edge * across;
      boolean mayMove = (flags & (edge == 2 ? splitAcross : Mb.SUB_SPLIT)) != 0;
      int strengths =
          (flags & Mb.INTRA) != 0
              ? INTRA_INSIDE
              : BoundaryStrength.ofEdge(
                  picture.frame.motion,
                  block - across,
                  block,
                  along,
                  (coded | coded << across) >> (edge * across),
                  mayMove ? run(flags, splitAlong) : 0);
      if (strengths != 0) {
        filter(picture, header, column, row, vertical, edge, strengths, macroblocks.qp[address]);
      }
    }
  }

  private static boolean isFiltered(
      Macroblocks macroblocks, SliceHeader header, int address, int neighbour) {
    return header.disableDeblockingIdc == 2
        ? macroblocks.slice[neighbour] == macroblocks.slice[address]
        : macroblocks.isPresent(neighbour);
  }

  private static int run(int flags, int splitAlong) {
    return (flags & Mb.SUB_SPLIT) != 0 ? 1 : (flags & splitAlong) != 0 ? 2 : 4;
  }

  private static void filter(
      CodedPicture picture,
      SliceHeader header,
      int column,
      int row,
      boolean vertical,
      int edge,
      int strengths,
      int otherQp) {
    Samples samples = picture.frame.samples;
    Parameters parameters = header.parameters;
    int ownQp = picture.macroblocks.qp[row * picture.macroblocks.columns + column];
    int planes = (edge & 1) != 0 || picture.monochrome ? 1 : 3;
    for (int plane = 0; plane < planes; plane++) {
      int sum =
          plane == 0
              ? ownQp + otherQp
              : parameters.chromaQp(plane - 1, ownQp) + parameters.chromaQp(plane - 1, otherQp);
      int indexA = Math.min(51, ((sum + 1) >> 1) + header.alphaOffset);
      int indexB = Math.min(51, ((sum + 1) >> 1) + header.betaOffset);
      if (Math.min(indexA, indexB) < FIRST_ACTIVE_INDEX) {
        continue;
      }
      int stride = plane == 0 ? samples.lumaStride : samples.chromaStride;
      int across = vertical ? 1 : stride;
      int along = vertical ? stride : 1;
      if (plane == 0) {
        int at = samples.lumaAt(column, row) + 4 * edge * across;
        EdgeFilter.luma(samples.luma, at, across, along, strengths, indexA, indexB);
      } else {
        int at = samples.chromaAt(column, row) + 2 * edge * across;
        byte[] chroma = plane == 1 ? samples.cb : samples.cr;
        EdgeFilter.chroma(chroma, at, across, along, strengths, indexA, indexB);
      }
    }
  }
}
