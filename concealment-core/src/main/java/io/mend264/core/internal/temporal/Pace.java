package io.mend264.core.internal.temporal;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Spreads a share of the remaining time evenly over the steps of one stage. A step that starts
 * behind schedule gets less effort, so quality falls evenly over the picture, not at its end.
 */
final class Pace {
  private final Effort full;
  private final Deadline deadline;
  private final long remainingAtStartNs;
  private final double allowedNs;
  private final int steps;
  private final AtomicInteger taken = new AtomicInteger();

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
    double spentNs = remainingAtStartNs - deadline.remainingNs();
    double dueNs = allowedNs * 0.8 * taken.getAndIncrement() / steps;
    if (spentNs >= dueNs + 0.2 * allowedNs) {
      return Effort.MINIMAL;
    }
    return spentNs > dueNs + 0.1 * allowedNs ? Effort.QUICK : full;
  }
}
