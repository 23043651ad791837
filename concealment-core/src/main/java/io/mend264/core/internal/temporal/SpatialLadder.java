package io.mend264.core.internal.temporal;

import io.mend264.core.ChromaFormat;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.SampleFrame;
import io.mend264.core.Workers;
import java.util.Random;
import java.util.function.LongSupplier;

/**
 * The chosen spatial method, and under a deadline the cheaper ones below it. A method cannot be
 * interrupted, so the choice is made beforehand from what each has cost so far.
 */
final class SpatialLadder {
  /**
   * The assumed cost per macroblock of an unknown method and of the fast preset, before any run.
   */
  private static final double[] FIRST_GUESS_NS = {4e6, 1e6, 0};

  /** A skipped method's cost shrinks by this, so that one slow run weighs less with time. */
  private static final double FORGETTING = 0.95;

  private static final double SAFETY = 1.5;
  private static final long CALIBRATION_NS = 100_000_000;

  private final Concealer chosen;
  private final boolean fastWhenLarge;
  private final Workers workers;
  private final double[] measuredNs = FIRST_GUESS_NS.clone();
  private final double[] costNs = FIRST_GUESS_NS.clone();

  /**
   * @param fastWhenLarge whether large pictures start at the second rung
   */
  SpatialLadder(Concealer chosen, boolean fastWhenLarge, Workers workers) {
    this.chosen = chosen;
    this.fastWhenLarge = fastWhenLarge;
    this.workers = workers;
  }

  /** Returns whether the method only marks losses, so that blending with it makes no sense. */
  boolean leavesGrey() {
    return chosen.name().equals("none");
  }

  /** Fills the macroblocks in all planes, and returns the name of the method that did it. */
  String conceal(SampleFrame frame, LossMap losses, Deadline deadline) {
    // Interpolating chroma halves the time, and shows only in deep holes.
    boolean plainChroma = isThrifty(losses) && isShallow(losses);
    return run(affordableRung(losses, deadline), frame, losses, plainChroma, deadline);
  }

  /** Returns whether no lost macroblock lies in the middle of five lost rows. */
  private static boolean isShallow(LossMap losses) {
    for (int column = 0; column < losses.columns(); column++) {
      int depth = 0;
      for (int row = 0; row < losses.rows(); row++) {
        depth = losses.isLost(column, row) ? depth + 1 : 0;
        if (depth == 5) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isThrifty(LossMap losses) {
    return fastWhenLarge
        && SearchLevel.forPicture(losses.columns() * losses.rows()) == SearchLevel.QUICK;
  }

  private int affordableRung(LossMap losses, Deadline deadline) {
    long leftNs = deadline.remainingNs();
    int rung = isThrifty(losses) ? 1 : 0;
    if (deadline.isBounded() && !leavesGrey() && !chosen.name().equals("bilinear")) {
      while (rung < costNs.length - 1 && SAFETY * costNs[rung] * losses.lostCount() > leftNs) {
        // The floor keeps a method from being tried on more than it was ever seen to manage.
        costNs[rung] = Math.max(measuredNs[rung] / SAFETY, FORGETTING * costNs[rung]);
        rung++;
      }
    }
    return rung;
  }

  /** Loads each method and learns its cost, on a small picture of noise. */
  void calibrate(LongSupplier clockNs) {
    Frame noise = Frame.allocate(80, 48);
    new Random(1).nextBytes(noise.luma().data());
    LossMap losses = LossMap.of(5, 3, address -> address > 5 && address < 9);
    for (int rung = 0; rung < 2; rung++) {
      Deadline deadline = new Deadline(clockNs, CALIBRATION_NS);
      for (int round = 0; round < 2 || (round < 50 && deadline.remainingNs() > 0); round++) {
        run(rung, SampleFrame.of(noise), losses, false, deadline);
      }
    }
  }

  private String run(
      int rung, SampleFrame frame, LossMap losses, boolean plainChroma, Deadline deadline) {
    long before = deadline.remainingNs();
    Concealer method = rung == 0 ? chosen : Concealers.named(rung == 1 ? "fast" : "bilinear");
    PlugIns.blank(frame, losses);
    for (int i = 0; i < (frame.chroma() == ChromaFormat.MONOCHROME ? 1 : 3); i++) {
      Concealer used = i > 0 && plainChroma ? Concealers.named("bilinear") : method;
      DeepSamples.conceal(used, DamagedScene.plane(frame, i), losses, workers);
    }
    measuredNs[rung] = (double) (before - deadline.remainingNs()) / losses.lostCount();
    costNs[rung] = measuredNs[rung];
    return method.name();
  }
}
