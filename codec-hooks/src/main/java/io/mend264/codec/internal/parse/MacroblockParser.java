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
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jspecify.annotations.Nullable;

/** Parses the macroblocks of one slice (7.3.5), under either entropy coder. */
final class MacroblockParser {
  private static final int PCM_PATTERN = 0x2f;

  private final ElementReader reader;
  private final Macroblocks macroblocks;
  private final Motion motion;
  private final Neighbours at;

  /** For frame macroblocks, and in an MBAFF frame for those of the top and bottom field. */
  private final InterParser[] inter;

  private final ResidualParser residual;
  private final @Nullable PairParser pairs;
  private final Pps pps;
  private final int slice;
  private final boolean hasChroma;
  private final boolean direct8x8Inference;
  private final boolean intraOnly;
  private final boolean switching;
  private final boolean lossless;
  private final int firstIntraType;
  private final int qpOffset;
  private int qp;
  private int markedQp;

  MacroblockParser(
      ElementReader reader,
      MotionElements motionElements,
      CodedPicture picture,
      Slice slice,
      Neighbours at) {
    this.reader = reader;
    this.at = at;
    this.slice = slice.number;
    SliceHeader header = slice.header;
    Sps sps = header.parameters.sps;
    macroblocks = picture.macroblocks;
    motion = picture.frame.motion;
    inter = InterParser.byParity(motionElements, picture, slice, at);
    residual = new ResidualParser(reader, macroblocks, sps);
    pairs = header.mbaff ? new PairParser(reader, picture, slice, at) : null;
    pps = header.parameters.pps;
    hasChroma = sps.chromaArrayType == 1 || sps.chromaArrayType == 2;
    direct8x8Inference = sps.direct8x8Inference;
    intraOnly = header.type == PictureType.I;
    switching = header.switching;
    lossless = sps.lossless;
    firstIntraType = MbTypes.firstIntra(header);
    qpOffset = sps.lumaQpOffset();
    qp = header.qp;
  }

  /** Remembers the state between two macroblocks. */
  void mark() {
    markedQp = qp;
    reader.mark();
    if (pairs != null) {
      pairs.mark();
    }
  }

  /** Goes back to the mark. */
  void rewind() {
    qp = markedQp;
    reader.rewind();
    if (pairs != null) {
      pairs.rewind();
    }
  }

  /** Parses a macroblock, skipped or not, and returns whether the slice ends after it. */
  boolean parse(int address) {
    boolean skipped;
    if (pairs != null) {
      skipped = pairs.begin(address);
    } else {
      at.moveTo(macroblocks, address, slice);
      skipped = !intraOnly && reader.skipped();
    }
    if (skipped) {
      inter[at.parity() + 1].deriveSkipped();
      endWithoutResidual(address);
    } else {
      parseCoded(address);
    }
    if (switching) {
      macroblocks.flags[address] |= Mb.SWITCHING;
    }
    if (lossless && qp == -qpOffset) {
      macroblocks.flags[address] |= Mb.LOSSLESS;
    }
    return (pairs == null || (at.row() & 1) != 0) && reader.endOfSlice();
  }

  private void parseCoded(int address) {
    int type = reader.mbType();
    int intraType = type - firstIntraType;
    if (intraType == MbTypes.I_PCM) {
      parsePcm(address);
      return;
    }
    int cbp;
    if (intraType < 0 && !intraOnly) {
      inter[at.parity() + 1].parse(type);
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
    qp = (qp + reader.qpDelta() + 52 + 2 * qpOffset) % (52 + qpOffset) - qpOffset;
    macroblocks.qp[address] = (byte) qp;
    macroblocks.cbp[address] = (byte) cbp;
    residual.parse(address);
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

  /** Returns the coded block pattern. The type is -1 for SI. */
  private int parseIntra(int address, int type) {
    motion.clear(address);
    int available =
        at.intraAvailability(macroblocks.flags, pps.constrainedIntraPred, type < 0 ? 0 : Mb.SI);
    int flags = available << Mb.AVAILABLE_SHIFT | (type < 0 ? Mb.SI : 0);
    if (type <= MbTypes.I_NXN) {
      boolean large = type >= 0 && pps.transform8x8Mode && reader.transformSize8x8();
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
    if (type <= MbTypes.I_NXN) {
      return reader.codedBlockPattern();
    }
    return (type > 12 ? 15 : 0) | (hasChroma ? ((type - 1) >> 2) % 3 << 4 : 0);
  }

  private long parseIntraModes(int available, int span) {
    long modes = 0;
    long blocks = span == 2 ? 0x110011 : 1;
    for (int n = 0; n < 16; n += span * span) {
      int position = Neighbours.blockInOrder(n);
      int mode =
          reader.intraMode(
              at.predictedIntraMode(macroblocks, modes, pps.constrainedIntraPred, position));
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
    residual.parse(address);
  }
}
