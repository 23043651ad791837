package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.dsp.IntraMacroblock;
import io.mend264.codec.internal.dsp.IntraNxN;
import io.mend264.codec.internal.dsp.InverseTransform;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import java.util.Arrays;

/** Chooses intra modes and codes them. It uses the macroblock's samples as scratch space. */
final class IntraSearch {
  private static final int BLOCK_MODES = 9;
  private static final int MACROBLOCK_MODES = 4;
  private static final int CB = Candidate.LUMA_BLOCKS;

  /** How many of a block's best-predicting modes are coded to learn their true cost. */
  private static final int FINALISTS = 3;

  private final DecoderMirror mirror;
  private final Quantiser quantiser;
  private final ResidualCoder residual;
  private final IntraNxN predictor = new IntraNxN();
  private final int[] ranked = new int[BLOCK_MODES];
  private final int[] coefficients = new int[16];
  private final int bitPrice;

  IntraSearch(DecoderMirror mirror, Quantiser quantiser, int qp) {
    this.mirror = mirror;
    this.quantiser = quantiser;
    this.residual = new ResidualCoder(mirror, quantiser);
    this.bitPrice = MotionSearch.bitPrice(qp);
  }

  /**
   * Returns the transformed error of the best 16x16 prediction, with its mode in the low 2 bits.
   */
  int bestWhole() {
    int available = mirror.intraAvailability();
    int best = Integer.MAX_VALUE;
    for (int mode = 0; mode < MACROBLOCK_MODES; mode++) {
      if (IntraMacroblock.isLumaAllowed(mode, available)) {
        predictWhole(mode, available);
        best = Math.min(best, error(0, 16) << 2 | mode);
      }
    }
    return best;
  }

  /** Makes an Intra 16x16 candidate from what {@link #bestWhole} returned. */
  void codeWhole(Candidate candidate, int qp, int best) {
    int available = mirror.intraAvailability();
    int mode = best & 3;
    candidate.begin(
        Mb.INTRA_16X16 | mode << Mb.LUMA_MODE_SHIFT | available << Mb.AVAILABLE_SHIFT, qp);
    predictWhole(mode, available);
    residual.codeLuma(candidate);
    codeChroma(candidate, available);
  }

  private void predictWhole(int mode, int available) {
    IntraMacroblock.predictLuma(
        mirror.samples.luma, mirror.at(0), mirror.stride(0), mode, available);
  }

  /** Makes an Intra 4x4 candidate. */
  void codeBlocks(Candidate candidate, int qp) {
    int available = mirror.intraAvailability();
    candidate.begin(Mb.INTRA_4X4 | available << Mb.AVAILABLE_SHIFT, qp);
    candidate.intraModes = 0;
    for (int n = 0; n < Candidate.LUMA_BLOCKS; n++) {
      int block = Neighbours.blockInOrder(n);
      int around = IntraNxN.blockAvailability(available, block & 3, block >> 2, 1);
      int predicted = mirror.predictedIntraMode(candidate.intraModes, available, block);
      int mode = chooseMode(candidate, block, around, predicted);
      candidate.intraModes |= (long) mode << (4 * block);
      predictBlock(block, mode, around);
      residual.codeBlock(candidate, block, 0, qp);
      if (candidate.counts[block] > 0) {
        Quantiser.rescale(candidate.levels, 16 * block, qp, coefficients);
        InverseTransform.add4x4(
            coefficients, 0, mirror.samples.luma, mirror.at(block), mirror.stride(0));
      }
    }
    codeChroma(candidate, available);
  }

  private int chooseMode(Candidate candidate, int block, int around, int predicted) {
    int allowed = 0;
    for (int mode = 0; mode < BLOCK_MODES; mode++) {
      if (IntraNxN.isAllowed(mode, around)) {
        predictBlock(block, mode, around);
        ranked[allowed++] = (error(block, 4) + bitPrice * modeBits(mode, predicted)) << 4 | mode;
      }
    }
    Arrays.sort(ranked, 0, allowed);
    int best = ranked[0] & 15;
    float lowest = Float.MAX_VALUE;
    for (int i = 0; quantiser.optimises() && i < Math.min(allowed, FINALISTS); i++) {
      int mode = ranked[i] & 15;
      predictBlock(block, mode, around);
      residual.codeBlock(candidate, block, 0, candidate.qp);
      float cost = quantiser.cost() + Quantiser.BIT_COST * modeBits(mode, predicted);
      if (cost < lowest) {
        lowest = cost;
        best = mode;
      }
    }
    return best;
  }

  private static int modeBits(int mode, int predicted) {
    return mode == predicted ? 1 : 4;
  }

  private void predictBlock(int block, int mode, int around) {
    predictor.predict(mirror.samples.luma, mirror.at(block), mirror.stride(0), 4, mode, around);
  }

  private void codeChroma(Candidate candidate, int available) {
    int best = Integer.MAX_VALUE;
    for (int mode = 0; mode < MACROBLOCK_MODES; mode++) {
      if (IntraMacroblock.isChromaAllowed(mode, available)) {
        predictChroma(mode, available);
        int cost = error(CB, 8) + error(CB + 4, 8) + (mode == 0 ? 0 : 2 * bitPrice);
        best = Math.min(best, cost << 2 | mode);
      }
    }
    candidate.flags |= (best & 3) << Mb.CHROMA_MODE_SHIFT;
    predictChroma(best & 3, available);
    residual.codeChroma(candidate);
  }

  private void predictChroma(int mode, int available) {
    int at = mirror.at(CB);
    IntraMacroblock.predictChroma(mirror.samples.cb, at, mirror.stride(CB), mode, available);
    IntraMacroblock.predictChroma(mirror.samples.cr, at, mirror.stride(CB), mode, available);
  }

  /** Returns the transformed error of the square that starts at a block. */
  int error(int block, int side) {
    int at = mirror.at(block);
    byte[] source = DecoderMirror.plane(mirror.source, block);
    byte[] prediction = DecoderMirror.plane(mirror.samples, block);
    return Distortion.transformed(source, at, prediction, at, mirror.stride(block), side, side);
  }
}
