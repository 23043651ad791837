package io.mend264.codec.internal.dsp;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The deblocking filter for up to 10 bits, with one line of an edge in each 16-bit lane. The
 * filters work on rows of shorts, p3 to q3, which subclasses fetch from the planes. A condition is
 * a lane with all bits set, which a negative difference gives when it is shifted.
 */
abstract class VectorEdgeKernel implements EdgeKernel {
  static final VectorSpecies<Short> ROW = ShortVector.SPECIES_256;

  /** The index of row q0 in {@link #lines}. */
  static final int Q0 = 64;

  /** By lane, the factor that moves its quarter's byte to the top: for luma, then for chroma. */
  private static final short[] TO_TOP = new short[32];

  /** By lane, all bits if its quarter is one of the last two; likewise. */
  private static final short[] IN_SECOND_HALF = new short[32];

  static {
    for (int lane = 0; lane < 32; lane++) {
      int quarter = (lane < 16 ? lane >> 2 : lane >> 1) & 3;
      TO_TOP[lane] = (short) (quarter % 2 == 0 ? 256 : 1);
      IN_SECOND_HALF[lane] = (short) -(quarter >> 1);
    }
  }

  /** The rows p3 to q3. */
  final short[] lines = new short[2 * Q0];

  /** For each quarter in a byte, tC0 plus 1, or 0 if it is not filtered. */
  private int bounds;

  private short alpha;
  private short beta;
  private short max;

  /** Sets the thresholds for the next edge. */
  final void prepare(Surface plane, int strengths, int indexA, int indexB) {
    int scale = plane.depth - 8;
    alpha = (short) (EdgeTables.ALPHA[indexA] << scale);
    beta = (short) (EdgeTables.BETA[indexB] << scale);
    max = (short) plane.max;
    bounds = lookUp((EdgeTables.CLIPPING[indexA] << scale) + 0x01010100, strengths);
  }

  private static int lookUp(int table, int strengths) {
    return (table >> (8 * strengths) & 0xff)
        | (table >> (strengths >> 5 & 24) & 0xff) << 8
        | (table >> (strengths >> 13 & 24) & 0xff) << 16
        | (table >> (strengths >> 21 & 24)) << 24;
  }

  /** Filters luma with strengths below 4; the rows are a step apart. */
  final void normalLuma(short[] s, int at, int step) {
    ShortVector p1 = ShortVector.fromArray(ROW, s, at - 2 * step);
    ShortVector p0 = ShortVector.fromArray(ROW, s, at - step);
    ShortVector q0 = ShortVector.fromArray(ROW, s, at);
    ShortVector q1 = ShortVector.fromArray(ROW, s, at + step);
    ShortVector p2 = ShortVector.fromArray(ROW, s, at - 3 * step);
    ShortVector q2 = ShortVector.fromArray(ROW, s, at + 2 * step);
    ShortVector zero = ShortVector.zero(ROW);
    ShortVector flat = ShortVector.broadcast(ROW, beta);
    ShortVector top = ShortVector.broadcast(ROW, max);
    ShortVector bound =
        ShortVector.fromArray(ROW, IN_SECOND_HALF, 0)
            .and((short) ((bounds >> 16) - bounds))
            .add((short) bounds)
            .mul(ShortVector.fromArray(ROW, TO_TOP, 0))
            .lanewise(LSHR, 8);
    ShortVector tc0 = bound.sub((short) 1);
    ShortVector across = q0.sub(p0);
    ShortVector rough = p1.sub(p0).abs().max(q1.sub(q0).abs()).sub(flat);
    ShortVector active = across.abs().sub(alpha).max(rough).and(zero.sub(bound)).lanewise(ASHR, 15);
    ShortVector flatP = p2.sub(p0).abs().sub(flat).lanewise(ASHR, 15).and(active);
    ShortVector flatQ = q2.sub(q0).abs().sub(flat).lanewise(ASHR, 15).and(active);
    ShortVector tc = tc0.and(active).sub(flatP).sub(flatQ);
    ShortVector delta =
        across
            .mul((short) 4)
            .add(p1)
            .sub(q1)
            .add((short) 4)
            .lanewise(ASHR, 3)
            .min(tc)
            .max(zero.sub(tc));
    p0.add(delta).max(zero).min(top).intoArray(s, at - step);
    q0.sub(delta).max(zero).min(top).intoArray(s, at);
    ShortVector mean = p0.add(q0).add((short) 1).lanewise(ASHR, 1);
    ShortVector lowest = zero.sub(tc0);
    p2.add(mean)
        .lanewise(ASHR, 1)
        .sub(p1)
        .min(tc0)
        .max(lowest)
        .and(flatP)
        .add(p1)
        .intoArray(s, at - 2 * step);
    q2.add(mean)
        .lanewise(ASHR, 1)
        .sub(q1)
        .min(tc0)
        .max(lowest)
        .and(flatQ)
        .add(q1)
        .intoArray(s, at + step);
  }

