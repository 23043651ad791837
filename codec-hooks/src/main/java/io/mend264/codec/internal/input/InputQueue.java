package io.mend264.codec.internal.input;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;
import static io.mend264.codec.NalUnit.UNCOUNTED;

import io.mend264.codec.DropReason;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.input.Input.Boundary;
import io.mend264.codec.internal.input.Input.PictureSet;
import io.mend264.codec.internal.input.Input.SequenceSet;
import io.mend264.codec.internal.input.Input.SliceUnit;
import io.mend264.codec.internal.syntax.Pps;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sei;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The units that have been sent but not decoded. A decision that needs later units leaves the head
 * in place until they come, or until a bound is reached.
 */
public final class InputQueue {
  /** The most entries after the head that any decision looks at. */
  public static final int MAX_REACH = 20_000;

  private static final long MAX_REACH_BYTES = 32 << 20;

  /** An explicit slice group map of the largest picture is the longest set. */
  private static final int MAX_SET_SIZE = 1 << 17;

  private static final int PARTITION_A = 2;
  private static final int PARTITION_C = 4;

  /**
   * An input and its place.
   *
   * @param ordinal how many entries came before it
   * @param offset how many bytes they had
   * @param epoch how many times the input had ended before it
   */
  public record Entry(Input input, long ordinal, long offset, long epoch) {}

  private final Deque<Entry> entries = new ArrayDeque<>();
  private final Deque<Entry> sets = new ArrayDeque<>();
  private final Rbsp in = new Rbsp();
  private final DelayPolicy delayPolicy;
  private final UsageCounter usage;

  /** The place of the next entry. */
  private Entry end = new Entry(Boundary.END_OF_INPUT, 0, 0, 0);

  /** What has come since the last slice. */
  private Marks marks = Marks.NONE;

  /** Whether data was lost since then, however much. */
  private boolean lossSignalled;

  /** A data partition A that B and C may still follow. */
  private @Nullable SliceUnit partitioned;

  /** Creates an empty queue. */
  public InputQueue(DelayPolicy delayPolicy, UsageCounter usage) {
    this.delayPolicy = delayPolicy;
    this.usage = usage;
  }

  /** Returns how long decisions may wait. */
  public DelayPolicy delayPolicy() {
    return delayPolicy;
  }

  /** Adds a unit. Those of other layers, filler data and unknown types are passed over. */
  public void add(NalUnit unit) {
    int type = unit.type();
    marks = marks.and(Marks.at(NO_TIMESTAMP, false, unit.lostPackets()));
    switch (type) {
      case 1, PARTITION_A, 5 -> addSlice(unit);
      case 3, PARTITION_C -> addPartition(unit);
      case 6 -> note(false, false, false, Sei.read(in.load(unit, MAX_SET_SIZE)));
      case 7, 8 -> addSet(unit);
      case 9 -> {
        if (unit.size() <= 2) {
          signal(Boundary.END_OF_PICTURE);
        }
      }
      case 10, 11 -> {
        if (unit.size() == 1 && unit.bytes().get(0) == type && !unit.isTruncated()) {
          note(false, false, true, Sei.NONE);
          signal(Boundary.END_OF_SEQUENCE);
        }
      }
      default -> {}
    }
    lossSignalled |= unit.isTruncated();
    if (unit.endsPicture() && type >= 1 && type <= 5) {
      signal(Boundary.END_OF_PICTURE);
    }
  }

  private void note(boolean sps, boolean pps, boolean ended, Sei sei) {
    marks = marks.and(Marks.after(sps, pps, ended, sei));
  }

  private void addSlice(NalUnit unit) {
    closePartitions();
    int uncounted = lossSignalled && !marks.isAfterLoss() ? UNCOUNTED : 0;
    Marks own = marks.and(Marks.at(unit.timestampUs(), unit.isTimestampEstimated(), uncounted));
    SliceUnit slice = new SliceUnit(unit, List.of(), own);
    marks = Marks.NONE;
    lossSignalled = false;
    if (unit.type() == PARTITION_A) {
      partitioned = slice;
    } else {
      append(slice, unit.size());
    }
  }

