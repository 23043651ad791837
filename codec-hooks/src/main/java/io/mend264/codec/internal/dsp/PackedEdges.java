package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.EdgeTables.ALPHA;
import static io.mend264.codec.internal.dsp.EdgeTables.BETA;
import static io.mend264.codec.internal.dsp.EdgeTables.CLIPPING;
import static io.mend264.codec.internal.dsp.Lanes.LOW;
import static io.mend264.codec.internal.dsp.Lanes.SIGNS;
import static io.mend264.codec.internal.dsp.Lanes.WORDS;
import static io.mend264.codec.internal.dsp.Lanes.mask;

/**
 * The deblocking filter for bytes, four lines at a time and without a branch for each line: a line
 * that must not change gets a clipping bound of zero. A difference of lanes may borrow from the
 * lane above, which adding a bias undoes. A condition is bit 15 of its lane.
 */
final class PackedEdges implements EdgeKernel {
  private static final long BYTE_BIAS = 256 * WORDS;

  private final EdgeLines v = new EdgeLines();

  @Override
  public void luma(Surface plane, int at, boolean vertical, int strengths, int indexA, int indexB) {
    byte[] s = plane.bytes;
    int stride = plane.stride;
    long alpha = limit(ALPHA[indexA]);
    long beta = limit(BETA[indexB]);
    int step = vertical ? 4 * stride : 4;
    int quarter = at;
    for (int rest = strengths; rest != 0; rest >>>= 8, quarter += step) {
      int strength = rest & 7;
      if (strength == 0) {
        continue;
      }
      if (vertical) {
        v.loadColumns(s, quarter, stride);
      } else {
        v.loadInnerRows(s, quarter, stride);
        v.p2 = EdgeLines.loadRow(s, quarter - 3 * stride);
        v.q2 = EdgeLines.loadRow(s, quarter + 2 * stride);
      }
      long active = active(alpha, beta);
      if (strength == 4) {
        strongLuma(s, quarter, stride, vertical, active, limit((ALPHA[indexA] >> 2) + 2), beta);
        continue;
      }
      normalLuma(active, beta, (CLIPPING[indexA] >> (8 * strength) & 0xff) * WORDS);
      if (vertical) {
        v.storeInnerColumns(s, quarter, stride);
      } else {
        v.storeInnerRows(s, quarter, stride);
      }
    }
  }

  @Override
  public void chroma(
      Surface cb, Surface cr, int at, boolean vertical, int strengths, int indexA, int indexB) {
    chroma(cb, at, vertical, strengths, indexA, indexB);
    if (cr != cb) {
      chroma(cr, at, vertical, strengths, indexA, indexB);
    }
  }

  private void chroma(
      Surface plane, int at, boolean vertical, int strengths, int indexA, int indexB) {
    byte[] s = plane.bytes;
    int stride = plane.stride;
    long alpha = limit(ALPHA[indexA]);
    long beta = limit(BETA[indexB]);
    int bounds = CLIPPING[indexA] + 0x01010100;
    int step = vertical ? 4 * stride : 4;
    int half = at;
    for (int rest = strengths; rest != 0; rest >>>= 16, half += step) {
      if ((rest & 0xffff) == 0) {
        continue;
      }
      if (vertical) {
        v.loadInnerColumns(s, half, stride);
      } else {
        v.loadInnerRows(s, half, stride);
      }
      long active = mask(active(alpha, beta));
      if (strengths == STRONGEST) {
        long p0 = select(active, weak(v.p1, v.p0, v.q1), v.p0);
        v.q0 = select(active, weak(v.q1, v.q0, v.p1), v.q0);
        v.p0 = p0;
      } else {
        long pair = (bounds >> (8 * (rest & 3)) & 0xff) | (bounds >> (rest >> 5 & 24) & 0xff) << 16;
        moveInnerSamples((pair | pair << 32) & active);
      }
      if (vertical) {
        v.storeInnerColumns(s, half, stride);
      } else {
        v.storeInnerRows(s, half, stride);
      }
    }
  }

  private long active(long alpha, long beta) {
    return near(v.p0, v.q0, alpha) & near(v.p1, v.p0, beta) & near(v.q1, v.q0, beta) & SIGNS;
  }

