package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;

/** Gives a candidate the levels for what its prediction, which is in the mirror, leaves over. */
final class ResidualCoder {
  /** Roughly what one more coded part adds to {@code coded_block_pattern}. */
  private static final float PATTERN_COST = 1.5f * Quantiser.BIT_COST;

  private final DecoderMirror mirror;
  private final Quantiser quantiser;
  private final ForwardTransform transform = new ForwardTransform();
  private final int[] coefficients = new int[16];
  private final int[] dc = new int[16];
  private final int[] dcLevels = new int[16];

  ResidualCoder(DecoderMirror mirror, Quantiser quantiser) {
    this.mirror = mirror;
    this.quantiser = quantiser;
  }

  /** Codes the luma of an inter or Intra 16x16 macroblock. */
  void codeLuma(Candidate candidate) {
    int first = candidate.is(Mb.INTRA_16X16) ? 1 : 0;
    // Blocks are sent or left out together: a quadrant's, or all the AC blocks of Intra 16x16.
    int together = first == 1 ? 16 : 4;
    for (int start = 0; start < Candidate.LUMA_BLOCKS; start += together) {
      float saving = 0;
      for (int n = start; n < start + together; n++) {
        int block = Neighbours.blockInOrder(n);
        saving += codeBlock(candidate, block, first, candidate.qp);
        dc[block] = coefficients[0];
      }
      for (int n = start; isWaste(saving) && n < start + together; n++) {
        candidate.clear(Neighbours.blockInOrder(n), Neighbours.blockInOrder(n) + 1);
      }
    }
    if (first == 1) {
      transform.lumaDc(dc, coefficients);
      quantiser.dcBlock(coefficients, 16, candidate.qp, mirror.context(candidate, 0), dcLevels);
      for (int place = 0; place < 16; place++) {
        candidate.levels[16 * Candidate.ZIGZAG[place]] = dcLevels[place];
      }
    }
  }

  void codeChroma(Candidate candidate) {
    int qp = mirror.parameters.chromaQp(0, candidate.qp);
    float acSaving = 0;
    float dcSaving = 0;
    for (int start = Candidate.LUMA_BLOCKS; start < Candidate.BLOCKS; start += 4) {
      for (int i = 0; i < 4; i++) {
        acSaving += codeBlock(candidate, start + i, 1, qp);
        dc[i] = coefficients[0];
      }
      ForwardTransform.chromaDc(dc, coefficients);
      quantiser.dcBlock(coefficients, 4, qp, Cavlc.CHROMA_DC, dcLevels);
      dcSaving += quantiser.saving();
      for (int i = 0; i < 4; i++) {
        candidate.levels[16 * (start + i)] = dcLevels[i];
      }
    }
    for (int block = Candidate.LUMA_BLOCKS;
        isWaste(acSaving) && block < Candidate.BLOCKS;
        block++) {
      int kept = isWaste(dcSaving) ? 0 : candidate.levels[16 * block];
      candidate.clear(block, block + 1);
      candidate.levels[16 * block] = kept;
    }
  }

  private boolean isWaste(float saving) {
    return quantiser.optimises() && saving < PATTERN_COST;
  }

  /** Codes places {@code first} to 15 of a block, and returns the {@link Quantiser#saving}. */
  float codeBlock(Candidate candidate, int block, int first, int qp) {
    transform.residual(
        DecoderMirror.plane(mirror.source, block),
        DecoderMirror.plane(mirror.samples, block),
        mirror.at(block),
        mirror.stride(block),
        coefficients);
    int context = quantiser.optimises() ? mirror.context(candidate, block) : 0;
    candidate.counts[block] =
        (byte) quantiser.block(coefficients, first, qp, context, candidate.levels, 16 * block);
    return quantiser.saving();
  }
}
