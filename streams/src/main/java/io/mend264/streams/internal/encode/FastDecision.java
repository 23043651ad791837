package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;

/**
 * Chooses by rate and distortion without decoding any loser: errors are taken from the transform
 * coefficients, and bits are estimated. Costs are in {@link Quantiser}'s units.
 */
final class FastDecision implements Decision {
  /**
   * Mean costs for each sample: a skip under the first is taken, and one over the second is not.
   */
  private static final float SURE_SKIP = 0.02f;

  private static final float HOPELESS_SKIP = 0.15f;

  /** The bits of a coded macroblock's type and pattern. */
  private static final float INTER_BITS = 5f;

  private static final float INTRA_BITS = 8f;

  /** Under this prediction cost, in prices of a bit, smaller partitions cannot pay. */
  private static final float SPLIT_ABOVE = 200f;

  private static final float INTRA_WITHIN = 1.3f;

  /** An 8x8 transform that costs less is not compared with 4x4 ones. */
  private static final float SMALL_BLOCKS_ABOVE = 20f;

  private final DecoderMirror mirror;
  private final ResidualCoder residual;
  private final IntraSearch intra;
  private final MotionSearch motion;
  private final int qp;
  private final float squaredStep;
  private final boolean largeBlocks;
  private Candidate trial;
  private Candidate best;
  private float bestCost;
  private final Candidate inter;
  private final Candidate split;

  FastDecision(DecoderMirror mirror, int qp, MotionSearch motion) {
    this.mirror = mirror;
    this.qp = qp;
    this.motion = motion;
    Quantiser quantiser =
        new Quantiser(mirror.parameters, mirror.layout, Quantiser.Rounding.ESTIMATED);
    residual = new ResidualCoder(mirror, quantiser);
    intra = new IntraSearch(mirror, quantiser, qp);
    squaredStep = Quantiser.lambda(qp) / Quantiser.BIT_COST;
    largeBlocks = mirror.parameters.pps.transform8x8Mode;
    trial = new Candidate(mirror.layout);
    best = new Candidate(mirror.layout);
    inter = new Candidate(mirror.layout);
    split = new Candidate(mirror.layout);
  }

  @Override
  public Candidate choose() {
    bestCost = Float.MAX_VALUE;
    if (mirror.intraOnly) {
      tryIntra(intra.bestWhole());
    } else {
      Decision.skip(mirror, inter, qp);
      float skipCost = mirror.squaredError() / squaredStep;
      if (needsNoResidual(skipCost)) {
        return inter;
      }
      int skipVector = inter.vectors[0];
      float chromaCost = tryPredicted();
      if (skipCost <= bestCost + chromaCost || isSkip(best, skipVector)) {
        return Decision.skip(mirror, inter, qp);
      }
    }
    if (best.is(Mb.INTRA)) {
      intra.codeChroma(best);
    } else if ((best.codedBlockPattern() & 15) == 0) {
      best.flags &= ~Mb.TRANSFORM_8X8; // it is not sent then
    }
    mirror.decode(best);
    return best;
  }

  private boolean needsNoResidual(float skipCost) {
    int samples = 16 * mirror.layout.blocks;
    if (skipCost < SURE_SKIP * samples || skipCost > HOPELESS_SKIP * samples) {
      return skipCost < SURE_SKIP * samples;
    }
    trial.begin(largeBlocks ? Mb.TRANSFORM_8X8 : 0, qp);
    residual.codeLuma(trial);
    if (!trial.hasLevels()) {
      residual.codeChroma(trial);
    }
    return !trial.hasLevels();
  }

  private static boolean isSkip(Candidate candidate, int skipVector) {
    return !candidate.is(Mb.INTRA | Mb.SPLIT_BOTH)
        && candidate.vectors[0] == skipVector
        && !candidate.hasLevels();
  }

  /** Compares inter and intra candidates by their luma, and returns the cost of inter chroma. */
  private float tryPredicted() {
    int error = searchPartitions();
    mirror.decode(inter);
    float bits = INTER_BITS;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      if ((inter.partitionStarts() >> quadrant & 1) != 0) {
        bits += BitSink.seLength(inter.vectorDifference(quadrant, 0));
        bits += BitSink.seLength(inter.vectorDifference(quadrant, 1));
      }
    }
    float cost = Float.MAX_VALUE;
    if (largeBlocks) {
      trial.beginLike(inter, inter.flags | Mb.TRANSFORM_8X8);
      cost = residual.codeLuma(trial);
      keepIfBest(cost + Quantiser.BIT_COST * bits);
    }
    if (cost > SMALL_BLOCKS_ABOVE) {
      trial.beginLike(inter, inter.flags);
      keepIfBest(residual.codeLuma(trial) + Quantiser.BIT_COST * bits);
    }
    float chromaCost = residual.codeChroma(best);
    if (best.hasLevels()) {
      int whole = intra.bestWhole();
      if ((whole >> 2) < INTRA_WITHIN * error) {
        tryIntra(whole);
      }
    }
    return chromaCost;
  }

  /** Leaves the best partitions in {@link #inter}, and returns their prediction cost. */
  private int searchPartitions() {
    inter.flags = Mb.HAS_MVD;
    int whole = motion.search(inter);
    if (whole < SPLIT_ABOVE * MotionSearch.bitPrice(qp)) {
      return whole;
    }
    int lowest = trySplit(Mb.SPLIT_BOTH, 6, whole);
    if (lowest < whole) {
      lowest = trySplit(Mb.SPLIT_COLUMNS, 2, trySplit(Mb.SPLIT_ROWS, 2, lowest));
    }
    return lowest;
  }

  private int trySplit(int flags, int typeBits, int lowest) {
    split.flags = Mb.HAS_MVD | flags;
    split.qp = qp;
    int cost = motion.search(split) + typeBits * MotionSearch.bitPrice(qp);
    if (cost < lowest) {
      inter.beginLike(split, split.flags);
    }
    return Math.min(cost, lowest);
  }

  private void tryIntra(int whole) {
    float header = Quantiser.BIT_COST * INTRA_BITS;
    keepIfBest(intra.codeWhole(trial, qp, whole) + header);
    if (largeBlocks) {
      keepIfBest(intra.codeBlocks(trial, qp, 8, bestCost) + header);
    }
    if (!largeBlocks || (best.is(Mb.INTRA) && bestCost > SMALL_BLOCKS_ABOVE)) {
      keepIfBest(intra.codeBlocks(trial, qp, 4, bestCost) + header);
    }
  }

  private void keepIfBest(float cost) {
    if (cost < bestCost) {
      bestCost = cost;
      Candidate spare = best;
      best = trial;
      trial = spare;
    }
  }
}