  /** Filters chroma with strengths below 4 in {@link #lines}. */
  final void normalChroma() {
    short[] s = lines;
    ShortVector p1 = ShortVector.fromArray(ROW, s, Q0 - 32);
    ShortVector p0 = ShortVector.fromArray(ROW, s, Q0 - 16);
    ShortVector q0 = ShortVector.fromArray(ROW, s, Q0);
    ShortVector q1 = ShortVector.fromArray(ROW, s, Q0 + 16);
    ShortVector zero = ShortVector.zero(ROW);
    ShortVector top = ShortVector.broadcast(ROW, max);
    ShortVector across = q0.sub(p0);
    ShortVector rough = p1.sub(p0).abs().max(q1.sub(q0).abs()).sub(beta);
    ShortVector bound =
        ShortVector.fromArray(ROW, IN_SECOND_HALF, 16)
            .and((short) ((bounds >> 16) - bounds))
            .add((short) bounds)
            .mul(ShortVector.fromArray(ROW, TO_TOP, 16))
            .lanewise(LSHR, 8);
    ShortVector tc = across.abs().sub(alpha).max(rough).lanewise(ASHR, 15).and(bound);
    ShortVector delta =
        across
            .mul((short) 4)
            .add(p1)
            .sub(q1)
            .add((short) 4)
            .lanewise(ASHR, 3)
            .min(tc)
            .max(zero.sub(tc));
    p0.add(delta).max(zero).min(top).intoArray(s, Q0 - 16);
    q0.sub(delta).max(zero).min(top).intoArray(s, Q0);
  }

  /** Filters luma or chroma with strength 4 in {@link #lines}. */
  final void strong(boolean luma) {
    System.arraycopy(lines, 0, before, 0, lines.length);
    short small = (short) (luma ? (alpha >> 2) + 2 : 0);
    strongSide(Q0 - 16, -16, small);
    strongSide(Q0, 16, small);
  }

  private final short[] before = new short[2 * Q0];

  /** Filters one side, called p here. */
  private void strongSide(int at, int outward, short small) {
    short[] s = before;
    ShortVector p0 = ShortVector.fromArray(ROW, s, at);
    ShortVector p1 = ShortVector.fromArray(ROW, s, at + outward);
    ShortVector p2 = ShortVector.fromArray(ROW, s, at + 2 * outward);
    ShortVector p3 = ShortVector.fromArray(ROW, s, at + 3 * outward);
    ShortVector q0 = ShortVector.fromArray(ROW, s, at - outward);
    ShortVector q1 = ShortVector.fromArray(ROW, s, at - 2 * outward);
    ShortVector limit = ShortVector.broadcast(ROW, beta);
    ShortVector two = ShortVector.broadcast(ROW, (short) 2);
    ShortVector across = q0.sub(p0).abs();
    ShortVector active =
        across.sub(alpha).max(p1.sub(p0).abs().max(q1.sub(q0).abs()).sub(limit)).lanewise(ASHR, 15);
    ShortVector flat =
        across.sub(small).max(p2.sub(p0).abs().sub(limit)).lanewise(ASHR, 15).and(active);
    ShortVector weak =
        p1.add(p1).add(p0).add(q1).add(two).lanewise(ASHR, 2).sub(p0).and(active).add(p0);
    ShortVector inner = p1.add(p0).add(q0).add(two);
    ShortVector four = inner.add(p2);
    four.add(inner).add(q1).lanewise(ASHR, 3).sub(weak).and(flat).add(weak).intoArray(lines, at);
    four.lanewise(ASHR, 2).sub(p1).and(flat).add(p1).intoArray(lines, at + outward);
    p3.add(p2)
        .mul(two)
        .add(four)
        .add(two)
        .lanewise(ASHR, 3)
        .sub(p2)
        .and(flat)
        .add(p2)
        .intoArray(lines, at + 2 * outward);
  }
}
