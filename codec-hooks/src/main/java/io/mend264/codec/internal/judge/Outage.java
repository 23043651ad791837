package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.Optional;

/** The time that has passed before a picture, measured in frames of a steady clock. */
final class Outage {
  private final History history;
  private final Arrival arrival;
  private final Cadence cadence;
  private final PastFrame anchor;

  /** How many frame intervals after the anchor the picture is shown. */
  private final int intervals;

  private final int step;

  private Outage(History history, Arrival arrival, Cadence cadence, PastFrame anchor) {
    this.history = history;
    this.arrival = arrival;
    this.cadence = cadence;
    this.anchor = anchor;
    intervals = cadence.intervalsIn(arrival.marks().timestampUs() - anchor.marks().timestampUs());
    step = new OrderGrid(history.recent).step();
  }

  /** Measures from the latest frame that was received; that needs times and a steady clock. */
  static Optional<Outage> before(History history, Arrival arrival) {
    if (!arrival.marks().isTimed() || !history.running || !history.recent.last().isReceived()) {
      return Optional.empty();
    }
    PastFrame anchor = history.recent.last();
    for (PastFrame frame : history.recent.currentRun()) {
      anchor = frame.isReceived() && frame.time() > anchor.time() ? frame : anchor;
    }
    PastFrame latest = anchor;
    return latest.marks().isTimed()
        ? Cadence.of(history.recent).map(cadence -> new Outage(history, arrival, cadence, latest))
        : Optional.empty();
  }

  /** Returns how many frames fit between the latest one so far and the picture. */
  int frames() {
    return Math.max(0, intervals - 1);
  }

  /** Returns whether the time that has passed can have held some reference frames. */
  boolean hasRoomFor(int references) {
    return references <= frames() + slack();
  }

  /** Returns the order count that the picture has if the counts have kept pace with the clock. */
  int expectedCount() {
    return (int) (anchor.time() - history.gop.timeOffset()) + intervals * step;
  }

  /** Returns the time of a frame that is shown some order counts after the picture. */
  long timestampUs(int counts) {
    return arrival.marks().timestampUs() + Math.round(cadence.intervalUs() * counts / step);
  }

  /**
   * Returns the lost frames that account for both the time and a gap in {@code frame_num}, or
   * nothing if the time is partly a pause or says nothing of the gap.
   */
  Optional<Verdict> explain(int gap) {
    int lostPackets = arrival.marks().lostPackets();
    if (lostPackets > 0 && lostPackets < frames() - slack()) {
      return Optional.empty();
    }
    int turn = history.numbers.turn(arrival.sps());
    double references = frames() * referenceShare();
    int count = gap + turn * (int) Math.max(0, Math.round((references - gap) / turn));
    boolean possible = cadence.allowsLoss(lostPackets, frames() - slack());
    if (hasRoomFor(count) && continuesCounts(count, references) && (possible || gap > 0)) {
      return count == 0
          ? Optional.empty()
          : Optional.of(new Verdict.MissingFrames(count, false, Reason.CLOCK_AND_NUMBER));
    }
    return possible && intervals > 0 ? explainByIdr(gap, references) : Optional.empty();
  }

  /** The frames since a lost IDR picture must fit into the time, and so must its order counts. */
  private Optional<Verdict> explainByIdr(int gap, double references) {
    SliceHeader header = arrival.header();
    int turn = history.numbers.turn(arrival.sps());
    int sinceIdr = header.frameNum == 0 ? turn : header.frameNum;
    boolean fits;
    if (arrival.sps().poc.type == 0) {
      double byCount = header.pocLsb / history.recent.countPerReference();
      sinceIdr += turn * (int) Math.max(0, Math.round((byCount - sinceIdr) / turn));
      fits = header.pocLsb <= (intervals + drift()) * step;
    } else {
      fits = sinceIdr <= gap || references - slack() > gap;
    }
    return fits && hasRoomFor(sinceIdr)
        ? Optional.of(new Verdict.MissingFrames(sinceIdr, true, Reason.CLOCK_SHOWS_IDR))
        : Optional.empty();
  }

  /** Order counts of type 0 tell the time themselves; others only count the reference frames. */
  private boolean continuesCounts(int count, double references) {
    if (arrival.sps().poc.type == 0) {
      return Math.abs(OrderCounts.nearest(arrival.header(), expectedCount()) - expectedCount())
          < step + drift() * step;
    }
    double spread = history.recent.hasDisposableFrames() ? 1 + references / 4 : 0;
    return Math.abs(references - count) <= spread + drift() + slack();
  }

  private double referenceShare() {
    return history.recent.hasDisposableFrames()
        ? Math.min(1, step / history.recent.countPerReference())
        : 1;
  }

  /** Returns by how many frames a clock that jitters may be off after so long. */
  private int drift() {
    boolean exact = cadence.isWhole(arrival.marks().timestampUs() - anchor.marks().timestampUs());
    return exact ? 0 : 1 + frames() / 32;
  }

  /** Returns how many lost frames may be shown after the picture, or before the anchor. */
  private int slack() {
    boolean reorders =
        arrival.sps().poc.type != 2
            && (arrival.header().isB() || history.recent.reorderDepth() > 0);
    return reorders ? 1 + Math.max(1, history.recent.reorderDepth()) : 0;
  }
}
