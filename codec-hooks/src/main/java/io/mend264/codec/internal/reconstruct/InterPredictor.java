package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.InterKernel;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.dsp.Weights;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.WeightTable;

/** Inter prediction of a macroblock's samples (8.4.2). */
final class InterPredictor {
  /** A block further outside the picture than this reads the same samples as it does here. */
  private static final int OUTSIDE_BEFORE = 24;

  private static final int OUTSIDE_AFTER = 4;

  private final InterKernel kernel;
  private final FieldBorders borders = new FieldBorders();

  /** The partition's position in its frame or field, and its height. */
  private int x;

  private int y;
  private int height;

  InterPredictor(InterKernel kernel) {
    this.kernel = kernel;
  }

  /**
   * Predicts a macroblock.
   *
   * @param parity that of a field macroblock in an MBAFF frame, and otherwise {@link Samples#FRAME}
   * @param top its first line, counted in its field if it has one
   */
  void predict(CodedPicture picture, Slice slice, int address, int parity, int left, int top) {
    Samples target = picture.frame.field(parity).samples;
    int flags = picture.macroblocks.flags[address];
    int fullWidth = (flags & Mb.SPLIT_COLUMNS) != 0 ? 8 : 16;
    int fullHeight = (flags & Mb.SPLIT_ROWS) != 0 ? 8 : 16;
    int quadrant = 0;
    do {
      boolean split = (flags >> (Mb.SUB_SPLIT_SHIFT + quadrant) & 1) != 0;
      height = split ? 4 : fullHeight;
      kernel.begin(split ? 4 : fullWidth, height, (height * target.chromaHeight) >> 4);
      int part = split ? 3 : 0;
      do {
        int position = Motion.firstBlockOf(quadrant) + (part & 1) + 2 * (part & 2);
        x = left + 4 * (position & 3);
        y = top + (position & 12);
        predictPartition(picture, slice, parity, target, 16 * address + position);
      } while (--part >= 0);
      quadrant += fullWidth == 8 ? 1 : 2;
    } while (quadrant < (fullHeight == 8 ? 4 : 2));
  }

  private void predictPartition(
      CodedPicture picture, Slice slice, int parity, Samples target, int block) {
    Motion motion = picture.frame.motion;
    int quadrant = Motion.quadrantOf(block);
    int index0 = motion.index(0, block >> 4, quadrant);
    int index1 = motion.index(1, block >> 4, quadrant);
    boolean subsampled = target.chromaWidth == 8 && !picture.monochrome;
    int firstList = index0 >>> 31;
    // In 4:4:4, each plane takes luma's way; otherwise chroma goes along with luma.
    for (int full = 0; full < (target.chromaWidth == 16 ? 3 : 1); full++) {
      int list = firstList;
      do {
        Samples reference = picture.reference(motion.slot(list, block >> 4, quadrant)).samples;
        int vector = motion.vectors[list][block];
        interpolateFull(reference, full, vector, list - firstList);
        if (subsampled) {
          interpolateChroma(reference, target.parity, vector, list - firstList);
        }
      } while (++list == 1 && index1 >= 0);
      Surface surface = target.planes[full];
      Weights weights = weights(slice, parity, index0, index1, full, surface);
      kernel.storeLuma(surface, surface.at(x, y), weights);
      if (subsampled) {
        Surface cb = target.planes[1];
        boolean alike = slice.header.weights == null;
        kernel.storeChroma(
            cb,
            target.planes[2],
            cb.at(x >> 1, (y * target.chromaHeight) >> 4),
            alike ? weights : weights(slice, parity, index0, index1, 1, cb),
            alike ? weights : weights(slice, parity, index0, index1, 2, cb));
      }
    }
  }

  private void interpolateFull(Samples reference, int plane, int vector, int buffer) {
    int left = clamp(x + (Motion.x(vector) >> 2), reference.width);
    int top = clamp(y + (Motion.y(vector) >> 2), reference.height);
    Surface source = reference.planes[plane];
    int at = source.at(left, top);
    if (reference.parity != Samples.FRAME && (top < 2 || top + height + 3 > reference.height)) {
      source = borders.copy(source, 0, left, top, height);
      at = source.origin;
    }
    kernel.luma(buffer, source, at, (Motion.y(vector) & 3) << 2 | (vector & 3));
  }

  private void interpolateChroma(Samples reference, int parity, int vector, int buffer) {
    int left = clamp(x + (Motion.x(vector) >> 2), reference.width) >> 1;
    int shift = reference.chromaHeight == 8 ? 1 : 0;
    // In 4:2:0, the chroma of the two fields lies a quarter of a line apart (table 8-9).
    int dy = Motion.y(vector) + 2 * shift * (parity - reference.parity);
    int top = clamp(y + (dy >> 2), reference.height) >> shift;
    Surface cb = reference.planes[1];
    Surface cr = reference.planes[2];
    int at = cb.at(left, top);
    if (parity != Samples.FRAME && (top < 0 || top + (height >> shift) >= cb.height)) {
      cb = borders.copy(cb, 1, left, top, height >> shift);
      cr = borders.copy(cr, 2, left, top, height >> shift);
      at = cb.origin;
    }
    kernel.chroma(buffer, cb, cr, at, (dy << (1 - shift) & 7) << 3 | (vector & 7));
  }

  private static int clamp(int position, int size) {
    return Math.max(-OUTSIDE_BEFORE, Math.min(size + OUTSIDE_AFTER, position));
  }

  private static Weights weights(
      Slice slice, int parity, int index0, int index1, int plane, Surface surface) {
    WeightTable table = slice.header.weights;
    if (table != null) {
      // The two fields of a frame share its weights.
      int shift = parity == Samples.FRAME ? 0 : 1;
      return explicit(table, plane, index0 >> shift, index1 >> shift, surface.depth - 8);
    }
    return (index0 | index1) < 0
        ? Weights.FIRST
        : Weights.implicit(slice.lists(parity).implicitWeight(index0, index1));
  }

  private static Weights explicit(
      WeightTable table, int plane, int index0, int index1, int extraBits) {
    int shift = table.log2Denominator(plane);
    int list = index0 >= 0 ? 0 : 1;
    int weight = table.weight(list, list == 0 ? index0 : index1, plane);
    int offset = table.offset(list, list == 0 ? index0 : index1, plane) << extraBits;
    if ((index0 | index1) < 0) {
      return weight == 1 << shift && offset == 0
          ? Weights.FIRST
          : new Weights(weight, 0, shift, offset);
    }
    int both = (offset + (table.offset(1, index1, plane) << extraBits) + 1) >> 1;
    return new Weights(weight, table.weight(1, index1, plane), shift + 1, both);
  }
}
