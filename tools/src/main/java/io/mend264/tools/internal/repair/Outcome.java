package io.mend264.tools.internal.repair;

import io.mend264.streams.repair.RepairSummary;
import io.mend264.tools.internal.common.Findings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended.
 *
 * @param summary null if it failed
 * @param failure the cause and remedy if it failed, and otherwise empty
 */
record Outcome(
    Job job,
    @Nullable RepairSummary summary,
    Findings findings,
    List<Snapshots.Snapshot> snapshots,
    String failure) {
  /** Returns {@code failed}, {@code intact} or {@code repaired}. */
  String result() {
    return summary == null ? "failed" : summary.wasIntact() ? "intact" : "repaired";
  }
}
