package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.BlockPredictor;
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

  private final BlockPredictor block = new BlockPredictor();
  private int x;
  private int y;

  void predict(CodedPicture picture, Slice slice, int column, int row) {
    int address = row * picture.macroblocks.columns + column;
    int flags = picture.macroblocks.flags[address];
    int width = (flags & Mb.SPLIT_COLUMNS) != 0 ? 8 : 16;
    int height = (flags & Mb.SPLIT_ROWS) != 0 ? 8 : 16;
    int quadrant = 0;
    do {
      boolean split = (flags >> (Mb.SUB_SPLIT_SHIFT + quadrant) & 1) != 0;
      block.begin(split ? 4 : width, split ? 4 : height);
      int part = split ? 3 : 0;
      do {
        int position = Motion.firstBlockOf(quadrant) + (part & 1) + 2 * (part & 2);
        x = 16 * column + 4 * (position & 3);
        y = 16 * row + (position & 12);
        predictPartition(picture, slice, address, position);
      } while (--part >= 0);
      quadrant += width == 8 ? 1 : 2;
    } while (quadrant < (height == 8 ? 4 : 2));
  }

  private void predictPartition(CodedPicture picture, Slice slice, int address, int position) {
    Motion motion = picture.frame.motion;
    int quadrant = Motion.quadrantOf(position);
    int index0 = motion.index(0, address, quadrant);
    int index1 = motion.index(1, address, quadrant);
    int firstList = index0 >>> 31;
    int list = firstList;
    do {
      Samples reference = picture.references.get(motion.slot(list, address, quadrant)).samples;
      interpolate(reference, motion.vectors[list][16 * address + position], list - firstList);
    } while (++list == 1 && index1 >= 0);
    WeightTable table = slice.header.weights;
    if (table != null) {
      weighExplicitly(table, index0, index1);
    } else if ((index0 | index1) >= 0) {
      weighImplicitly(slice.implicitWeight(index0, index1));
    }
    Samples samples = picture.frame.samples;
    block.store(
        0, samples.luma, samples.lumaOrigin + y * samples.lumaStride + x, samples.lumaStride);
    if (!picture.monochrome) {
      int at = samples.chromaOrigin + (y >> 1) * samples.chromaStride + (x >> 1);
      block.store(1, samples.cb, at, samples.chromaStride);
      block.store(2, samples.cr, at, samples.chromaStride);
    }
  }

  private void interpolate(Samples reference, int vector, int buffer) {
    int dx = Motion.x(vector);
    int dy = Motion.y(vector);
    int left = clamp(x + (dx >> 2), reference.width);
    int top = clamp(y + (dy >> 2), reference.height);
    int stride = reference.lumaStride;
    int at = reference.lumaOrigin + top * stride + left;
    block.luma(buffer, reference.luma, at, stride, (dy & 3) << 2 | (dx & 3));
    stride = reference.chromaStride;
    at = reference.chromaOrigin + (top >> 1) * stride + (left >> 1);
    block.chroma(buffer, reference.cb, reference.cr, at, stride, (dy & 7) << 3 | (dx & 7));
  }

  private static int clamp(int position, int size) {
    return Math.max(-OUTSIDE_BEFORE, Math.min(size + OUTSIDE_AFTER, position));
  }

  private void weighImplicitly(int weight1) {
    if (weight1 == 32) {
      block.average();
      return;
    }
    for (int plane = 0; plane < 3; plane++) {
      block.blend(plane, 64 - weight1, weight1, 6, 0);
    }
  }

  private void weighExplicitly(WeightTable table, int index0, int index1) {
    for (int plane = 0; plane < 3; plane++) {
      int shift = table.log2Denominator(plane);
      int list = index0 >= 0 ? 0 : 1;
      int weight = table.weight(list, list == 0 ? index0 : index1, plane);
      int offset = table.offset(list, list == 0 ? index0 : index1, plane);
      int weight1 = 0;
      if ((index0 | index1) >= 0) {
        weight1 = table.weight(1, index1, plane);
        offset = (offset + table.offset(1, index1, plane) + 1) >> 1;
        shift++;
      }
      if (weight != 1 << shift || weight1 != 0 || offset != 0) {
        block.blend(plane, weight, weight1, shift, offset);
      }
    }
  }
}
