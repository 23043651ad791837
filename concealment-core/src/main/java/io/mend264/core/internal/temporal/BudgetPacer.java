package io.mend264.core.internal.temporal;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Spreads a share of the remaining time evenly over the steps of one stage. A step that starts
 * behind schedule gets a lower level, so quality falls evenly over the picture, not at its end.
 */
final class BudgetPacer {
  private static final int STEPS_PER_READING = 8;

  private final SearchLevel full;
  private final Deadline deadline;
  private final long remainingAtStartNs;
  private final double allowedNs;
  private final int steps;
  private final AtomicInteger taken = new AtomicInteger();
  private volatile SearchLevel current = SearchLevel.MINIMAL;
  private volatile boolean overdue;
  private volatile boolean hurried;

  BudgetPacer(SearchLevel full, Deadline deadline, double share, int steps) {
    this.full = full;
    this.deadline = deadline;
    this.remainingAtStartNs = deadline.remainingNs();
    this.allowedNs = share * remainingAtStartNs;
    this.steps = steps;
  }

  /** Returns the effort for the next step. Safe on several threads. */
  SearchLevel next() {
    if (!deadline.isBounded()) {
      return full;
    }
    int step = taken.getAndIncrement();
    if (step % STEPS_PER_READING == 0) {
      double spentNs = remainingAtStartNs - deadline.remainingNs();
      double behind = (spentNs - allowedNs * 0.8 * step / steps) / allowedNs;
      overdue = spentNs >= allowedNs;
      current =
          overdue || behind >= 0.2 ? SearchLevel.MINIMAL : behind > 0.1 ? SearchLevel.QUICK : full;
      if (current == SearchLevel.MINIMAL) {
        hurried = true;
      }
    }
    return current;
  }

  /** Returns whether any step has had to make do with the lowest level. */
  boolean hasHurried() {
    return hurried;
  }

  /** Returns whether the stage's whole share was found spent, though steps are left. */
  boolean isOverdue() {
    return overdue;
  }
}
