package io.mend264.codec.internal.input;

import io.mend264.codec.DropReason;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnitUsage;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** Counts the units that were dropped, and the slices that made sense. */
public final class UsageCounter {
  /** Fewer failures than this say nothing about the parameter sets. */
  private static final int LEAST_FAILURES = 4;

  /** Even under the wrong sets, a slice that skips most of its picture may parse. */
  private static final int FAILURES_PER_SUCCESS = 3;

  private record Amount(long units, long bytes) {
    static final Amount NONE = new Amount(0, 0);

    Amount plus(Amount other) {
      return new Amount(units + other.units, bytes + other.bytes);
    }
  }

  private record Snapshot(
      Map<DropReason, Amount> dropped, boolean parameterSetsMisfit, long slicesUnderSubstituteSets)
      implements UnitUsage {
    @Override
    public Set<DropReason> dropReasons() {
      return Collections.unmodifiableSet(dropped.keySet());
    }

    @Override
    public long droppedUnits(DropReason reason) {
      return dropped.getOrDefault(reason, Amount.NONE).units;
    }

    @Override
    public long droppedBytes(DropReason reason) {
      return dropped.getOrDefault(reason, Amount.NONE).bytes;
    }
  }

  private final Map<DropReason, Amount> dropped = new EnumMap<>(DropReason.class);
  private long intactSlices;
  private long failedSlices;
  private long substituted;

  /** Notes a unit that is not used. */
  public void drop(NalUnit unit, DropReason reason) {
    dropped.merge(reason, new Amount(1, unit.size()), Amount::plus);
    if (reason == DropReason.DAMAGED_HEADER || reason == DropReason.OUT_OF_PLACE) {
      noteSlice(unit, false);
    }
  }

  /** Notes the end of a slice that is cut off before decoding. */
  public void dropTail(int bytes) {
    dropped.merge(DropReason.OVERSIZED, new Amount(1, bytes), Amount::plus);
  }

  /** Notes a slice that is read under other sets than it names. */
  public void noteSubstitution() {
    substituted++;
  }

  /** Notes whether a slice made sense. One that the transport cut short had no chance to. */
  public void noteSlice(NalUnit unit, boolean intact) {
    intactSlices += intact ? 1 : 0;
    failedSlices += intact || unit.isTruncated() ? 0 : 1;
  }

  /** Returns the counts so far. */
  public UnitUsage snapshot() {
    boolean misfit = failedSlices >= LEAST_FAILURES + FAILURES_PER_SUCCESS * intactSlices;
    return new Snapshot(new EnumMap<>(dropped), misfit, substituted);
  }
}
