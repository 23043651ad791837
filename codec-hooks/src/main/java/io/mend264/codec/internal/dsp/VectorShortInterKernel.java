package io.mend264.codec.internal.dsp;

import static jdk.incubator.vector.VectorOperators.LSHR;

import java.util.Arrays;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;

/**
 * The part of {@link VectorInterKernel} that reads and writes planes of shorts. Rows narrower than
 * a vector are written together with their neighbours' samples, which no other thread is writing.
 */
final class VectorShortInterKernel extends VectorInterKernel {

  private static final VectorMask<Short> CR_LANES = VectorMask.fromLong(ROW, 0xff00);

  /** From index {@code 16 - n}, a row whose first n lanes have all bits set. */
  private static final short[] FIRST_LANES = new short[32];

  static {
    Arrays.fill(FIRST_LANES, 0, 16, (short) -1);
  }

  @Override
  void fetch(Surface reference, int at, int rows, int to) {
    short[] s = reference.shorts;
    short[] m = memory;
    int stride = reference.stride;
    for (int row = 0, p = at; row < rows; row++, p += stride) {
      ShortVector.fromArray(ROW, s, p).intoArray(m, to + row * STRIDE);
    }
  }

  @Override
  void bilinear(Surface cb, Surface cr, int at, int fraction, int to) {
    short[] first = cb.shorts;
    short[] second = cr.shorts;
    short[] m = memory;
    int stride = cb.stride;
    int rows = chromaHeight;
    short right = (short) (fraction & 7);
    short below = (short) (fraction >> 3);
    ShortVector above = ShortVector.zero(ROW);
    for (int row = -1, p = at; row < rows; row++, p += stride) {
      ShortVector left =
          ShortVector.fromArray(ROW, first, p)
              .blend(ShortVector.fromArray(ROW, second, p - 8), CR_LANES);
      ShortVector line =
          ShortVector.fromArray(ROW, first, p + 1)
              .blend(ShortVector.fromArray(ROW, second, p - 7), CR_LANES)
              .mul(right)
              .add(left.mul((short) (8 - right)));
      line.mul(below).add(above).lanewise(LSHR, 6).intoArray(m, to + row * STRIDE);
      above = line.mul((short) (8 - below)).add((short) 32);
    }
  }

  @Override
  void writeLuma(Surface target, int at, Weights weights) {
    short[] s = target.shorts;
    short[] m = memory;
    int stride = target.stride;
    int rows = height;
    short max = (short) target.max;
    short w0 = (short) weights.w0();
    short w1 = (short) weights.w1();
    short half = (short) weights.half();
    short offset = (short) weights.offset();
    int shift = weights.shift() & 15;
    boolean whole = width == 16;
    ShortVector wanted = ShortVector.fromArray(ROW, FIRST_LANES, 16 - width);
    for (int row = 0, p = at; row < rows; row++, p += stride) {
      ShortVector sum =
          ShortVector.fromArray(ROW, m, FIRST + row * STRIDE)
              .mul(w0)
              .add(ShortVector.fromArray(ROW, m, SECOND + row * STRIDE).mul(w1));
      ShortVector value = sum.add(half).lanewise(LSHR, shift).add(offset).max((short) 0).min(max);
      if (whole) {
        value.intoArray(s, p);
      } else {
        ShortVector old = ShortVector.fromArray(ROW, s, p);
        value.sub(old).and(wanted).add(old).intoArray(s, p);
      }
    }
  }

  @Override
  void writeChroma(Surface cb, Surface cr, int at, Weights forCb, Weights forCr) {
    short[] first = cb.shorts;
    short[] second = cr.shorts;
    short[] m = memory;
    int stride = cb.stride;
    int rows = chromaHeight;
    short max = (short) cb.max;
    ShortVector w0 =
        ShortVector.broadcast(ROW, (short) forCb.w0()).blend((short) forCr.w0(), CR_LANES);
    ShortVector w1 =
        ShortVector.broadcast(ROW, (short) forCb.w1()).blend((short) forCr.w1(), CR_LANES);
    ShortVector offset =
        ShortVector.broadcast(ROW, (short) forCb.offset()).blend((short) forCr.offset(), CR_LANES);
    short half = (short) forCb.half();
    int shift = forCb.shift() & 15;
    ShortVector inCb = ShortVector.fromArray(ROW, FIRST_LANES, 16 - width / 2);
    ShortVector inCr =
        ShortVector.fromArray(ROW, FIRST_LANES, 8 - width / 2)
            .sub(ShortVector.fromArray(ROW, FIRST_LANES, 8));
    for (int row = 0, p = at; row < rows; row++, p += stride) {
      ShortVector sum =
          ShortVector.fromArray(ROW, m, FIRST + CHROMA + row * STRIDE)
              .mul(w0)
              .add(ShortVector.fromArray(ROW, m, SECOND + CHROMA + row * STRIDE).mul(w1));
      ShortVector value = sum.add(half).lanewise(LSHR, shift).add(offset).max((short) 0).min(max);
      ShortVector oldCb = ShortVector.fromArray(ROW, first, p);
      ShortVector oldCr = ShortVector.fromArray(ROW, second, p - 8);
      value.sub(oldCb).and(inCb).add(oldCb).intoArray(first, p);
      value.sub(oldCr).and(inCr).add(oldCr).intoArray(second, p - 8);
    }
  }
}
