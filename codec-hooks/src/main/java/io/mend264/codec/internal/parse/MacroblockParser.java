package io.mend264.codec.internal.parse;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.dsp.IntraMacroblock;
import io.mend264.codec.internal.dsp.IntraNxN;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SyntaxException;

/** Parses the macroblocks of one slice (7.3.5), under either entropy coder. */
final class MacroblockParser {
  private static final int PCM_PATTERN = 0x2f;

  private final ElementReader reader;
  private final Rbsp in;
  private final Macroblocks macroblocks;
  private final Motion motion;
  private final Neighbours at;
  private final InterParser inter;
  private final Pps pps;
  private final boolean hasChroma;
  private final boolean direct8x8Inference;
  private final int firstIntraType;
  private int qp;
  private int markedQp;

  MacroblockParser(
      ElementReader reader, Rbsp in, CodedPicture picture, Slice slice, Neighbours at) {
    this.reader = reader;
    this.in = in;
    this.at = at;
    macroblocks = picture.macroblocks;
    motion = picture.frame.motion;
    inter = new InterParser(reader, picture, slice, at);
    pps = slice.header.parameters.pps;
    hasChroma = !picture.monochrome;
    direct8x8Inference = slice.header.parameters.sps.direct8x8Inference;
    firstIntraType =
        slice.header.type == PictureType.I
            ? 0
            : slice.header.isB() ? MbTypes.FIRST_INTRA_IN_B : MbTypes.FIRST_INTRA_IN_P;
    qp = slice.header.qp;
  }

  /** Remembers the state between two macroblocks. */
  void mark() {
    markedQp = qp;
    reader.mark();
  }

  /** Goes back to the mark. */
  void rewind() {
    qp = markedQp;
    reader.rewind();
  }

  /** Parses the current macroblock, skipped or not. */
  void parse() {
    int address = at.address();
    if (firstIntraType != 0 && reader.skipped()) {
      inter.deriveSkipped();
      endWithoutResidual(address);
    } else {
      parseCoded(address);
    }
  }

  private void parseCoded(int address) {
    int type = reader.mbType();
    int intraType = type - firstIntraType;
    if (intraType == MbTypes.I_PCM) {
      parsePcm(address);
      return;
    }
    int cbp;
    if (intraType < 0) {
      inter.parse(type);
      cbp = reader.codedBlockPattern();
      if ((cbp & 15) != 0 && mayTransform8x8(address) && reader.transformSize8x8()) {
        macroblocks.flags[address] |= Mb.TRANSFORM_8X8;
      }
    } else {
      cbp = parseIntra(address, intraType);
    }
    if (cbp == 0 && intraType <= MbTypes.I_NXN) {
      endWithoutResidual(address);
      return;
    }
    qp = (qp + reader.qpDelta() + 52) % 52;
    macroblocks.qp[address] = (byte) qp;
    macroblocks.cbp[address] = (byte) cbp;
    macroblocks.beginLevels(address);
    int coded = parseLumaLevels(macroblocks.flags[address], cbp);
    macroblocks.coded[address] = cbp >= 16 ? parseChromaLevels(cbp, coded) : coded;
    macroblocks.endLevels(address);
  }

  private void endWithoutResidual(int address) {
    reader.noResidual();
    macroblocks.qp[address] = (byte) qp;
    macroblocks.cbp[address] = 0;
    macroblocks.coded[address] = 0;
  }

  private boolean mayTransform8x8(int address) {
    int small = direct8x8Inference ? Mb.SUB_SPLIT : Mb.SUB_SPLIT | 15 << Mb.DIRECT_QUADRANTS_SHIFT;
    return pps.transform8x8Mode && (macroblocks.flags[address] & small) == 0;
  }