  private void addPartition(NalUnit unit) {
    SliceUnit slice = partitioned;
    if (slice == null || !mayFollow(slice, unit)) {
      closePartitions();
      usage.drop(unit, DropReason.ORPHANED_PARTITION);
      return;
    }
    List<NalUnit> partitions = new ArrayList<>(slice.partitions());
    partitions.add(unit);
    partitioned = new SliceUnit(slice.unit(), partitions, slice.marks());
    if (unit.type() == PARTITION_C) {
      closePartitions();
    }
  }

  /**
   * Every picture uses the same slice ids, so a loss of more than its own B parts a C from an A.
   */
  private boolean mayFollow(SliceUnit slice, NalUnit partition) {
    boolean first = slice.partitions().isEmpty();
    NalUnit before = first ? slice.unit() : slice.partitions().get(0);
    int lost = before.isTruncated() ? 0 : partition.lostPackets();
    return partition.type() == PARTITION_C
        ? lost == 0 || (first && (lost == 1 || lost == UNCOUNTED))
        : first && lost == 0;
  }

  private void closePartitions() {
    SliceUnit slice = partitioned;
    if (slice != null) {
      partitioned = null;
      append(
          slice, slice.unit().size() + slice.partitions().stream().mapToInt(NalUnit::size).sum());
    }
  }

  private void addSet(NalUnit unit) {
    closePartitions();
    boolean sequence = unit.type() == 7;
    try {
      in.load(unit, MAX_SET_SIZE);
      sets.add(
          append(
              sequence ? new SequenceSet(new Sps(in)) : new PictureSet(new Pps(in)), unit.size()));
      note(sequence, !sequence, false, Sei.NONE);
    } catch (SyntaxException damaged) {
      usage.drop(unit, DropReason.DAMAGED_PARAMETER_SET);
    }
  }

  /** Notes that the transport lost data before the next unit. */
  public void signalLoss() {
    lossSignalled = true;
  }

  /** Adds a boundary. */
  public void signal(Boundary boundary) {
    closePartitions();
    append(boundary, 1);
  }

  private Entry append(Input input, long size) {
    Entry entry = new Entry(input, end.ordinal, end.offset, end.epoch);
    entries.add(entry);
    long epoch = end.epoch + (input == Boundary.END_OF_INPUT ? 1 : 0);
    end = new Entry(end.input, end.ordinal + 1, end.offset + size, epoch);
    return entry;
  }

  /** Returns whether nothing is queued. */
  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Returns the oldest entry. */
  public Entry head() {
    return entries.element();
  }

  /** Removes the oldest entry. */
  public void removeHead() {
    Input input = entries.remove().input;
    if (input instanceof SequenceSet || input instanceof PictureSet) {
      sets.remove();
    }
  }

  /** Returns all entries, the head first. */
  public Iterable<Entry> entries() {
    return entries;
  }

  /** Returns the entries that are parameter sets. */
  public Iterable<Entry> sets() {
    return sets;
  }

  /** Returns whether a decision that looks {@code reach} entries past the head may see this one. */
  public boolean isWithin(Entry entry, int reach) {
    Entry head = head();
    return entry.epoch == head.epoch
        && entry.ordinal - head.ordinal <= reach
        && entry.offset - head.offset <= MAX_REACH_BYTES;
  }

  /** Returns whether anything has been queued after an entry. */
  public boolean continuesAfter(Entry entry) {
    return end.ordinal > entry.ordinal + 1;
  }

  /**
   * Returns the answer of a decision that has seen all there is within its reach, and wants more.
   */
  public <T> Preview<T> exhausted(List<T> found, int reach) {
    return delayPolicy != DelayPolicy.NONE && isWithin(end, reach)
        ? Preview.pending()
        : Preview.of(found);
  }
}
