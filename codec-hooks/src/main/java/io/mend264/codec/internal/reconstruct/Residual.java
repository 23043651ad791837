package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.InverseTransform;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.Parameters;

/** Scales one macroblock's levels (8.5.9 to 8.5.13) and adds its blocks to the prediction. */
final class Residual {
  private static final int POSITION_MASK = (1 << Macroblocks.POSITION_BITS) - 1;
  private static final int CHROMA_START = 256;

  private final InverseTransform transform = new InverseTransform();

  /** All zero between macroblocks: adding a block clears it. */
  private final int[] coefficients = new int[Macroblocks.MAX_LEVELS];

  /** A bit for each run of 16 coefficients that is still to be added. */
  private int pending;

  /** A bit for each run that has more than a DC coefficient. */
  private int detailed;

  private boolean transform8x8;

  void load(Macroblocks macroblocks, int address, Parameters parameters) {
    int flags = macroblocks.flags[address];
    int coded = macroblocks.coded[address];
    int qp = macroblocks.qp[address];
    boolean intra = (flags & Mb.INTRA) != 0;
    transform8x8 = (flags & Mb.TRANSFORM_8X8) != 0;
    int[] scale =
        transform8x8
            ? parameters.levelScale8x8(intra, 0, qp)
            : parameters.levelScale4x4(intra, 0, qp);
    int[] levels = macroblocks.levels();
    int end = macroblocks.endLevel[address];
    int next = scaleLuma(levels, macroblocks.firstLevel[address], end, scale, qp / 6, flags);
    if ((coded & 1 << Mb.CODED_DC_SHIFT) != 0) {
      InverseTransform.lumaDc(coefficients, scale[0] << (qp / 6));
      pending |= Mb.CODED_LUMA;
    }
    for (int component = 0; next < end && component < 2; component++) {
      int chromaQp = parameters.chromaQp(component, qp);
      int[] chromaScale = parameters.levelScale4x4(intra, 1 + component, chromaQp);
      scaleChroma(levels, next, end, chromaScale, chromaQp / 6, component);
    }
  }

  /** Returns the index of the first chroma level. */
  private int scaleLuma(int[] levels, int from, int end, int[] scale, int shift, int flags) {
    int inBlock = scale.length - 1;
    int precision = transform8x8 ? 6 : 4;
    boolean separateDc = (flags & Mb.INTRA_16X16) != 0;
    int i = from;
    for (; i < end && (levels[i] & CHROMA_START) == 0; i++) {
      int position = levels[i] & POSITION_MASK;
      int level = levels[i] >> Macroblocks.POSITION_BITS;
      int frequency = position & inBlock;
      int run = 1 << ((position - frequency) >> 4);
      pending |= run;
      detailed |= run & (-frequency >> 31);
      coefficients[position] =
          separateDc && frequency == 0
              ? level
              : (((level * scale[frequency]) << shift) + (1 << (precision - 1))) >> precision;
    }
    return i;
  }

  private void scaleChroma(int[] levels, int from, int end, int[] scale, int shift, int component) {
    int start = CHROMA_START + 64 * component;
    boolean hasDc = false;
    for (int i = from; i < end; i++) {
      int position = levels[i] & POSITION_MASK;
      int level = levels[i] >> Macroblocks.POSITION_BITS;
      if ((position & ~63) != start) {
        continue;
      }
      if ((position & 15) == 0) {
        coefficients[position] = level;
        hasDc = true;
      } else {
        coefficients[position] = (((level * scale[position & 15]) << shift) + 8) >> 4;
        detailed |= 1 << (position >> 4);
      }
    }
    pending |= detailed;
    if (hasDc) {
      InverseTransform.chromaDc(coefficients, start, scale[0] << shift);
      pending |= 15 << (start >> 4);
    }
  }

  /** Adds a 4x4 block if it has coefficients: luma by raster position, chroma from 16. */
  void add4x4(int block, byte[] plane, int at, int stride) {
    if ((detailed >> block & 1) != 0) {
      InverseTransform.add4x4(coefficients, 16 * block, plane, at, stride);
    } else if ((pending >> block & 1) != 0) {
      InverseTransform.addDc(coefficients, 16 * block, plane, at, stride, 4);
    }
    done(block);
  }

  /** Adds an 8x8 block if it has coefficients. */
  void add8x8(int quadrant, byte[] plane, int at, int stride) {
    int run = 4 * quadrant;
    if ((detailed >> run & 1) != 0) {
      transform.add8x8(coefficients, 16 * run, plane, at, stride);
    } else if ((pending >> run & 1) != 0) {
      InverseTransform.addDc(coefficients, 16 * run, plane, at, stride, 8);
    }
    done(run);
  }

  /** Adds every block that has not been added yet. */
  void addRest(Samples samples, int lumaAt, int chromaAt) {
    while (pending != 0) {
      int run = Integer.numberOfTrailingZeros(pending);
      if (run < 16 && transform8x8) {
        int at = lumaAt + (run & 8) * samples.lumaStride + 2 * (run & 4);
        add8x8(run >> 2, samples.luma, at, samples.lumaStride);
      } else {
        boolean luma = run < 16;
        int stride = luma ? samples.lumaStride : samples.chromaStride;
        int at =
            luma
                ? lumaAt + (run & 12) * stride + 4 * (run & 3)
                : chromaAt + 2 * (run & 2) * stride + 4 * (run & 1);
        add4x4(run, luma ? samples.luma : run < 20 ? samples.cb : samples.cr, at, stride);
      }
    }
  }

  private void done(int run) {
    pending &= ~(1 << run);
    detailed &= ~(1 << run);
  }
}
