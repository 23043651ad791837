package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.Interpolator;
import io.mend264.codec.internal.dsp.Lanes;
import io.mend264.codec.internal.dsp.Weighting;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.WeightTable;

/** Inter prediction of a macroblock's samples (8.4.2). */
final class InterPredictor {
  /** Where the strips start in a prediction: two of luma from 0, then Cb and Cr. */
  private static final int CB = 32;

  private static final int CR = 40;

  /** A block further outside the picture than this reads the same samples as it does here. */
  private static final int OUTSIDE_BEFORE = 24;

  private static final int OUTSIDE_AFTER = 4;

  private final Interpolator interpolator = new Interpolator();
  private final long[] first = new long[48];
  private final long[] second = new long[48];
  private int x;
  private int y;
  private int width;
  private int height;

  void predict(CodedPicture picture, Slice slice, int column, int row) {
    int address = row * picture.macroblocks.columns + column;
    int flags = picture.macroblocks.flags[address];
    int partitionWidth = (flags & Mb.SPLIT_COLUMNS) != 0 ? 8 : 16;
    int partitionHeight = (flags & Mb.SPLIT_ROWS) != 0 ? 8 : 16;
    int quadrant = 0;
    do {
      boolean split = (flags >> (Mb.SUB_SPLIT_SHIFT + quadrant) & 1) != 0;
      width = split ? 4 : partitionWidth;
      height = split ? 4 : partitionHeight;
      int part = split ? 3 : 0;
      do {
        int position = Motion.firstBlockOf(quadrant) + (part & 1) + 2 * (part & 2);
        x = 16 * column + 4 * (position & 3);
        y = 16 * row + (position & 12);
        predictPartition(picture, slice, address, position);
      } while (--part >= 0);
      quadrant += partitionWidth == 8 ? 1 : 2;
    } while (quadrant < (partitionHeight == 8 ? 4 : 2));
  }

  private void predictPartition(CodedPicture picture, Slice slice, int address, int position) {
    Motion motion = picture.frame.motion;
    int quadrant = Motion.quadrantOf(position);
    int index0 = motion.index(0, address, quadrant);
    int index1 = motion.index(1, address, quadrant);
    long[] target = first;
    for (int list = index0 >= 0 ? 0 : 1; list <= (index1 >= 0 ? 1 : 0); list++) {
      Samples reference = picture.references.get(motion.slot(list, address, quadrant)).samples;
      interpolate(reference, motion.vectors[list][16 * address + position], target);
      target = second;
    }
    WeightTable table = slice.header.weights;
    if (table != null) {
      weighExplicitly(table, index0, index1);
    } else if ((index0 | index1) >= 0) {
      weighImplicitly(slice.implicitWeight(index0, index1));
    }
    Samples samples = picture.frame.samples;
    int lumaAt = samples.lumaOrigin + y * samples.lumaStride + x;
    store(0, samples.luma, lumaAt, samples.lumaStride, width, height);
    if (!picture.monochrome) {
      int at = samples.chromaOrigin + (y >> 1) * samples.chromaStride + (x >> 1);
      store(CB, samples.cb, at, samples.chromaStride, width >> 1, height >> 1);
      store(CR, samples.cr, at, samples.chromaStride, width >> 1, height >> 1);
    }
  }

  private void interpolate(Samples reference, int vector, long[] out) {
    int dx = Motion.x(vector);
    int dy = Motion.y(vector);
    int left = clamp(x + (dx >> 2), reference.width);
    int top = clamp(y + (dy >> 2), reference.height);
    int stride = reference.lumaStride;
    int at = reference.lumaOrigin + top * stride + left;
    int fraction = (dy & 3) << 2 | (dx & 3);
    int strip = 0;
    do {
      interpolator.luma(reference.luma, at + strip, stride, fraction, height, out, 2 * strip);
      strip += 8;
    } while (strip < width);
    stride = reference.chromaStride;
    at = reference.chromaOrigin + (top >> 1) * stride + (left >> 1);
    fraction = (dy & 7) << 3 | (dx & 7);
    Interpolator.chroma(reference.cb, at, stride, fraction, height >> 1, out, CB);
    Interpolator.chroma(reference.cr, at, stride, fraction, height >> 1, out, CR);
  }

  private static int clamp(int position, int size) {
    return Math.max(-OUTSIDE_BEFORE, Math.min(size + OUTSIDE_AFTER, position));
  }

  private void weighImplicitly(int weight1) {
    int lumaRows = width > 8 ? 16 + height : height;
    int chromaRows = 8 + (height >> 1);
    if (weight1 == 32) {
      Weighting.average(first, second, 0, lumaRows);
      Weighting.average(first, second, CB, chromaRows);
    } else {
      Weighting.blend(first, second, 0, lumaRows, 64 - weight1, weight1, 6, 0);
      Weighting.blend(first, second, CB, chromaRows, 64 - weight1, weight1, 6, 0);
    }
  }

  private void weighExplicitly(WeightTable table, int index0, int index1) {
    for (int plane = 0; plane < 3; plane++) {
      int from = plane == 0 ? 0 : plane == 1 ? CB : CR;
      int rows = plane > 0 ? height >> 1 : width > 8 ? 16 + height : height;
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
        Weighting.blend(first, second, from, rows, weight, weight1, shift, offset);
      }
    }
  }

  private void store(int from, byte[] plane, int at, int stride, int columns, int rows) {
    long[] strips = first;
    for (int row = 0; row < rows; row++) {
      long samples = strips[from + row];
      int to = at + row * stride;
      if (columns >= 8) {
        Lanes.store8(plane, to, samples);
        if (columns == 16) {
          Lanes.store8(plane, to + 8, strips[from + 16 + row]);
        }
      } else if (columns == 4) {
        Lanes.store4(plane, to, (int) samples);
      } else {
        plane[to] = (byte) samples;
        plane[to + 1] = (byte) (samples >> 8);
      }
    }
  }
}
