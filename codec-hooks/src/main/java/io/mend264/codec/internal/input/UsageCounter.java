package io.mend264.codec.internal.input;

import io.mend264.codec.DropReason;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnitUsage;
import io.mend264.codec.internal.syntax.CodedSlice;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** Counts the units that were dropped, and the slices that made sense. */
public final class UsageCounter {
  /** Fewer failures than this say nothing about the parameter sets. */
  private static final int LEAST_FAILURES = 2;

  /**
   * Even under the wrong sets, a slice that skips most of its picture may parse, but it is short.
   */
  private static final int FAILED_PER_INTACT_BYTE = 9;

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
  private long intactBytes;
  private long failedBytes;
  private long failedSlices;
  private long substituted;

  /** Notes a unit that is not used. */
  public void drop(NalUnit unit, DropReason reason) {
    dropped.merge(reason, new Amount(1, unit.size()), Amount::plus);
    if (reason == DropReason.DAMAGED_HEADER || reason == DropReason.OUT_OF_PLACE) {
      noteSlice(unit, false);
    }
  }

  /**
   * Notes that an input was decoded as a slice, which may lack its tail or foreign partitions.
   *
   * @param underSubstitutes whether it was read under other sets than it names
   */
  public void noteUsed(Input.SliceUnit input, CodedSlice slice, boolean underSubstitutes) {
    substituted += underSubstitutes ? 1 : 0;
    noteTail(input.unit(), slice.unit());
    for (NalUnit partition : input.partitions()) {
      NalUnit used = partition.type() == 3 ? slice.partitionB() : slice.partitionC();
      if (used == null) {
        drop(partition, DropReason.ORPHANED_PARTITION);
      } else {
        noteTail(partition, used);
      }
    }
  }

  private void noteTail(NalUnit sent, NalUnit used) {
    if (used.size() < sent.size()) {
      dropped.merge(DropReason.OVERSIZED, new Amount(1, sent.size() - used.size()), Amount::plus);
    }
  }

  /** Notes whether a slice made sense. One that the transport cut short had no chance to. */
  public void noteSlice(NalUnit unit, boolean intact) {
    if (intact) {
      intactBytes += unit.size();
    } else if (!unit.isTruncated()) {
      failedSlices++;
      failedBytes += unit.size();
    }
  }

  /** Returns the counts so far. */
  public UnitUsage snapshot() {
    boolean misfit =
        failedSlices >= LEAST_FAILURES && failedBytes >= FAILED_PER_INTACT_BYTE * intactBytes;
    return new Snapshot(new EnumMap<>(dropped), misfit, substituted);
  }
}
