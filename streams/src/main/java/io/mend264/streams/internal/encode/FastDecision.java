package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Chooses by rate and distortion without decoding any loser: errors are taken from the transform
 * coefficients, and bits are estimated. Costs are in {@link Quantiser}'s units.
 */
final class FastDecision implements Decision {
  /**
   * How many candidates are tried.
   *
   * @param sureSkip a skip whose mean cost for each sample is lower is taken at once
   * @param splitAbove under this prediction cost, in prices of a bit, partitions are not searched
   * @param wholeWithin the whole macroblock is coded too if it predicts within this factor of the
   *     best
   * @param intraWithin likewise intra modes, by the prediction cost of Intra 16x16
   * @param smallBlocksAbove an 8x8 transform that costs less is not compared with 4x4 ones
   */
  private record Limits(
      MotionSearch.Depth depth,
      float sureSkip,
      int splitAbove,
      float wholeWithin,
      float intraWithin,
      float smallBlocksAbove) {}

  /** Larger pictures trade a few percent of their size for about half the time. */
  private static final int LARGEST_SMALL_PICTURE = 1620;

  private static final Limits SMALL =
      new Limits(MotionSearch.Depth.CAREFUL, 0.01f, 200, 1.2f, 1.5f, 12);
  private static final Limits LARGE = new Limits(MotionSearch.Depth.FAST, 0.018f, 400, 1, 1.1f, 28);

  /** The ways to divide a macroblock, and what each adds to the bits of its type. */
  private static final int[] SPLITS = {0, Mb.SPLIT_COLUMNS, Mb.SPLIT_ROWS, Mb.SPLIT_BOTH};

  private static final int[] TYPE_BITS = {0, 2, 2, 6};

  /** The bits of a coded macroblock's type and pattern. */
  private static final float INTER_BITS = 5f;

  private static final float INTRA_BITS = 8f;

  private final DecoderMirror mirror;
  private final ResidualCoder residual;
  private final IntraSearch intra;
  private final MotionSearch motion;
  private final Limits limits;
  private final int qp;
  private final float squaredStep;
  private final boolean largeBlocks;
  private Candidate trial;
  private Candidate best;
  private float bestCost;
  private final Candidate skip;
  private final Candidate[] searched = new Candidate[SPLITS.length];
  private final int[] errors = new int[SPLITS.length];
  private final int bitPrice;

  /** The candidate whose prediction is in the mirror. */
  private Candidate predicted;

  FastDecision(DecoderMirror mirror, int qp, Function<MotionSearch.Depth, MotionSearch> search) {
    this.mirror = mirror;
    this.qp = qp;
    limits = mirror.layout.sps.macroblocks() > LARGEST_SMALL_PICTURE ? LARGE : SMALL;
    motion = search.apply(limits.depth);
    Quantiser quantiser = new Quantiser(mirror, Quantiser.Rounding.ESTIMATED);
    residual = new ResidualCoder(mirror, quantiser);
    intra = new IntraSearch(mirror, quantiser, qp);
    squaredStep = Quantiser.lambda(qp) / Quantiser.BIT_COST;
    largeBlocks = mirror.parameters.pps.transform8x8Mode;
    trial = new Candidate(mirror.layout);
    best = new Candidate(mirror.layout);
    skip = new Candidate(mirror.layout);
    predicted = skip;
    Arrays.setAll(searched, split -> new Candidate(mirror.layout));
    bitPrice = MotionSearch.bitPrice(qp);
  }

  @Override
  public Candidate choose() {
    bestCost = Float.MAX_VALUE;
    if (mirror.intraOnly) {
      tryIntra(intra.bestWhole());
    } else {
      Decision.skip(mirror, skip, qp);
      float skipCost = mirror.squaredError() / squaredStep;
      if (skipCost < limits.sureSkip * 16 * mirror.layout.blocks) {
        return skip;
      }
      int skipVector = skip.vectors[0];
      float chromaCost = tryPredicted();
      if (skipCost <= bestCost + chromaCost || isSkip(best, skipVector)) {
        return Decision.skip(mirror, skip, qp);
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

  private static boolean isSkip(Candidate candidate, int skipVector) {
    return !candidate.is(Mb.INTRA | Mb.SPLIT_BOTH)
        && candidate.vectors[0] == skipVector
        && !candidate.hasLevels();
  }

  /** Compares inter and intra candidates by their luma, and returns the cost of inter chroma. */
  private float tryPredicted() {
    int lowest = searchPartitions();
    for (int i = 0; i < SPLITS.length; i++) {
      if (errors[i] == lowest || (i == 0 && errors[i] < limits.wholeWithin * lowest)) {
        tryInter(searched[i], TYPE_BITS[i]);
      }
    }
    if (!Arrays.equals(best.vectors, predicted.vectors)) {
      trial.beginLike(best, best.flags);
      mirror.decode(trial);
    }
    float chromaCost = residual.codeChroma(best);
    if (best.hasLevels()) {
      int whole = intra.bestWhole();
      if ((whole >> 2) < limits.intraWithin * lowest) {
        tryIntra(whole);
      }
    }
    return chromaCost;
  }

  /** Searches the partitions that may pay, and returns their lowest prediction cost. */
  private int searchPartitions() {
    Arrays.fill(errors, Integer.MAX_VALUE);
    int whole = search(0);
    if (whole < limits.splitAbove * bitPrice || search(3) > whole) {
      return whole;
    }
    return Math.min(Math.min(whole, errors[3]), Math.min(search(1), search(2)));
  }

  private int search(int split) {
    searched[split].flags = Mb.HAS_MVD | SPLITS[split];
    searched[split].qp = qp;
    errors[split] = motion.search(searched[split]) + TYPE_BITS[split] * bitPrice;
    return errors[split];
  }

  private void tryInter(Candidate inter, int typeBits) {
    mirror.decode(inter);
    predicted = inter;
    float bits = INTER_BITS + typeBits;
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
    if (cost > limits.smallBlocksAbove) {
      trial.beginLike(inter, inter.flags);
      keepIfBest(residual.codeLuma(trial) + Quantiser.BIT_COST * bits);
    }
  }

  private void tryIntra(int whole) {
    float header = Quantiser.BIT_COST * INTRA_BITS;
    keepIfBest(intra.codeWhole(trial, qp, whole) + header);
    if (largeBlocks) {
      keepIfBest(intra.codeBlocks(trial, qp, 8, bestCost) + header);
    }
    if (!largeBlocks || (best.is(Mb.INTRA) && bestCost > limits.smallBlocksAbove)) {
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
