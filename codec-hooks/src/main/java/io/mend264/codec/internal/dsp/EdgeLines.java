package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.Lanes.LOW;
import static io.mend264.codec.internal.dsp.Lanes.load4;
import static io.mend264.codec.internal.dsp.Lanes.load8;
import static io.mend264.codec.internal.dsp.Lanes.store4;
import static io.mend264.codec.internal.dsp.Lanes.store8;

/**
 * Four lines of samples across an edge, one line in each 16-bit lane, so that one filter serves
 * vertical and horizontal edges. The lanes hold lines 0, 2, 1 and 3, the order that is cheapest to
 * unpack. Positions are those of sample q0 in line 0.
 */
final class EdgeLines {
  private static final long EVEN_WORDS = 0x0000ffff0000ffffL;
  private static final long LOW_HALF = 0xffffffffL;

  long p3;
  long p2;
  long p1;
  long p0;
  long q0;
  long q1;
  long q2;
  long q3;

  /** Loads p3 to q3 of a vertical edge. */
  void loadColumns(byte[] s, int at, int stride) {
    long a = load8(s, at - 4);
    long b = load8(s, at - 4 + 2 * stride);
    long c = load8(s, at - 4 + stride);
    long d = load8(s, at - 4 + 3 * stride);
    long abEven = evenWords(a, b);
    long abOdd = oddWords(a, b);
    long cdEven = evenWords(c, d);
    long cdOdd = oddWords(c, d);
    long outerP = lowHalves(abEven, cdEven);
    long innerP = lowHalves(abOdd, cdOdd);
    long innerQ = highHalves(abEven, cdEven);
    long outerQ = highHalves(abOdd, cdOdd);
    p3 = outerP & LOW;
    p2 = outerP >>> 8 & LOW;
    p1 = innerP & LOW;
    p0 = innerP >>> 8 & LOW;
    q0 = innerQ & LOW;
    q1 = innerQ >>> 8 & LOW;
    q2 = outerQ & LOW;
    q3 = outerQ >>> 8 & LOW;
  }

  /** Stores p3 to q3 of a vertical edge. */
  void storeColumns(byte[] s, int at, int stride) {
    long outerP = p3 | p2 << 8;
    long innerP = p1 | p0 << 8;
    long innerQ = q0 | q1 << 8;
    long outerQ = q2 | q3 << 8;
    long abEven = lowHalves(outerP, innerQ);
    long abOdd = lowHalves(innerP, outerQ);
    long cdEven = highHalves(outerP, innerQ);
    long cdOdd = highHalves(innerP, outerQ);
    store8(s, at - 4, evenWords(abEven, abOdd));
    store8(s, at - 4 + 2 * stride, oddWords(abEven, abOdd));
    store8(s, at - 4 + stride, evenWords(cdEven, cdOdd));
    store8(s, at - 4 + 3 * stride, oddWords(cdEven, cdOdd));
  }

  /** Loads p1 to q1 of a vertical edge. */
  void loadInnerColumns(byte[] s, int at, int stride) {
    long ac = lowHalves(load4(s, at - 2), load4(s, at - 2 + stride));
    long bd = lowHalves(load4(s, at - 2 + 2 * stride), load4(s, at - 2 + 3 * stride));
    long innerP = evenWords(ac, bd);
    long innerQ = oddWords(ac, bd);
    p1 = innerP & LOW;
    p0 = innerP >>> 8 & LOW;
    q0 = innerQ & LOW;
    q1 = innerQ >>> 8 & LOW;
  }

  /** Stores p1 to q1 of a vertical edge. */
  void storeInnerColumns(byte[] s, int at, int stride) {
    long innerP = p1 | p0 << 8;
    long innerQ = q0 | q1 << 8;
    long ac = evenWords(innerP, innerQ);
    long bd = oddWords(innerP, innerQ);
    store4(s, at - 2, (int) ac);
    store4(s, at - 2 + stride, (int) (ac >>> 32));
    store4(s, at - 2 + 2 * stride, (int) bd);
    store4(s, at - 2 + 3 * stride, (int) (bd >>> 32));
  }

  /** Loads p1 to q1 of a horizontal edge. */
  void loadInnerRows(byte[] s, int at, int stride) {
    p1 = loadRow(s, at - 2 * stride);
    p0 = loadRow(s, at - stride);
    q0 = loadRow(s, at);
    q1 = loadRow(s, at + stride);
  }

  /** Stores p1 to q1 of a horizontal edge. */
  void storeInnerRows(byte[] s, int at, int stride) {
    storeRow(s, at - 2 * stride, p1);
    storeRow(s, at - stride, p0);
    storeRow(s, at, q0);
    storeRow(s, at + stride, q1);
  }

  static long loadRow(byte[] s, int at) {
    long samples = load4(s, at) & LOW_HALF;
    return (samples | samples << 24) & LOW;
  }

  static void storeRow(byte[] s, int at, long lanes) {
    store4(s, at, (int) (lanes | lanes >>> 24));
  }

  private static long evenWords(long a, long b) {
    return (a & EVEN_WORDS) | (b & EVEN_WORDS) << 16;
  }

  private static long oddWords(long a, long b) {
    return (a >>> 16 & EVEN_WORDS) | (b & ~EVEN_WORDS);
  }

  private static long lowHalves(long a, long b) {
    return (a & LOW_HALF) | b << 32;
  }

  private static long highHalves(long a, long b) {
    return a >>> 32 | (b & ~LOW_HALF);
  }
}
