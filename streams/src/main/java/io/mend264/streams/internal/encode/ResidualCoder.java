package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.streams.internal.encode.Quantiser.Rounding;

/**
 * Gives a candidate the levels for what its prediction, which is in the mirror, leaves over. Each
 * method returns the error that remains plus the price of the levels, in {@link Quantiser}'s units.
 */
final class ResidualCoder {
  /** Roughly what one more coded part adds to {@code coded_block_pattern}. */
  private static final float PATTERN_COST = 1.5f * Quantiser.BIT_COST;

  private final DecoderMirror mirror;
  private final BlockLayout layout;
  private final Quantiser quantiser;
  private final int[] coefficients = new int[64];
  private final int[] dc = new int[16];
  private final int[] scanned = new int[64];

  ResidualCoder(DecoderMirror mirror, Quantiser quantiser) {
    this.mirror = mirror;
    this.quantiser = quantiser;
    layout = mirror.layout;
  }

  /** Codes the luma of an inter or Intra 16x16 macroblock, and in 4:4:4 its chroma too. */
  float codeLuma(Candidate candidate) {
    float cost = 0;
    for (int plane = 0; plane < layout.lumaPlanes; plane++) {
      for (int quadrant = 0; candidate.is(Mb.TRANSFORM_8X8) && quadrant < 4; quadrant++) {
        cost += code8x8(candidate, layout.start(plane) + Motion.firstBlockOf(quadrant));
      }
      cost += candidate.is(Mb.TRANSFORM_8X8) ? 0 : codePlane(candidate, plane);
    }
    return cost;
  }

  private float codePlane(Candidate candidate, int plane) {
    int base = layout.start(plane);
    int first = candidate.is(Mb.INTRA_16X16) ? 1 : 0;
    // Blocks are sent or left out together: a quadrant's, or all the AC blocks of Intra 16x16.
    int together = first == 1 ? 16 : 4;
    float cost = 0;
    for (int start = 0; start < Candidate.LUMA_BLOCKS; start += together) {
      float saving = 0;
      for (int n = start; n < start + together; n++) {
        int block = Neighbours.blockInOrder(n);
        cost += code4x4(candidate, base + block);
        saving += quantiser.saving();
        dc[block] = coefficients[0];
      }
      for (int n = start; isWaste(saving) && n < start + together; n++) {
        int block = base + Neighbours.blockInOrder(n);
        candidate.clear(block, block + 1);
      }
      cost += Math.min(saving, PATTERN_COST);
    }
    if (first == 1) {
      ForwardTransform.hadamard(dc);
      cost += codeDc(candidate, plane, layout.scan4x4);
    }
    return cost;
  }

  private float codeDc(Candidate candidate, int plane, int[] scan) {
    quantiser.dcBlock(dc, scan, candidate, plane, scanned);
    for (int place = 0; place < scan.length; place++) {
      candidate.levels[16 * (layout.start(plane) + scan[place])] = scanned[place];
    }
    return quantiser.energy() - quantiser.saving();
  }

  /** Codes the chroma of 4:2:0 and 4:2:2. */
  float codeChroma(Candidate candidate) {
    float cost = 0;
    float acSaving = 0;
    float dcSaving = 0;
    for (int plane = layout.lumaPlanes; plane < layout.planes; plane++) {
      for (int i = 0; i < layout.chromaBlocks; i++) {
        cost += code4x4(candidate, layout.start(plane) + i);
        acSaving += quantiser.saving();
        dc[i] = coefficients[0];
      }
      ForwardTransform.chromaDc(dc, layout.chromaBlocks);
      cost += codeDc(candidate, plane, layout.chromaDcScan);
      dcSaving += quantiser.saving();
    }
    for (int block = layout.start(layout.lumaPlanes);
        isWaste(acSaving) && block < layout.blocks;
        block++) {
      int kept = isWaste(dcSaving) ? 0 : candidate.levels[16 * block];
      candidate.clear(block, block + 1);
      candidate.levels[16 * block] = kept;
    }
    return cost + Math.min(acSaving, PATTERN_COST) + Math.min(dcSaving, PATTERN_COST);
  }

  private boolean isWaste(float saving) {
    return quantiser.rounding() != Rounding.DEAD_ZONE && saving < PATTERN_COST;
  }

  /** Codes a 4x4 block, but for a DC level that is sent separately. */
  float code4x4(Candidate candidate, int block) {
    int plane = layout.planeOf(block);
    mirror.planes[plane].difference(mirror.at(block), 4, coefficients);
    ForwardTransform.block4x4(coefficients);
    candidate.counts[block] = (byte) quantiser.block4x4(coefficients, candidate, block);
    return quantiser.energy() - quantiser.saving();
  }

  /** Codes the 8x8 block that starts at a block, which must have no levels yet. */
  float code8x8(Candidate candidate, int block) {
    int plane = layout.planeOf(block);
    mirror.planes[plane].difference(mirror.at(block), 8, coefficients);
    ForwardTransform.block8x8(coefficients);
    int left = quantiser.block8x8(coefficients, candidate, scanned);
    for (int place = 0; left > 0; place++) {
      int index = Candidate.indexIn8x8(block, place);
      int counted = (scanned[place] | -scanned[place]) >>> 31;
      candidate.levels[index] = scanned[place];
      candidate.counts[index >> 4] += (byte) counted;
      left -= counted;
    }
    return quantiser.energy() - quantiser.saving();
  }
}
