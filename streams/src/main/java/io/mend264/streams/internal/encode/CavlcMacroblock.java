package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import org.jcodec.codecs.h264.H264Const;

/** Writes {@code macroblock_layer} (7.3.5) under CAVLC, for the mirror's current macroblock. */
final class CavlcMacroblock {
  private static final int INTER_TYPES = 5;
  private static final int I_PCM = 25;
  private static final int[] INTRA_PATTERNS = invert(H264Const.CODED_BLOCK_PATTERN_INTRA_COLOR);
  private static final int[] INTER_PATTERNS = invert(H264Const.CODED_BLOCK_PATTERN_INTER_COLOR);
  private static final int[] INTRA_LUMA_PATTERNS =
      invert(H264Const.coded_block_pattern_intra_monochrome);
  private static final int[] INTER_LUMA_PATTERNS =
      invert(H264Const.coded_block_pattern_inter_monochrome);

  private final DecoderMirror mirror;
  private final BlockLayout layout;
  private final Cavlc cavlc = new Cavlc();
  private final BitSink.Counter counter = new BitSink.Counter();
  private final int[] dc = new int[16];

  CavlcMacroblock(DecoderMirror mirror) {
    this.mirror = mirror;
    layout = mirror.layout;
  }

  private static int[] invert(int[] patternOfCode) {
    int[] codes = new int[patternOfCode.length];
    for (int code = 0; code < codes.length; code++) {
      codes[patternOfCode[code]] = code;
    }
    return codes;
  }

  int bits(Candidate candidate) {
    write(counter.reset(), candidate, candidate.qp);
    return counter.position();
  }

  /** Writes a macroblock that is not skipped, and returns the QP that the next one starts from. */
  int write(BitSink out, Candidate candidate, int previousQp) {
    int firstIntraType = mirror.intraOnly ? 0 : INTER_TYPES;
    if (candidate.is(Mb.PCM)) {
      out.ue(firstIntraType + I_PCM);
      candidate.writeSamples(out);
      return previousQp;
    }
    int pattern = candidate.codedBlockPattern();
    if (candidate.is(Mb.INTRA_16X16)) {
      out.ue(firstIntraType + 1 + candidate.lumaMode() + 4 * (pattern >> 4) + 12 * (pattern & 1));
      writeChromaMode(out, candidate);
    } else if (candidate.is(Mb.INTRA_NXN)) {
      out.ue(firstIntraType);
      writeTransformSize(out, candidate);
      writeIntraModes(out, candidate);
      writeChromaMode(out, candidate);
      out.ue((layout.subsampled() ? INTRA_PATTERNS : INTRA_LUMA_PATTERNS)[pattern]);
    } else {
      writeMotion(out, candidate);
      out.ue((layout.subsampled() ? INTER_PATTERNS : INTER_LUMA_PATTERNS)[pattern]);
      if ((pattern & 15) != 0) {
        writeTransformSize(out, candidate);
      }
    }
    if (pattern == 0 && !candidate.is(Mb.INTRA_16X16)) {
      return previousQp;
    }
    out.se(candidate.qp - previousQp);
    for (int plane = 0; plane < layout.lumaPlanes; plane++) {
      writeLuma(out, candidate, plane, pattern);
    }
    writeChroma(out, candidate, pattern >> 4);
    return candidate.qp;
  }

  private void writeTransformSize(BitSink out, Candidate candidate) {
    if (mirror.parameters.pps.transform8x8Mode) {
      out.flag(candidate.is(Mb.TRANSFORM_8X8));
    }
  }

  private void writeChromaMode(BitSink out, Candidate candidate) {
    if (layout.subsampled()) {
      out.ue(candidate.chromaMode());
    }
  }

  private void writeIntraModes(BitSink out, Candidate candidate) {
    for (int n = 0; n < Candidate.LUMA_BLOCKS; n += candidate.is(Mb.INTRA_8X8) ? 4 : 1) {
      int remaining = mirror.remainingIntraMode(candidate, Neighbours.blockInOrder(n));
      out.flag(remaining < 0);
      if (remaining >= 0) {
        out.put(remaining, 3);
      }
    }
  }

  private static void writeMotion(BitSink out, Candidate candidate) {
    int type = (candidate.is(Mb.SPLIT_ROWS) ? 1 : 0) + (candidate.is(Mb.SPLIT_COLUMNS) ? 2 : 0);
    out.ue(type);
    for (int quadrant = 0; type == 3 && quadrant < 4; quadrant++) {
      out.ue(0); // sub_mb_type P_L0_8x8
    }
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      if ((candidate.partitionStarts() >> quadrant & 1) != 0) {
        out.se(candidate.vectorDifference(quadrant, 0));
        out.se(candidate.vectorDifference(quadrant, 1));
      }
    }
  }

  private void writeLuma(BitSink out, Candidate candidate, int plane, int pattern) {
    int base = layout.start(plane);
    int first = candidate.is(Mb.INTRA_16X16) ? 1 : 0;
    if (first == 1) {
      cavlc.write(
          out, dc, 0, candidate.gatherDc(plane, dc), mirror.history.context(candidate, base));
    }
    for (int n = 0; n < Candidate.LUMA_BLOCKS; n++) {
      if ((pattern >> (n / 4) & 1) != 0) {
        writeBlock(out, candidate, base + Neighbours.blockInOrder(n), first);
      }
    }
  }

  private void writeChroma(BitSink out, Candidate candidate, int pattern) {
    for (int plane = 1; pattern > 0 && plane < 3; plane++) {
      cavlc.write(out, dc, 0, candidate.gatherDc(plane, dc), 0);
    }
    for (int block = Candidate.LUMA_BLOCKS; pattern > 1 && block < layout.blocks; block++) {
      writeBlock(out, candidate, block, 1);
    }
  }

  private void writeBlock(BitSink out, Candidate candidate, int block, int first) {
    int context = mirror.history.context(candidate, block);
    cavlc.write(out, candidate.levels, 16 * block + first, 16 - first, context);
  }
}
