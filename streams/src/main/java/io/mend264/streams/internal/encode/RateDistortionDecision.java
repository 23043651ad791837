package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;

/** Decodes each promising candidate and keeps the lowest {@code squared error + lambda * bits}. */
final class RateDistortionDecision implements Decision {
  private static final int[] SPLITS = {Mb.SPLIT_ROWS, Mb.SPLIT_COLUMNS, Mb.SPLIT_BOTH};

  /** No macroblock but a skipped one takes fewer bits, counting {@code mb_skip_run}. */
  private static final int FEWEST_BITS = 5;

  /** An I_PCM macroblock's samples, type and alignment. */
  private static final int UNCOMPRESSED_BITS = 384 * 8 + 16;

  /** Where skipping costs less than this many bits, smaller partitions cannot pay their vectors. */
  private static final int CHEAP_SKIP_BITS = 60;

  private final DecoderMirror mirror;
  private final CavlcMacroblock writer;
  private final ResidualCoder residual;
  private final IntraSearch intra;
  private final MotionSearch motion;
  private final int qp;
  private final float lambda;
  private Candidate trial;
  private Candidate best;
  private float bestCost;

  RateDistortionDecision(DecoderMirror mirror, int qp, MotionSearch motion) {
    this.mirror = mirror;
    this.qp = qp;
    Quantiser quantiser = new Quantiser(mirror, Quantiser.Rounding.EXACT);
    writer = new CavlcMacroblock(mirror);
    residual = new ResidualCoder(mirror, quantiser);
    intra = new IntraSearch(mirror, quantiser, qp);
    this.motion = motion;
    trial = new Candidate(mirror.layout);
    best = new Candidate(mirror.layout);
    lambda = Quantiser.lambda(qp);
  }

  @Override
  public Candidate choose() {
    bestCost = Float.MAX_VALUE;
    if (mirror.intraOnly) {
      tryIntra(intra.bestWhole());
    } else {
      Decision.skip(mirror, trial, qp);
      keepIfBest(mirror.squaredError());
      if (bestCost > lambda * FEWEST_BITS) {
        int interError = tryInter();
        int whole = intra.bestWhole();
        // Intra 4x4 seldom halves the error of Intra 16x16, so it cannot win from further behind.
        if (!best.is(Mb.SKIP) && (whole >> 2) < 2 * interError) {
          tryIntra(whole);
        }
      }
    }
    if (bestCost > lambda * UNCOMPRESSED_BITS) {
      return Decision.uncompressed(mirror, best);
    }
    mirror.decode(best);
    return best;
  }

  /** Returns the lowest prediction cost of the partitions tried. */
  private int tryInter() {
    trial.begin(0, qp);
    int lowest = motion.search(trial);
    codeInter();

    if (best.is(Mb.SKIP) && bestCost < lambda * CHEAP_SKIP_BITS) {
      return lowest;
    }
    for (int split : SPLITS) {
      trial.begin(split, qp);
      int cost = motion.search(trial);
      if (cost < lowest + lowest / 8) {
        codeInter();
      }
      lowest = Math.min(lowest, cost);
    }
    return lowest;
  }

  private void codeInter() {
    mirror.decode(trial);
    float bare = codedCost();
    residual.codeLuma(trial);
    residual.codeChroma(trial);
    float full = bare;
    if (trial.hasLevels()) {
      mirror.decode(trial);
      full = codedCost();
      if (bare < full) {
        trial.clear(0, mirror.layout.blocks);
      }
    }
    keepIfBest(Math.min(bare, full));
  }

  private void tryIntra(int whole) {
    intra.codeWhole(trial, qp, whole);
    intra.codeChroma(trial);
    mirror.decode(trial);
    keepIfBest(codedCost());
    intra.codeBlocks(trial, qp, 4, Float.MAX_VALUE);
    intra.codeChroma(trial);
    mirror.decode(trial);
    keepIfBest(codedCost());
  }

  private float codedCost() {
    return mirror.squaredError() + lambda * (writer.bits(trial) + (mirror.intraOnly ? 0 : 1));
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
