package io.mend264.codec.internal.sequence;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.sequence.Input.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The units that have been sent but not decoded. A decision that needs later units leaves the head
 * in place until they come, or until a bound is reached.
 */
final class InputQueue {
  private static final long MAX_WAITING_BYTES = 32 << 20;
  private static final int MAX_WAITING_UNITS = 20_000;
  private static final NalUnit NO_UNIT = NalUnit.of(new byte[1]);

  private final Deque<Input> entries = new ArrayDeque<>();

  /** The queued parameter sets that no look-ahead has seen. */
  private final Deque<Input> unseenSets = new ArrayDeque<>();

  private final boolean patient;
  private long bytes;
  private int ends;
  private boolean lossPending;

  InputQueue(boolean patient) {
    this.patient = patient;
  }

  void add(NalUnit unit) {
    Kind kind = Input.kindOf(unit);
    lossPending |= unit.isAfterLoss();
    if (kind != null) {
      Input input = new Input(kind, unit, kind == Kind.SLICE && lossPending);
      lossPending &= kind != Kind.SLICE;
      entries.add(input);
      bytes += unit.size();
      if (kind == Kind.SPS || kind == Kind.PPS) {
        unseenSets.add(input);
      }
    }
    lossPending |= unit.isTruncated();
    if (unit.endsPicture() && kind == Kind.SLICE) {
      signal(Kind.END_OF_PICTURE);
    }
  }

  void signalLoss() {
    lossPending = true;
  }

  void signal(Kind kind) {
    entries.add(new Input(kind, NO_UNIT, false));
    bytes += NO_UNIT.size();
    ends += kind == Kind.END_OF_INPUT ? 1 : 0;
  }

  @Nullable Input head() {
    return entries.peek();
  }

  void removeHead() {
    Input input = entries.remove();
    bytes -= input.unit.size();
    ends -= input.kind == Kind.END_OF_INPUT ? 1 : 0;
    if (input.equals(unseenSets.peek())) {
      unseenSets.remove();
    }
  }

  /** Returns the entries after the head. */
  Iterator<Input> following() {
    Iterator<Input> iterator = entries.iterator();
    iterator.next();
    return iterator;
  }

  /** Returns the next queued parameter set that no look-ahead has seen, or null. */
  @Nullable Input nextUnseenSet() {
    return unseenSets.poll();
  }

  int size() {
    return entries.size();
  }

  /** Returns whether it is worth waiting for more units. */
  boolean mayWait() {
    return patient && ends == 0 && bytes < MAX_WAITING_BYTES && entries.size() < MAX_WAITING_UNITS;
  }
}
