package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import org.jcodec.codecs.h264.H264Const;

/** Writes {@code macroblock_layer} (7.3.5) for the mirror's current macroblock. */
final class MacroblockWriter {
  private static final int INTER_TYPES = 5;
  private static final int I_PCM = 25;
  private static final int[] INTRA_PATTERNS = invert(H264Const.CODED_BLOCK_PATTERN_INTRA_COLOR);
  private static final int[] INTER_PATTERNS = invert(H264Const.CODED_BLOCK_PATTERN_INTER_COLOR);

  private final DecoderMirror mirror;
  private final Cavlc cavlc = new Cavlc();
  private final BitSink.Counter counter = new BitSink.Counter();
  private final int[] dc = new int[16];

  MacroblockWriter(DecoderMirror mirror) {
    this.mirror = mirror;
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
      out.put(0, -out.position() & 7);
      for (int sample : candidate.levels) {
        out.put(sample, 8);
      }
      return previousQp;
    }
    int pattern = candidate.codedBlockPattern();
    int chromaMode = candidate.flags >> Mb.CHROMA_MODE_SHIFT & 3;
    if (candidate.is(Mb.INTRA_16X16)) {
      int lumaMode = candidate.flags >> Mb.LUMA_MODE_SHIFT & 3;
      out.ue(firstIntraType + 1 + lumaMode + 4 * (pattern >> 4) + 12 * (pattern & 1));
      out.ue(chromaMode);
    } else if (candidate.is(Mb.INTRA_4X4)) {
      out.ue(firstIntraType);
      writeIntraModes(out, candidate);
      out.ue(chromaMode);
      out.ue(INTRA_PATTERNS[pattern]);
    } else {
      writeMotion(out, candidate);
      out.ue(INTER_PATTERNS[pattern]);
    }
    if (pattern == 0 && !candidate.is(Mb.INTRA_16X16)) {
      return previousQp;
    }
    out.se(candidate.qp - previousQp);
    writeLuma(out, candidate, pattern);
    writeChroma(out, candidate, pattern >> 4);
    return candidate.qp;
  }

  private void writeIntraModes(BitSink out, Candidate candidate) {
    int available = candidate.flags >> Mb.AVAILABLE_SHIFT & 15;
    for (int n = 0; n < Candidate.LUMA_BLOCKS; n++) {
      int block = Neighbours.blockInOrder(n);
      int mode = (int) (candidate.intraModes >>> (4 * block)) & 15;
      int predicted = mirror.predictedIntraMode(candidate.intraModes, available, block);
      out.flag(mode == predicted);
      if (mode != predicted) {
        out.put(mode < predicted ? mode : mode - 1, 3);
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
        out.se(Motion.x(candidate.vectors[quadrant]) - Motion.x(candidate.predictions[quadrant]));
        out.se(Motion.y(candidate.vectors[quadrant]) - Motion.y(candidate.predictions[quadrant]));
      }
    }
  }

  private void writeLuma(BitSink out, Candidate candidate, int pattern) {
    int first = candidate.is(Mb.INTRA_16X16) ? 1 : 0;
    if (first == 1) {
      for (int place = 0; place < 16; place++) {
        dc[place] = candidate.levels[16 * Candidate.ZIGZAG[place]];
      }
      cavlc.write(out, dc, 0, 16, mirror.context(candidate, 0));
    }
    for (int n = 0; n < Candidate.LUMA_BLOCKS; n++) {
      if ((pattern >> (n / 4) & 1) != 0) {
        writeBlock(out, candidate, Neighbours.blockInOrder(n), first);
      }
    }
  }

  private void writeChroma(BitSink out, Candidate candidate, int pattern) {
    for (int block = Candidate.LUMA_BLOCKS; pattern > 0 && block < Candidate.BLOCKS; block += 4) {
      for (int place = 0; place < 4; place++) {
        dc[place] = candidate.levels[16 * (block + place)];
      }
      cavlc.write(out, dc, 0, 4, Cavlc.CHROMA_DC);
    }
    for (int block = Candidate.LUMA_BLOCKS; pattern > 1 && block < Candidate.BLOCKS; block++) {
      writeBlock(out, candidate, block, 1);
    }
  }

  private void writeBlock(BitSink out, Candidate candidate, int block, int first) {
    int context = mirror.context(candidate, block);
    cavlc.write(out, candidate.levels, 16 * block + first, 16 - first, context);
  }
}
