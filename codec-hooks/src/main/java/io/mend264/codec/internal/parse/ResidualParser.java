package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;

/** Parses the levels of a macroblock (7.3.5.3), or its I_PCM samples. */
final class ResidualParser {
  private final ElementReader reader;
  private final Macroblocks macroblocks;
  private final Sps sps;

  /** How many planes are coded as luma is: 3 in 4:4:4, and otherwise 1. */
  private final int fullPlanes;

  private final int chromaBlocks;

  ResidualParser(ElementReader reader, Macroblocks macroblocks, Sps sps) {
    this.reader = reader;
    this.macroblocks = macroblocks;
    this.sps = sps;
    fullPlanes = sps.chromaArrayType == 3 ? 3 : 1;
    chromaBlocks = sps.chromaBlocks();
  }

  /** Stores the levels of the current macroblock, whose flags and pattern are known. */
  void parse(int address) {
    macroblocks.beginLevels(address);
    try {
      reader.beginResidual();
      int flags = macroblocks.flags[address];
      macroblocks.coded[address] =
          (flags & Mb.PCM) != 0 ? parsePcm() : parseLevels(flags, macroblocks.cbp[address]);
      reader.endResidual();
    } catch (SyntaxException fault) {
      if (!reader.abandonResidual()) {
        throw fault;
      }
      macroblocks.truncateLevels(macroblocks.firstLevel[address]);
      macroblocks.coded[address] = 0;
      macroblocks.flags[address] |= Mb.RESIDUAL_LOST;
    }
    macroblocks.endLevels(address);
  }

  private long parsePcm() {
    Rbsp in = reader.beginPcm();
    for (int i = 0; i < 256 + 32 * chromaBlocks; i++) {
      macroblocks.addLevel(i, in.bits(i < 256 ? sps.lumaDepth : sps.chromaDepth));
    }
    reader.endPcm();
    return Mb.CODED_ALL;
  }

  private long parseLevels(int flags, int cbp) {
    long coded = 0;
    int plane = 0;
    do {
      coded = parsePlane(plane, flags, cbp, coded);
    } while (++plane < fullPlanes);
    return cbp >= 16 ? parseChroma(cbp, coded) : coded;
  }

  private long parsePlane(int plane, int flags, int cbp, long before) {
    boolean whole = (flags & Mb.INTRA_16X16) != 0;
    int shape = whole ? BlockKind.AC : BlockKind.SMALL;
    long coded = before | (whole && reader.dcBlock(plane) ? 1L << (Mb.CODED_DC_SHIFT + plane) : 0);
    for (int rest = cbp & 15; rest != 0; rest &= rest - 1) {
      int quadrant = Integer.numberOfTrailingZeros(rest);
      if ((flags & Mb.TRANSFORM_8X8) != 0) {
        if (reader.block8x8(plane, quadrant, coded)) {
          coded |= (long) Mb.CODED_QUADRANT << (16 * plane + Motion.firstBlockOf(quadrant));
        }
        continue;
      }
      int n = 4 * quadrant;
      do {
        int position = Neighbours.blockInOrder(n);
        coded |= reader.block4x4(plane, shape, position, coded) ? 1L << (16 * plane + position) : 0;
      } while ((++n & 3) != 0);
    }
    return coded;
  }

  private long parseChroma(int cbp, long lumaCoded) {
    long coded = lumaCoded;
    for (int plane = 1; plane <= 2; plane++) {
      coded |= reader.dcBlock(plane) ? 1L << (Mb.CODED_DC_SHIFT + plane) : 0;
    }
    for (int block = 0; cbp >= 32 && block < 2 * chromaBlocks; block++) {
      coded |= reader.chromaBlock(block, coded) ? 1L << (Mb.CODED_CHROMA_AC_SHIFT + block) : 0;
    }
    return coded;
  }
}
