package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.DcTransform;
import io.mend264.codec.internal.dsp.Surface;
import io.mend264.codec.internal.dsp.TransformKernel;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.SliceHeader;

/** The usual residual: levels are scaled and transformed (8.5.9 to 8.5.13). */
final class TransformResidual implements Residual {
  private static final int CHROMA_START = 256;

  private final TransformKernel transform;

  /** All zero between macroblocks: adding a block clears it. */
  private final int[] coefficients = new int[Macroblocks.MAX_LEVELS];

  /** A bit for each run of 16 coefficients that is still to be added. */
  private long pending;

  /** A bit for each run that has more than a DC coefficient. */
  private long detailed;

  private boolean transform8x8;
  private int chromaBlocks;

  TransformResidual(TransformKernel transform) {
    this.transform = transform;
  }

  @Override
  public void load(Macroblocks macroblocks, int address, SliceHeader header) {
    Parameters parameters = header.parameters;
    int flags = macroblocks.flags[address];
    long coded = macroblocks.coded[address];
    boolean intra = (flags & Mb.INTRA) != 0;
    transform8x8 = (flags & Mb.TRANSFORM_8X8) != 0;
    chromaBlocks = parameters.sps.chromaBlocks();
    int[] levels = macroblocks.levels();
    int end = macroblocks.endLevel[address];
    int next = macroblocks.firstLevel[address];
    for (int plane = 0; plane < 3 && next < end; plane++) {
      int qp = parameters.planeQp(plane, macroblocks.qp[address]);
      int list = plane + header.colourPlane;
      boolean hasDc = (coded >> (Mb.CODED_DC_SHIFT + plane) & 1) != 0;
      if (plane == 0 || chromaBlocks == 16) {
        int[] scale =
            transform8x8
                ? parameters.levelScale8x8(intra, list, qp)
                : parameters.levelScale4x4(intra, list, qp);
        next = scaleFullPlane(levels, next, end, scale, qp / 6, plane, hasDc);
      } else {
        int start = CHROMA_START + 16 * chromaBlocks * (plane - 1);
        scaleChroma(levels, next, end, parameters.levelScale4x4(intra, list, qp), qp / 6, start);
        if (hasDc) {
          int dcQp = chromaBlocks == 4 ? qp : qp + 3;
          transformChromaDc(start, parameters.levelScale4x4(intra, list, dcQp)[0] << (dcQp / 6));
        }
      }
    }
  }

  /** Returns the index of the next plane's first level. */
  private int scaleFullPlane(
      int[] levels, int from, int end, int[] scale, int shift, int plane, boolean separateDc) {
    int inBlock = scale.length - 1;
    int precision = transform8x8 ? 6 : 4;
    long runs = 0;
    long detailedRuns = 0;
    int i = from;
    for (; i < end && (levels[i] >> 8 & 3) == plane; i++) {
      int position = levels[i] & POSITION_MASK;
      int level = levels[i] >> Macroblocks.POSITION_BITS;
      int frequency = position & inBlock;
      long run = 1L << ((position - frequency) >> 4);
      runs |= run;
      detailedRuns |= run & (-frequency >> 31);
      coefficients[position] =
          separateDc && frequency == 0
              ? level
              : (((level * scale[frequency]) << shift) + (1 << (precision - 1))) >> precision;
    }
    if (separateDc) {
      DcTransform.luma(coefficients, 256 * plane, scale[0] << shift);
      runs = (long) Mb.CODED_LUMA << (16 * plane);
    }
    pending |= runs;
    detailed |= detailedRuns;
    return i;
  }

  private void scaleChroma(int[] levels, int from, int end, int[] scale, int shift, int start) {
    int outsidePlane = -16 * chromaBlocks;
    for (int i = from; i < end; i++) {
      int position = levels[i] & POSITION_MASK;
      int level = levels[i] >> Macroblocks.POSITION_BITS;
      if ((position & outsidePlane) != start) {
        continue;
      }
      if ((position & 15) == 0) {
        coefficients[position] = level;
      } else {
        coefficients[position] = (((level * scale[position & 15]) << shift) + 8) >> 4;
        detailed |= 1L << (position >> 4);
      }
    }
    pending |= detailed;
  }

  private void transformChromaDc(int start, int scale) {
    if (chromaBlocks == 4) {
      DcTransform.chroma420(coefficients, start, scale);
    } else {
      DcTransform.chroma422(coefficients, start, scale);
    }
    pending |= ((1L << chromaBlocks) - 1) << (start >> 4);
  }

  @Override
  public void addBlock(int plane, int position, int mode, Surface surface, int at) {
    int run = 16 * plane + (transform8x8 ? 4 * Motion.quadrantOf(position) : position);
    if ((pending >> run & 1) != 0) {
      add(run, transform8x8, surface, at);
    }
  }

  @Override
  public void addRest(Samples samples, int lumaAt, int chromaAt) {
    while (pending != 0) {
      int run = Long.numberOfTrailingZeros(pending);
      boolean full = run < 16 || chromaBlocks == 16;
      Surface surface = samples.planes[full ? run >> 4 : run < 16 + chromaBlocks ? 1 : 2];
      int at;
      if (!full) {
        at = chromaAt + 2 * (run & (chromaBlocks - 2)) * surface.stride + 4 * (run & 1);
      } else if (transform8x8) {
        at = lumaAt + (run & 8) * surface.stride + 2 * (run & 4);
      } else {
        at = lumaAt + (run & 12) * surface.stride + 4 * (run & 3);
      }
      if (!(full && transform8x8) && (run & 1) == 0 && ((pending & ~detailed) >> run & 3) == 3) {
        transform.addDcPair(coefficients, 16 * run, surface, at);
        pending &= ~(3L << run);
      } else {
        add(run, full && transform8x8, surface, at);
      }
    }
  }

  private void add(int run, boolean large, Surface surface, int at) {
    long bit = 1L << run;
    if ((detailed & bit) == 0) {
      transform.addDc(coefficients, 16 * run, surface, at, large ? 8 : 4);
    } else if (large) {
      transform.add8x8(coefficients, 16 * run, surface, at);
    } else {
      transform.add4x4(coefficients, 16 * run, surface, at);
    }
    pending &= ~bit;
    detailed &= ~bit;
  }
}
