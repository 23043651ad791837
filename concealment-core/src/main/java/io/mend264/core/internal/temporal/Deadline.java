package io.mend264.core.internal.temporal;

import java.util.function.LongSupplier;

/** When the work on one picture must be over. */
final class Deadline {
  /** No limit. It never reads a clock, so results are repeatable. */
  static final Deadline NONE = new Deadline(() -> 0, Long.MAX_VALUE);

  private final LongSupplier clockNs;
  private final long startNs;
  private final long budgetNs;

  /** Starts a budget now. */
  Deadline(LongSupplier clockNs, long budgetNs) {
    this.clockNs = clockNs;
    this.startNs = clockNs.getAsLong();
    this.budgetNs = budgetNs;
  }

  boolean isBounded() {
    return budgetNs != Long.MAX_VALUE;
  }

  long remainingNs() {
    return budgetNs - (clockNs.getAsLong() - startNs);
  }
}
