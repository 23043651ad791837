package io.mend264.codec.internal.dsp;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;

/** The part of {@link VectorEdgeKernel} that reads and writes planes of shorts. */
final class VectorShortEdgeKernel extends VectorEdgeKernel {
  private static final VectorMask<Short> SECOND_HALF = VectorMask.fromLong(ROW, 0xff00);

  @Override
  public void luma(Surface plane, int at, boolean vertical, int strengths, int indexA, int indexB) {
    short[] s = plane.shorts;
    int stride = plane.stride;
    boolean strong = strengths == STRONGEST;
    prepare(plane, strengths, indexA, indexB);
    if (!vertical && !strong) {
      normalLuma(s, at, stride);
      return;
    }
    if (!vertical) {
      copyRows(s, at - 4 * stride, stride, lines, 0, 16, 8);
      strong(true);
      copyRows(lines, 16, 16, s, at - 3 * stride, stride, 6);
      return;
    }
    for (int lane = 0; lane < 16; lane += 8) {
      fetchColumns(s, at + lane * stride - 4, stride, lane);
      fetchColumns(s, at + lane * stride, stride, Q0 + lane);
    }
    if (strong) {
      strong(true);
    } else {
      normalLuma(lines, Q0, 16);
    }
    int reach = strong ? 3 : 2;
    for (int column = -reach; column < reach; column += 2) {
      storeColumns(s, at + column, stride, Q0 + 16 * column);
      storeColumns(s, at + 8 * stride + column, stride, Q0 + 16 * column + 8);
    }
  }

  @Override
  public void chroma(
      Surface cb, Surface cr, int at, boolean vertical, int strengths, int indexA, int indexB) {
    int stride = cb.stride;
    prepare(cb, strengths, indexA, indexB);
    if (vertical) {
      fetchColumns(cb.shorts, at - 2, stride, Q0 - 32);
      fetchColumns(cr.shorts, at - 2, stride, Q0 - 24);
    } else {
      joinRows(cb.shorts, cr.shorts, at - 2 * stride, stride);
    }
    if (strengths == STRONGEST) {
      strong(false);
    } else {
      normalChroma();
    }
    if (vertical) {
      storeColumns(cb.shorts, at - 1, stride, Q0 - 16);
      storeColumns(cr.shorts, at - 1, stride, Q0 - 8);
    } else {
      splitRow(Q0 - 16, cb.shorts, cr.shorts, at - stride);
      splitRow(Q0, cb.shorts, cr.shorts, at);
    }
  }

  private static void copyRows(
      short[] from, int at, int step, short[] to, int toAt, int toStep, int rows) {
    for (int row = 0; row != rows; row++) {
      ShortVector.fromArray(ROW, from, at + row * step).intoArray(to, toAt + row * toStep);
    }
  }

  /** Fetches the rows p1 to q1 of chroma, Cb's beside Cr's. */
  private void joinRows(short[] cb, short[] cr, int at, int stride) {
    for (int row = 0, p = at; row < 4; row++, p += stride) {
      ShortVector.fromArray(ROW, cb, p)
          .blend(ShortVector.fromArray(ROW, cr, p - 8), SECOND_HALF)
          .intoArray(lines, Q0 - 32 + 16 * row);
    }
  }

  /** Stores such a row, together with neighbouring samples that no other thread is writing. */
  private void splitRow(int from, short[] cb, short[] cr, int at) {
    ShortVector row = ShortVector.fromArray(ROW, lines, from);
    row.blend(ShortVector.fromArray(ROW, cb, at), SECOND_HALF).intoArray(cb, at);
    ShortVector.fromArray(ROW, cr, at - 8).blend(row, SECOND_HALF).intoArray(cr, at - 8);
  }

  private void fetchColumns(short[] s, int at, int stride, int to) {
    short[] rows = lines;
    for (int i = to, p = at; i != to + 8; i++, p += stride) {
      short first = s[p];
      short last = s[p + 3];
      rows[i] = first;
      rows[i + 48] = last;
      rows[i + 16] = s[p + 1];
      rows[i + 32] = s[p + 2];
    }
  }

  private void storeColumns(short[] s, int at, int stride, int from) {
    short[] rows = lines;
    for (int line = 0; line < 8; line++) {
      s[at + line * stride] = rows[from + line];
      s[at + line * stride + 1] = rows[from + line + 16];
    }
  }
}
