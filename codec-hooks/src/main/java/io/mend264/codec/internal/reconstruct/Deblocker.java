package io.mend264.codec.internal.reconstruct;

import static io.mend264.codec.internal.reconstruct.EdgePlanes.FIRST_HORIZONTAL;

import io.mend264.codec.internal.dsp.EdgeKernel;
import io.mend264.codec.internal.dsp.KernelChoice;
import io.mend264.codec.internal.dsp.Kernels;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.core.ChromaFormat;

/** The deblocking process (8.7). It never filters an edge of a lost macroblock. */
public final class Deblocker {
  /** How many lines at the bottom of a row the next row's filtering may still change. */
  private static final int UNSETTLED_LINES = 4;

  private static final int INTRA_INSIDE = 0x03030303;

  private final int[] strengths = new int[8];
  private final Neighbours at = new Neighbours();
  private final CodedPicture picture;
  private final Macroblocks macroblocks;
  private final BoundaryStrength boundary;
  private final EdgePlanes planes;

  /** The inner edges under the 8x8 transform, as bits. */
  private final int largeEdges;

  private int slice;
  private SliceHeader header;

  private Deblocker(CodedPicture picture) {
    this.picture = picture;
    header = picture.slices.get(0).header;
    macroblocks = picture.macroblocks;
    boundary = new BoundaryStrength(picture);
    FrameLayout layout = picture.frame.layout;
    planes =
        new EdgePlanes(
            Kernels.edges(layout.isWide(), KernelChoice.isVector(layout.depth())), macroblocks, at);
    largeEdges = picture.frame.samples.view.chroma() == ChromaFormat.YUV422 ? 0xe4 : 0x44;
  }

  /**
   * Filters a row. The rows above must be filtered, and the row below reconstructed. In an MBAFF
   * frame, a row of pairs is filtered with its lower row.
   */
  public static void filterRow(CodedPicture picture, int row) {
    boolean paired = picture.macroblocks.isPaired();
    if ((paired && (row & 1) == 0) || picture.slices.isEmpty()) {
      return;
    }
    Deblocker deblocker = new Deblocker(picture);
    int columns = picture.macroblocks.columns;
    for (int address = row * columns; address < (row + 1) * columns; address++) {
      if (paired) {
        deblocker.filterMacroblock(address - columns);
      }
      deblocker.filterMacroblock(address);
    }
  }

  /** Returns how many lines are final once the given number of rows has been filtered. */
  public static int settledLines(CodedPicture picture, int rows) {
    return 16 * rows - UNSETTLED_LINES * (picture.macroblocks.isPaired() ? 2 : 1);
  }

  private void filterMacroblock(int address) {
    int number = macroblocks.slice[address];
    if (number == Macroblocks.ABSENT) {
      return;
    }
    if (number != slice) {
      slice = number;
      header = picture.slices.get(number).header;
    }
    if (header.disableDeblockingIdc == 1) {
      return;
    }
    at.moveTo(
        macroblocks, address, header.disableDeblockingIdc == 2 ? number : Neighbours.ANY_SLICE);
    Samples samples = picture.frame.field(at.parity()).samples;
    int row = at.isField() ? at.row() >> 1 : at.row();
    boolean inField = samples.parity != Samples.FRAME;
    boundary.setField(inField);
    int edges = 0;
    if (at.isMixedLeft()) {
      planes.filterMixedLeft(header, samples, row);
    } else if (at.left() >= 0) {
      edges |= keep(0, outerStrengths(at.left(), 1, EdgeKernel.STRONGEST));
    }
    if (at.top() >= 0) {
      edges |= keep(FIRST_HORIZONTAL, topStrengths(at.top(), inField));
    }
    int flags = macroblocks.flags[address];
    if (((macroblocks.coded[address] & Mb.CODED_LUMA) | (flags & (Mb.STRONG_EDGES | Mb.SPLIT_BOTH)))
        != 0) {
      edges |= innerEdges(address, flags);
    }
    if (at.top() >= 0 && !at.isField() && macroblocks.inField[at.top()]) {
      planes.filter(header, samples, row, edges & 0x0f, strengths, at.top());
      filterBelowFields();
      edges &= 0xe0;
    }
    if (edges != 0) {
      planes.filter(header, samples, row, edges, strengths, at.top());
    }
  }

  /** A frame macroblock below a field pair has its top edge filtered in each field. */
  private void filterBelowFields() {
    for (int parity = 0; parity < 2; parity++) {
      int other = at.top() - (1 - parity) * macroblocks.columns;
      Samples field = picture.frame.field(parity).samples;
      planes.filter(
          header,
          field,
          at.row() >> 1,
          keep(FIRST_HORIZONTAL, topStrengths(other, true)),
          strengths,
          other);
    }
  }

  /** Stores an edge's strengths, and returns its bit unless they are all zero. */
  private int keep(int edge, int value) {
    strengths[edge] = value;
    return ((value | -value) >>> 31) << edge;
  }

  /** The lines of a field are too far apart for the strongest filter. */
  private int topStrengths(int neighbour, boolean inField) {
    int value = outerStrengths(neighbour, 4, inField ? INTRA_INSIDE : EdgeKernel.STRONGEST);
    if (macroblocks.inField[neighbour] == at.isField()) {
      return value;
    }
    // Between a frame and a field macroblock, the strength is at least 1.
    return value | (~(value >> 1) & 0x01010101);
  }

  /** Blocks are {@code across} apart at right angles to the edge: 1 or 4. */
  private int outerStrengths(int neighbour, int across, int ifIntra) {
    int address = at.address();
    int both = macroblocks.flags[address] | macroblocks.flags[neighbour];
    if ((both & Mb.STRONG_EDGES) != 0) {
      return ifIntra;
    }
    int coded = (int) (macroblocks.coded[address] | macroblocks.coded[neighbour] >> (3 * across));
    return boundary.ofEdge(
        16 * neighbour + 3 * across, 16 * address, 5 - across, coded, run(both, across));
  }

  private int innerEdges(int address, int flags) {
    int candidates = (flags & Mb.TRANSFORM_8X8) != 0 ? largeEdges : 0xee;
    int coded = (int) macroblocks.coded[address];
    int edges = 0;
    for (; candidates != 0; candidates &= candidates - 1) {
      int edge = Integer.numberOfTrailingZeros(candidates);
      int value = INTRA_INSIDE;
      if ((flags & Mb.STRONG_EDGES) == 0) {
        int across = edge < FIRST_HORIZONTAL ? 1 : 4;
        int offset = (edge & 3) * across;
        int middle = edge < FIRST_HORIZONTAL ? Mb.SPLIT_COLUMNS : Mb.SPLIT_ROWS;
        boolean mayMove = (flags & ((edge & 1) == 0 ? middle : Mb.SUB_SPLIT)) != 0;
        int q = 16 * address + offset;
        int around = (coded | coded << across) >> offset;
        value =
            boundary.ofEdge(q - across, q, 5 - across, around, mayMove ? run(flags, across) : 0);
      }
      edges |= keep(edge, value);
    }
    return edges;
  }

  private static int run(int flags, int across) {
    int splitAlong = across == 1 ? Mb.SPLIT_ROWS : Mb.SPLIT_COLUMNS;
    return (flags & Mb.SUB_SPLIT) != 0 ? 1 : (flags & splitAlong) != 0 ? 2 : 4;
  }
}
