package io.mend264.codec.internal.dsp;

import static jdk.incubator.vector.VectorOperators.B2S;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2B;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/** The part of {@link VectorEdgeKernel} that reads and writes planes of bytes. */
final class VectorByteEdgeKernel extends VectorEdgeKernel {
  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_128;
  private static final VectorSpecies<Integer> PAIRS = IntVector.SPECIES_256;

  /** Four samples of each line across a vertical edge: the even lines, then the odd ones; twice. */
  private final int[] words = new int[32];

  /** The rows p1 to q1 of a horizontal chroma edge, Cb's beside Cr's. */
  private final byte[] joined = new byte[64];

  @Override
  public void luma(Surface plane, int at, boolean vertical, int strengths, int indexA, int indexB) {
    byte[] s = plane.bytes;
    int stride = plane.stride;
    boolean strong = strengths == STRONGEST;
    prepare(plane, strengths, indexA, indexB);
    if (vertical) {
      gatherEight(s, at - 4, stride);
      spreadColumns(0, 0);
      spreadColumns(16, Q0);
    } else {
      int reach = strong ? 4 : 3;
      widen(s, at - reach * stride, stride, Q0 - 16 * reach, Q0 + 16 * reach);
    }
    if (strong) {
      strong(true);
    } else {
      normalLuma(lines, Q0, 16);
    }
    if (!vertical) {
      int reach = strong ? 3 : 2;
      narrow(s, at - reach * stride, stride, Q0 - 16 * reach, Q0 + 16 * reach);
    } else if (strong) {
      storeColumns(s, s, at - 4, 8 * stride, stride, 0);
      storeColumns(s, s, at, 8 * stride, stride, Q0);
    } else {
      storeColumns(s, s, at - 2, 8 * stride, stride, Q0 - 32);
    }
  }

  @Override
  public void chroma(
      Surface cb, Surface cr, int at, boolean vertical, int strengths, int indexA, int indexB) {
    int stride = cb.stride;
    prepare(cb, strengths, indexA, indexB);
    if (vertical) {
      gatherFour(cb.bytes, at - 2, stride, 0);
      gatherFour(cr.bytes, at - 2, stride, 4);
      spreadColumns(0, Q0 - 32);
    } else {
      joinRows(cb.bytes, cr.bytes, at - 2 * stride, stride);
      widen(joined, 0, 16, Q0 - 32, Q0 + 32);
    }
    if (strengths == STRONGEST) {
      strong(false);
    } else {
      normalChroma();
    }
    if (vertical) {
      storeColumns(cb.bytes, cr.bytes, at - 2, 0, stride, Q0 - 32);
    } else {
      narrow(joined, 0, 16, Q0 - 16, Q0 + 16);
      Lanes.store8(cb.bytes, at - stride, Lanes.load8(joined, 0));
      Lanes.store8(cr.bytes, at - stride, Lanes.load8(joined, 8));
      Lanes.store8(cb.bytes, at, Lanes.load8(joined, 16));
      Lanes.store8(cr.bytes, at, Lanes.load8(joined, 24));
    }
  }

  private void joinRows(byte[] cb, byte[] cr, int at, int stride) {
    for (int row = 0; row < 4; row++) {
      Lanes.store8(joined, 16 * row, Lanes.load8(cb, at + row * stride));
      Lanes.store8(joined, 16 * row + 8, Lanes.load8(cr, at + row * stride));
    }
  }

  private void widen(byte[] s, int at, int stride, int from, int to) {
    for (int i = from, p = at; i != to; i += 32, p += 2 * stride) {
      ShortVector upper = (ShortVector) ByteVector.fromArray(BYTES, s, p).convertShape(B2S, ROW, 0);
      ShortVector lower =
          (ShortVector) ByteVector.fromArray(BYTES, s, p + stride).convertShape(B2S, ROW, 0);
      upper.and((short) 0xff).intoArray(lines, i);
      lower.and((short) 0xff).intoArray(lines, i + 16);
    }
  }

  private void narrow(byte[] s, int at, int stride, int from, int to) {
    for (int i = from, p = at; i != to; i += 16, p += stride) {
      ((ByteVector) ShortVector.fromArray(ROW, lines, i).convertShape(S2B, BYTES, 0))
          .intoArray(s, p);
    }
  }

