package io.mend264.core.internal.temporal;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Spreads a share of the remaining time evenly over the steps of one stage. A step that starts
 * behind schedule gets less effort, so quality falls evenly over the picture, not at its end.
 */
final class Pace {
  private static final int STEPS_PER_READING = 8;

  private final Effort full;
  private final Deadline deadline;
  private final long remainingAtStartNs;
  private final double allowedNs;
  private final int steps;
  private final AtomicInteger taken = new AtomicInteger();
  private volatile Effort current = Effort.MINIMAL;

  Pace(Effort full, Deadline deadline, double share, int steps) {
    this.full = full;
    this.deadline = deadline;
    this.remainingAtStartNs = deadline.remainingNs();
    this.allowedNs = share * remainingAtStartNs;
    this.steps = steps;
  }

  /** Returns the effort for the next step. Safe on several threads. */
  Effort next() {
    if (!deadline.isBounded()) {
      return full;
    }
    int step = taken.getAndIncrement();
    if (step % STEPS_PER_READING == 0) {
      double spentNs = remainingAtStartNs - deadline.remainingNs();
      double behind = (spentNs - allowedNs * 0.8 * step / steps) / allowedNs;
      boolean late = allowedNs <= 0 || behind >= 0.2;
      current = late ? Effort.MINIMAL : behind > 0.1 ? Effort.QUICK : full;
    }
    return current;
  }
}
