package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes a slice's macroblocks under CABAC (9.3.2, 9.3.3.1). All have the slice's QP. */
final class CabacWriter implements MacroblockWriter {
  private static final int I_TYPE = 3;
  private static final int SKIP = 11;
  private static final int P_TYPE = 14;
  private static final int INTRA_IN_P = 17;
  private static final int SUB_TYPE = 21;
  private static final int DIFFERENCE_X = 40;
  private static final int DIFFERENCE_Y = 47;
  private static final int QP_DELTA = 60;
  private static final int CHROMA_MODE = 64;
  private static final int PREDICTED_MODE = 68;
  private static final int REMAINING_MODE = 69;
  private static final int FIELD_PAIR = 70;
  private static final int LUMA_PATTERN = 73;
  private static final int CHROMA_PATTERN = 77;
  private static final int TRANSFORM_SIZE = 399;
  private static final int DIFFERENCE_PREFIX_LIMIT = 9;

  private final DecoderMirror mirror;
  private final BlockLayout layout;
  private final SyntaxHistory history;
  private final ByteBuffer bytes;
  private final CabacBins out;
  private final CabacResidual residual;
  private final CavlcMacroblock sizeCheck;
  private int macroblocks;
  private boolean previousSkipped;

  CabacWriter(DecoderMirror mirror, UnitWriter header) {
    this.mirror = mirror;
    layout = mirror.layout;
    history = mirror.history;
    header.put((1 << (-header.position() & 7)) - 1, -header.position() & 7);
    bytes = header.toBytes();
    out = new CabacBins(bytes, mirror.history.contexts);
    residual = new CabacResidual(out, layout, history);
    sizeCheck = new CavlcMacroblock(mirror);
  }

  @Override
  public boolean write(Candidate candidate) {
    boolean lower = layout.pairs && mirror.row() % 2 == 1;
    if (macroblocks++ > 0 && !lower) {
      out.terminate(false); // end_of_slice_flag
    }
    boolean skipped = candidate.is(Mb.SKIP);
    if (!mirror.intraOnly) {
      out.put(SKIP + history.countWithout(Mb.SKIP), skipped);
    }
    if (!skipped) {
      if (layout.pairs && (!lower || previousSkipped)) {
        out.put(FIELD_PAIR, false);
      }
      writeLayer(isTooLarge(candidate) ? Decision.uncompressed(mirror, candidate) : candidate);
    }
    previousSkipped = skipped;
    return true;
  }

  /** Arithmetic code cannot be taken back, so the limit of A.3.1 is kept with a margin. */
  private boolean isTooLarge(Candidate candidate) {
    int levels = 0;
    for (byte count : candidate.counts) {
      levels += count;
    }
    return levels > 4 * layout.blocks && sizeCheck.bits(candidate) > layout.rawBits() * 3 / 4;
  }

  private void writeLayer(Candidate candidate) {
    int pattern = candidate.codedBlockPattern();
    if (!mirror.intraOnly) {
      out.put(P_TYPE, candidate.is(Mb.INTRA));
    }
    if (!candidate.is(Mb.INTRA)) {
      writeMotion(candidate);
    } else if (!writeIntraType(candidate, pattern)) {
      UnitWriter samples = new UnitWriter(layout.rawBits() / 8);
      candidate.writeSamples(samples);
      bytes.put(samples.toBytes().flip());
      return;
    } else {
      writeIntraModes(candidate);
    }
    if (!candidate.is(Mb.INTRA_16X16)) {
      writePattern(pattern);
    }
    if (!candidate.is(Mb.INTRA) && (pattern & 15) != 0) {
      writeTransformSize(candidate);
    }
    if (pattern != 0 || candidate.is(Mb.INTRA_16X16)) {
      out.put(QP_DELTA, false);
      residual.write(candidate, pattern);
    }
  }

  /** Returns false for I_PCM. In I slices each bin has its own context; elsewhere pairs share. */
  private boolean writeIntraType(Candidate candidate, int pattern) {
    int first = mirror.intraOnly ? I_TYPE + history.countWithout(Mb.INTRA_NXN) : INTRA_IN_P;
    if (out.put(first, !candidate.is(Mb.INTRA_NXN))) {
      out.terminate(candidate.is(Mb.PCM));
    }
    if (candidate.is(Mb.INTRA_16X16)) {
      int context = mirror.intraOnly ? I_TYPE + 3 : INTRA_IN_P + 1;
      int spread = mirror.intraOnly ? 1 : 0;
      out.put(context, (pattern & 15) != 0);
      if (out.put(context + 1, pattern >= 16)) {
        out.put(context + 1 + spread, pattern >= 32);
      }
      out.put(context + 2 + spread, candidate.lumaMode() >= 2);
      out.put(context + 2 + 2 * spread, candidate.lumaMode() % 2 == 1);
    }
    return !candidate.is(Mb.PCM);
  }