  /** These are spelt out because the JIT's three versions of a loop cost more than so few turns. */
  private void gatherEight(byte[] s, int at, int stride) {
    int[] w = words;
    gatherEight(s, at + 14 * stride, stride, w, 7);
    gatherEight(s, at + 12 * stride, stride, w, 6);
    gatherEight(s, at + 10 * stride, stride, w, 5);
    gatherEight(s, at + 8 * stride, stride, w, 4);
    gatherEight(s, at + 6 * stride, stride, w, 3);
    gatherEight(s, at + 4 * stride, stride, w, 2);
    gatherEight(s, at + 2 * stride, stride, w, 1);
    gatherEight(s, at, stride, w, 0);
  }

  private static void gatherEight(byte[] s, int at, int stride, int[] w, int i) {
    long odd = Lanes.load8(s, at + stride);
    w[24 + i] = (int) (odd >> 32);
    w[8 + i] = (int) odd;
    long even = Lanes.load8(s, at);
    w[i] = (int) even;
    w[16 + i] = (int) (even >> 32);
  }

  private void gatherFour(byte[] s, int at, int stride, int to) {
    int[] w = words;
    w[to + 11] = Lanes.load4(s, at + 7 * stride);
    w[to] = Lanes.load4(s, at);
    w[to + 8] = Lanes.load4(s, at + stride);
    w[to + 1] = Lanes.load4(s, at + 2 * stride);
    w[to + 9] = Lanes.load4(s, at + 3 * stride);
    w[to + 2] = Lanes.load4(s, at + 4 * stride);
    w[to + 10] = Lanes.load4(s, at + 5 * stride);
    w[to + 3] = Lanes.load4(s, at + 6 * stride);
  }

  private void scatterFour(byte[] s, int at, int stride, int from) {
    int[] w = words;
    Lanes.store4(s, at + 7 * stride, w[from + 11]);
    Lanes.store4(s, at, w[from]);
    Lanes.store4(s, at + stride, w[from + 8]);
    Lanes.store4(s, at + 2 * stride, w[from + 1]);
    Lanes.store4(s, at + 3 * stride, w[from + 9]);
    Lanes.store4(s, at + 4 * stride, w[from + 2]);
    Lanes.store4(s, at + 5 * stride, w[from + 10]);
    Lanes.store4(s, at + 6 * stride, w[from + 3]);
  }

  /** Turns four columns of {@link #words} into rows. */
  private void spreadColumns(int from, int to) {
    IntVector even = IntVector.fromArray(PAIRS, words, from);
    IntVector odd = IntVector.fromArray(PAIRS, words, from + 8);
    ShortVector first = even.and(0xffff).or(odd.lanewise(LSHL, 16)).reinterpretAsShorts();
    ShortVector second = even.lanewise(LSHR, 16).or(odd.and(0xffff0000)).reinterpretAsShorts();
    first.and((short) 0xff).intoArray(lines, to);
    first.lanewise(LSHR, 8).intoArray(lines, to + 16);
    second.and((short) 0xff).intoArray(lines, to + 32);
    second.lanewise(LSHR, 8).intoArray(lines, to + 48);
  }

  private void storeColumns(byte[] upper, byte[] lower, int at, int further, int stride, int from) {
    int[] w = words;
    IntVector first =
        ShortVector.fromArray(ROW, lines, from + 16)
            .lanewise(LSHL, 8)
            .or(ShortVector.fromArray(ROW, lines, from))
            .reinterpretAsInts();
    IntVector second =
        ShortVector.fromArray(ROW, lines, from + 48)
            .lanewise(LSHL, 8)
            .or(ShortVector.fromArray(ROW, lines, from + 32))
            .reinterpretAsInts();
    first.and(0xffff).or(second.lanewise(LSHL, 16)).intoArray(w, 0);
    first.lanewise(LSHR, 16).or(second.and(0xffff0000)).intoArray(w, 8);
    scatterFour(upper, at, stride, 0);
    scatterFour(lower, at + further, stride, 4);
  }
}
