package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.EdgeFilter;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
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

  /** Edges 0 to 3 are the vertical ones from the left, and 4 to 7 the horizontal ones. */
  private static final int FIRST_HORIZONTAL = 4;

  private final EdgeFilter filter = new EdgeFilter();
  private final int[] strengths = new int[8];
  private final CodedPicture picture;
  private final Macroblocks macroblocks;
  private final Motion motion;
  private final int row;

  private Deblocker(CodedPicture picture, int row) {
    this.picture = picture;
    this.row = row;
    macroblocks = picture.macroblocks;
    motion = picture.frame.motion;
  }

  /** Filters a row. The rows above must be filtered, and the row below reconstructed. */
  public static void filterRow(CodedPicture picture, int row) {
    Deblocker deblocker = new Deblocker(picture, row);
    for (int column = 0; column < picture.macroblocks.columns; column++) {
      deblocker.filterMacroblock(column);
    }
  }

  private void filterMacroblock(int column) {
    int address = row * macroblocks.columns + column;
    if (!macroblocks.isPresent(address)) {
      return;
    }
    SliceHeader header = picture.sliceOf(address).header;
    if (header.disableDeblockingIdc == 1) {
      return;
    }
    int edges = 0;
    if (column > 0 && isFiltered(header, address, address - 1)) {
      edges |= keep(0, outerStrengths(address, address - 1, 1));
    }
    if (row > 0 && isFiltered(header, address, address - macroblocks.columns)) {
      edges |= keep(FIRST_HORIZONTAL, outerStrengths(address, address - macroblocks.columns, 4));
    }
    int flags = macroblocks.flags[address];
    if (((macroblocks.coded[address] & Mb.CODED_LUMA) | (flags & (Mb.INTRA | Mb.SPLIT_BOTH)))
        != 0) {
      edges |= innerEdges(address, flags);
    }
    for (; edges != 0; edges &= edges - 1) {
      filterEdge(header, column, Integer.numberOfTrailingZeros(edges));
    }
  }

  private boolean isFiltered(SliceHeader header, int address, int neighbour) {
    return header.disableDeblockingIdc == 2
        ? macroblocks.slice[neighbour] == macroblocks.slice[address]
        : macroblocks.isPresent(neighbour);
  }

  /** Stores an edge's strengths, and returns its bit unless they are all zero. */
  private int keep(int edge, int value) {
    strengths[edge] = value;
    return ((value | -value) >>> 31) << edge;
  }

  /** Blocks are {@code across} apart at right angles to the edge: 1 or 4. */
  private int outerStrengths(int address, int neighbour, int across) {
    int both = macroblocks.flags[address] | macroblocks.flags[neighbour];
    if ((both & Mb.INTRA) != 0) {
      return EdgeFilter.STRONGEST;
    }
    int coded = macroblocks.coded[address] | macroblocks.coded[neighbour] >> (3 * across);
    int p = 16 * neighbour + 3 * across;
    return BoundaryStrength.ofEdge(motion, p, 16 * address, 5 - across, coded, run(both, across));
  }

  private int innerEdges(int address, int flags) {
    int candidates = (flags & Mb.TRANSFORM_8X8) != 0 ? 0x44 : 0xee;
    int coded = macroblocks.coded[address];
    int edges = 0;
    for (; candidates != 0; candidates &= candidates - 1) {
      int edge = Integer.numberOfTrailingZeros(candidates);
      int value = INTRA_INSIDE;
      if ((flags & Mb.INTRA) == 0) {
        int across = edge < FIRST_HORIZONTAL ? 1 : 4;
        int offset = (edge & 3) * across;
        int middle = edge < FIRST_HORIZONTAL ? Mb.SPLIT_COLUMNS : Mb.SPLIT_ROWS;
        boolean mayMove = (flags & ((edge & 1) == 0 ? middle : Mb.SUB_SPLIT)) != 0;
        int q = 16 * address + offset;
        int around = (coded | coded << across) >> offset;
        int run = mayMove ? run(flags, across) : 0;
        value = BoundaryStrength.ofEdge(motion, q - across, q, 5 - across, around, run);
      }
      edges |= keep(edge, value);
    }
    return edges;
  }

  private static int run(int flags, int across) {
    int splitAlong = across == 1 ? Mb.SPLIT_ROWS : Mb.SPLIT_COLUMNS;
    return (flags & Mb.SUB_SPLIT) != 0 ? 1 : (flags & splitAlong) != 0 ? 2 : 4;
  }

  private void filterEdge(SliceHeader header, int column, int edge) {
    boolean vertical = edge < FIRST_HORIZONTAL;
    int address = row * macroblocks.columns + column;
    int other = (edge & 3) != 0 ? address : address - (vertical ? 1 : macroblocks.columns);
    int ownQp = macroblocks.qp[address];
    int otherQp = macroblocks.qp[other];
    Samples samples = picture.frame.samples;
    int qp = (ownQp + otherQp + 1) >> 1;
    int indexA = Math.min(51, qp + header.alphaOffset);
    int indexB = Math.min(51, qp + header.betaOffset);
    if (Math.min(indexA, indexB) >= FIRST_ACTIVE_INDEX) {
      int stride = samples.lumaStride;
      int at = samples.lumaAt(column, row) + 4 * (edge & 3) * (vertical ? 1 : stride);
      filter.luma(samples.luma, at, stride, vertical, strengths[edge], indexA, indexB);
    }
    if ((edge & 1) != 0 || picture.monochrome) {
      return;
    }
    Parameters parameters = header.parameters;
    int stride = samples.chromaStride;
    int at = samples.chromaAt(column, row) + 2 * (edge & 3) * (vertical ? 1 : stride);
    int component = 0;
    do {
      qp =
          (parameters.chromaQp(component, ownQp) + parameters.chromaQp(component, otherQp) + 1)
              >> 1;
      indexA = Math.min(51, qp + header.alphaOffset);
      indexB = Math.min(51, qp + header.betaOffset);
      if (Math.min(indexA, indexB) >= FIRST_ACTIVE_INDEX) {
        byte[] plane = component == 0 ? samples.cb : samples.cr;
        filter.chroma(plane, at, stride, vertical, strengths[edge], indexA, indexB);
      }
    } while (++component < 2);
  }
}