  private void normalLuma(long active, long beta, long tc0) {
    long flatP = near(v.p2, v.p0, beta) & active;
    long flatQ = near(v.q2, v.q0, beta) & active;
    long mean = (v.p0 + v.q0 + WORDS) >>> 1 & LOW;
    long p1 = v.p1 + clamp(((v.p2 + mean) >>> 1 & LOW) - v.p1, tc0 & mask(flatP));
    long q1 = v.q1 + clamp(((v.q2 + mean) >>> 1 & LOW) - v.q1, tc0 & mask(flatQ));
    moveInnerSamples((tc0 & mask(active)) + (flatP >>> 15) + (flatQ >>> 15));
    v.p1 = p1;
    v.q1 = q1;
  }

  private void moveInnerSamples(long tc) {
    long biased = (4 * (v.q0 - v.p0) + v.p1 - v.q1 + 8 * BYTE_BIAS + 4 * WORDS) >>> 3;
    long delta = clamp((biased & (0x1ff * WORDS)) - BYTE_BIAS, tc);
    v.p0 = Lanes.clipBiased(v.p0 + BYTE_BIAS + delta);
    v.q0 = Lanes.clipBiased(v.q0 + BYTE_BIAS - delta);
  }

  private void strongLuma(
      byte[] s, int at, int stride, boolean vertical, long active, long small, long beta) {
    if (!vertical) {
      v.p3 = EdgeLines.loadRow(s, at - 4 * stride);
      v.q3 = EdgeLines.loadRow(s, at + 3 * stride);
    }
    long smooth = active & near(v.p0, v.q0, small);
    long flatP = mask(smooth & near(v.p2, v.p0, beta));
    long flatQ = mask(smooth & near(v.q2, v.q0, beta));
    long sumP = v.p1 + v.p0 + v.q0 + 2 * WORDS;
    long sumQ = v.q1 + v.q0 + v.p0 + 2 * WORDS;
    long p0 = select(mask(active), weak(v.p1, v.p0, v.q1), v.p0);
    long q0 = select(mask(active), weak(v.q1, v.q0, v.p1), v.q0);
    v.p0 = select(flatP, (v.p2 + 2 * sumP + v.q1) >>> 3, p0);
    v.q0 = select(flatQ, (v.q2 + 2 * sumQ + v.p1) >>> 3, q0);
    v.p1 = select(flatP, (v.p2 + sumP) >>> 2, v.p1);
    v.q1 = select(flatQ, (v.q2 + sumQ) >>> 2, v.q1);
    v.p2 = select(flatP, (2 * v.p3 + 3 * v.p2 + sumP + 2 * WORDS) >>> 3, v.p2);
    v.q2 = select(flatQ, (2 * v.q3 + 3 * v.q2 + sumQ + 2 * WORDS) >>> 3, v.q2);
    if (vertical) {
      v.storeColumns(s, at, stride);
    } else {
      v.storeInnerRows(s, at, stride);
      EdgeLines.storeRow(s, at - 3 * stride, v.p2);
      EdgeLines.storeRow(s, at + 2 * stride, v.q2);
    }
  }

  private static long weak(long outer, long inner, long opposite) {
    return (2 * outer + inner + opposite + 2 * WORDS) >>> 2;
  }

  /** Returns the form of a threshold that {@link #near} takes. */
  private static long limit(int threshold) {
    return (0x7fff + threshold) * WORDS;
  }

  /** Sets the condition where {@code |a - b|} is below the threshold; other bits are arbitrary. */
  private static long near(long a, long b, long limit) {
    return (limit + (a - b)) & (limit - (a - b));
  }

  /** Takes the low byte of {@code chosen} where the mask is set. */
  private static long select(long mask, long chosen, long otherwise) {
    return otherwise ^ ((chosen ^ otherwise) & mask & LOW);
  }

  /** Limits a difference to the range from {@code -bound} to {@code bound}. */
  private static long clamp(long difference, long bound) {
    long aboveLower = difference + bound + SIGNS;
    long belowUpper = 2 * bound + SIGNS - (aboveLower & mask(aboveLower & SIGNS));
    return bound - (belowUpper & mask(belowUpper & SIGNS));
  }
}
