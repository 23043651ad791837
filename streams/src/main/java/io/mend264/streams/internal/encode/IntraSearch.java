package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import java.util.Arrays;

/**
 * Chooses intra modes and codes them. It uses the macroblock's samples as scratch space. Costs are
 * as {@link ResidualCoder} gives them.
 */
final class IntraSearch {
  private static final int BLOCK_MODES = 9;
  private static final int MACROBLOCK_MODES = 4;

  /** How many of a block's best-predicting modes are coded to learn their true cost. */
  private static final int FINALISTS = 3;

  /** The modes of the eight directions, in the order of their angles. */
  private static final int[] BY_ANGLE = {3, 7, 0, 5, 4, 6, 1, 8};

  private static final int[] ANGLE_OF = {2, 6, -1, 0, 4, 3, 5, 1, 7};

  /** Vertical, horizontal, DC and the two diagonals, as bits. */
  private static final int MAIN_MODES = 0x1f;

  private final DecoderMirror mirror;
  private final BlockLayout layout;
  private final Quantiser.Rounding rounding;
  private final ResidualCoder residual;
  private final int[] ranked = new int[BLOCK_MODES];
  private final int bitPrice;
  private int tried;

  IntraSearch(DecoderMirror mirror, Quantiser quantiser, int qp) {
    this.mirror = mirror;
    layout = mirror.layout;
    rounding = quantiser.rounding();
    residual = new ResidualCoder(mirror, quantiser);
    bitPrice = MotionSearch.bitPrice(qp);
  }

  /**
   * Returns the transformed error of the best 16x16 prediction, with its mode in the low 2 bits.
   */
  int bestWhole() {
    int available = mirror.intraAvailability();
    int best = Integer.MAX_VALUE;
    for (int mode = 0; mode < MACROBLOCK_MODES; mode++) {
      if (mirror.predictWhole(0, mode, available)) {
        best = Math.min(best, mirror.transformedError(0) << 2 | mode);
      }
    }
    return best;
  }

  /** Makes an Intra 16x16 candidate, but for its chroma, from what {@link #bestWhole} returned. */
  float codeWhole(Candidate candidate, int qp, int best) {
    int available = mirror.intraAvailability();
    int mode = best & 3;
    candidate.begin(
        Mb.INTRA_16X16 | mode << Mb.LUMA_MODE_SHIFT | available << Mb.AVAILABLE_SHIFT, qp);
    for (int plane = 0; plane < layout.lumaPlanes; plane++) {
      mirror.predictWhole(plane, mode, available);
    }
    return residual.codeLuma(candidate);
  }

  /**
   * Makes an Intra 4x4 or 8x8 candidate, but for its chroma. It is left unfinished as soon as its
   * cost passes a limit.
   */
  float codeBlocks(Candidate candidate, int qp, int side, float limit) {
    int available = mirror.intraAvailability();
    int type = side == 4 ? Mb.INTRA_4X4 : Mb.INTRA_8X8 | Mb.TRANSFORM_8X8;
    candidate.begin(type | available << Mb.AVAILABLE_SHIFT, qp);
    candidate.intraModes = 0;
    float cost = 0;
    for (int n = 0; n < Candidate.LUMA_BLOCKS && cost <= limit; n += side * side / 16) {
      int block = Neighbours.blockInOrder(n);
      int around = DecoderMirror.blockAvailability(available, block, side);
      int predicted = mirror.predictedIntraMode(candidate, block);
      int mode = chooseMode(candidate, block, side, around, predicted);
      candidate.intraModes |= (mode * (side == 4 ? 1L : 0x11_0011L)) << (4 * block);
      cost += Quantiser.BIT_COST * modeBits(mode, predicted);
      for (int at = block; at < layout.start(layout.lumaPlanes); at += Candidate.LUMA_BLOCKS) {
        mirror.predictBlock(at, side, mode, around);
        cost += side == 4 ? residual.code4x4(candidate, at) : residual.code8x8(candidate, at);
        mirror.addResidual(candidate, at, side);
      }
    }
    return cost;
  }

  private int chooseMode(Candidate candidate, int block, int side, int around, int predicted) {
    tried = 0;
    if (rounding == Quantiser.Rounding.ESTIMATED) {
      int first = MAIN_MODES | 1 << predicted;
      int angle = ANGLE_OF[rank(first, block, side, around, predicted)];
      int beside = angle < 0 ? 0 : 1 << BY_ANGLE[(angle + 1) & 7] | 1 << BY_ANGLE[(angle - 1) & 7];
      return rank(beside & ~first, block, side, around, predicted);
    }
    int best = rank((1 << BLOCK_MODES) - 1, block, side, around, predicted);
    Arrays.sort(ranked, 0, tried);
    float lowest = Float.MAX_VALUE;
    for (int i = 0; rounding == Quantiser.Rounding.EXACT && i < Math.min(tried, FINALISTS); i++) {
      int mode = ranked[i] & 15;
      mirror.predictBlock(block, side, mode, around);
      float cost =
          residual.code4x4(candidate, block) + Quantiser.BIT_COST * modeBits(mode, predicted);
      if (cost < lowest) {
        lowest = cost;
        best = mode;
      }
    }
    return best;
  }

  /** Adds a set of modes to those ranked, and returns the best so far. */
  private int rank(int modes, int block, int side, int around, int predicted) {
    for (int left = modes; left != 0; left &= left - 1) {
      int mode = Integer.numberOfTrailingZeros(left);
      if (mirror.predictBlock(block, side, mode, around)) {
        int error = mirror.planes[0].transformedError(mirror.at(block), side, side);
        ranked[tried++] = (error + bitPrice * modeBits(mode, predicted)) << 4 | mode;
      }
    }
    int best = Integer.MAX_VALUE;
    for (int i = 0; i < tried; i++) {
      best = Math.min(best, ranked[i]);
    }
    return best & 15;
  }

  private static int modeBits(int mode, int predicted) {
    return mode == predicted ? 1 : 4;
  }

  /** Completes an intra candidate. */
  float codeChroma(Candidate candidate) {
    if (!layout.subsampled()) {
      return 0;
    }
    int available = mirror.intraAvailability();
    int best = Integer.MAX_VALUE;
    for (int mode = 0; mode < MACROBLOCK_MODES; mode++) {
      if (mirror.predictChroma(mode, available)) {
        int error = mirror.transformedError(1) + mirror.transformedError(2);
        best = Math.min(best, (error + (mode == 0 ? 0 : 2 * bitPrice)) << 2 | mode);
      }
    }
    candidate.flags |= (best & 3) << Mb.CHROMA_MODE_SHIFT;
    mirror.predictChroma(best & 3, available);
    return residual.codeChroma(candidate);
  }
}