  private void writeIntraModes(Candidate candidate) {
    if (candidate.is(Mb.INTRA_NXN)) {
      writeTransformSize(candidate);
      for (int n = 0; n < Candidate.LUMA_BLOCKS; n += candidate.is(Mb.INTRA_8X8) ? 4 : 1) {
        int remaining = mirror.remainingIntraMode(candidate, Neighbours.blockInOrder(n));
        out.put(PREDICTED_MODE, remaining < 0);
        for (int bit = 0; remaining >= 0 && bit < 3; bit++) {
          out.put(REMAINING_MODE, (remaining >> bit & 1) != 0);
        }
      }
    }
    int mode = candidate.chromaMode();
    int first = CHROMA_MODE + history.countWith(3 << Mb.CHROMA_MODE_SHIFT);
    for (int bin = 0; layout.subsampled() && bin <= Math.min(mode, 2); bin++) {
      out.put(bin == 0 ? first : CHROMA_MODE + 3, bin < mode);
    }
  }

  private void writeTransformSize(Candidate candidate) {
    if (mirror.parameters.pps.transform8x8Mode) {
      out.put(TRANSFORM_SIZE + history.countWith(Mb.TRANSFORM_8X8), candidate.is(Mb.TRANSFORM_8X8));
    }
  }

  private void writeMotion(Candidate candidate) {
    boolean rows = candidate.is(Mb.SPLIT_ROWS);
    boolean halves = out.put(P_TYPE + 1, rows != candidate.is(Mb.SPLIT_COLUMNS));
    out.put(P_TYPE + (halves ? 3 : 2), rows);
    for (int quadrant = 0; rows && !halves && quadrant < 4; quadrant++) {
      out.put(SUB_TYPE, true); // P_L0_8x8
    }
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      if ((candidate.partitionStarts() >> quadrant & 1) != 0) {
        writeDifference(candidate, quadrant, 0);
        writeDifference(candidate, quadrant, 1);
      }
    }
  }

  private void writeDifference(Candidate candidate, int quadrant, int component) {
    int context = component == 0 ? DIFFERENCE_X : DIFFERENCE_Y;
    int around =
        history.difference(candidate, quadrant, 0, component)
            + history.difference(candidate, quadrant, 1, component);
    int difference = candidate.vectorDifference(quadrant, component);
    int size = Math.abs(difference);
    if (!out.put(context + (around < 3 ? 0 : around <= 32 ? 1 : 2), size > 0)) {
      return;
    }
    for (int bin = 1; bin <= Math.min(size, DIFFERENCE_PREFIX_LIMIT - 1); bin++) {
      out.put(context + Math.min(bin + 2, 6), bin < size);
    }
    if (size >= DIFFERENCE_PREFIX_LIMIT) {
      out.expGolomb(size - DIFFERENCE_PREFIX_LIMIT, 3);
    }
    out.bypass(difference < 0);
  }

  private void writePattern(int pattern) {
    int left = history.pattern(0);
    int top = history.pattern(1);
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int a = ((quadrant & 1) == 0 ? left : pattern) >> (quadrant ^ 1) & 1;
      int b = (quadrant < 2 ? top : pattern) >> (quadrant ^ 2) & 1;
      out.put(LUMA_PATTERN + 3 - a - 2 * b, (pattern >> quadrant & 1) != 0);
    }
    if (layout.subsampled()
        && out.put(CHROMA_PATTERN + (left >= 16 ? 1 : 0) + (top >= 16 ? 2 : 0), pattern >= 16)) {
      out.put(CHROMA_PATTERN + 4 + (left >> 5) + 2 * (top >> 5), pattern >= 32);
    }
  }

  /**
   * Pads with {@code cabac_zero_word}s where the bins would be too many for the bytes (9.3.4.6).
   */
  @Override
  public NalUnit finish() {
    out.terminate(true);
    NalUnit unit = UnitWriter.escape(bytes.array(), bytes.arrayOffset() + bytes.position());
    long leastBytes =
        (3 * (32 * out.count() - (long) layout.rawBits() * macroblocks) + 1023) / 1024;
    int words = (int) Math.max(0, (leastBytes - unit.size() + 2) / 3);
    if (words == 0) {
      return unit;
    }
    byte[] padded = Arrays.copyOf(unit.toByteArray(), unit.size() + 3 * words);
    for (int at = unit.size() + 2; at < padded.length; at += 3) {
      padded[at] = 3;
    }
    return NalUnit.of(padded);
  }
}