  /** Returns the coded block pattern. */
  private int parseIntra(int address, int type) {
    motion.clear(address);
    int available = at.intraAvailability(macroblocks.flags, pps.constrainedIntraPred);
    int flags = available << Mb.AVAILABLE_SHIFT;
    if (type == MbTypes.I_NXN) {
      boolean large = pps.transform8x8Mode && reader.transformSize8x8();
      flags |= large ? Mb.INTRA_8X8 | Mb.TRANSFORM_8X8 : Mb.INTRA_4X4;
      macroblocks.intraModes[address] = parseIntraModes(available, large ? 2 : 1);
    } else {
      int mode = (type - 1) & 3;
      requireAvailable(IntraMacroblock.isLumaAllowed(mode, available));
      flags |= Mb.INTRA_16X16 | mode << Mb.LUMA_MODE_SHIFT;
    }
    if (hasChroma) {
      int mode = reader.intraChromaMode();
      requireAvailable(IntraMacroblock.isChromaAllowed(mode, available));
      flags |= mode << Mb.CHROMA_MODE_SHIFT;
    }
    macroblocks.flags[address] = flags;
    if (type == MbTypes.I_NXN) {
      return reader.codedBlockPattern();
    }
    return (type > 12 ? 15 : 0) | (hasChroma ? ((type - 1) >> 2) % 3 << 4 : 0);
  }

  private long parseIntraModes(int available, int span) {
    long modes = 0;
    long blocks = span == 2 ? 0x110011 : 1;
    for (int n = 0; n < 16; n += span * span) {
      int position = Neighbours.blockInOrder(n);
      int mode = reader.intraMode(at.predictedIntraMode(macroblocks, modes, available, position));
      int around = IntraNxN.blockAvailability(available, position & 3, position >> 2, span);
      requireAvailable(IntraNxN.isAllowed(mode, around));
      modes |= (mode * blocks) << (4 * position);
    }
    return modes;
  }

  private static void requireAvailable(boolean allowed) {
    if (!allowed) {
      throw new SyntaxException("an intra mode needs samples that are not available");
    }
  }

  private void parsePcm(int address) {
    motion.clear(address);
    macroblocks.flags[address] = Mb.PCM;
    macroblocks.qp[address] = 0;
    macroblocks.cbp[address] = PCM_PATTERN;
    macroblocks.coded[address] = Mb.CODED_ALL;
    reader.beginPcm();
    macroblocks.beginLevels(address);
    for (int i = 0; i < (hasChroma ? 384 : 256); i++) {
      macroblocks.addLevel(i, in.bits(8));
    }
    macroblocks.endLevels(address);
    reader.endPcm();
  }

  private int parseLumaLevels(int flags, int cbp) {
    boolean whole = (flags & Mb.INTRA_16X16) != 0;
    BlockKind kind = whole ? BlockKind.LUMA_AC : BlockKind.LUMA_4X4;
    int coded = whole && reader.dcBlock(0) ? 1 << Mb.CODED_DC_SHIFT : 0;
    for (int rest = cbp & 15; rest != 0; rest &= rest - 1) {
      int quadrant = Integer.numberOfTrailingZeros(rest);
      if ((flags & Mb.TRANSFORM_8X8) != 0) {
        if (reader.lumaBlock8x8(quadrant)) {
          coded |= Mb.CODED_QUADRANT << Motion.firstBlockOf(quadrant);
        }
        continue;
      }
      int n = 4 * quadrant;
      do {
        int position = Neighbours.blockInOrder(n);
        coded |= reader.lumaBlock(kind, position, coded) ? 1 << position : 0;
      } while ((++n & 3) != 0);
    }
    return coded;
  }

  private int parseChromaLevels(int cbp, int lumaCoded) {
    int coded = lumaCoded;
    for (int plane = 1; plane <= 2; plane++) {
      coded |= reader.dcBlock(plane) ? 1 << (Mb.CODED_DC_SHIFT + plane) : 0;
    }
    for (int block = 0; cbp >= 32 && block < 8; block++) {
      coded |= reader.chromaBlock(block, coded) ? 1 << (Mb.CODED_CHROMA_AC_SHIFT + block) : 0;
    }
    return coded;
  }
}
