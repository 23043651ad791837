package io.mend264.codec.internal.judge;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;
import static io.mend264.codec.NalUnit.UNCOUNTED;

import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.judge.PictureFacts.Structure;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * Works out the numbers, order counts and times of the reference frames that one gap took. More
 * than the limit covers are taken for a splice, and get one.
 */
final class GapPlanner {
  private final History history;
  private final Arrival arrival;
  private final Verdict.MissingFrames gap;
  private final Sps sps;
  private final int step;
  private final boolean reorders;

  /** How many frames are made up. */
  private final int count;

  /** The clock's measure of the gap, if that is what the verdict rests on. */
  private final Optional<Outage> outage;

  /** The number that the picture after the gap gets. */
  private final int frameNum;

  /** The state from which that picture's order count is derived. */
  private final OrderCounts counts;

  /** The order count of that picture's frame. */
  private final int poc;

  GapPlanner(History history, Arrival arrival, Verdict.MissingFrames gap) {
    this.history = history;
    this.arrival = arrival;
    this.gap = gap;
    sps = arrival.sps();
    step = new OrderGrid(history.recent).step();
    reorders = LossJudge.reorders(history, arrival.header());
    count = history.limit.covers(gap.count(), gap.isTimed()) ? gap.count() : 1;
    outage = gap.isTimed() ? Outage.before(history, arrival) : Optional.empty();
    frameNum =
        gap.fromIdr()
            ? gap.count() & (sps.maxFrameNum() - 1)
            : history.numbers.after(gap.count(), sps);
    OrderCounts expected = countsAfterGap();
    poc =
        expected.of(arrival.header(), frameNum).poc()
            - FieldPairs.delayOf(history, arrival.header());
    counts = expected.skipping(0, poc, sps);
  }

  private OrderCounts countsAfterGap() {
    double pace = history.recent.countPerReference();
    if (!gap.fromIdr()) {
      int expected =
          outage
              .map(Outage::expectedCount)
              .orElse(history.counts.anchor() + (int) (gap.count() * pace));
      return history.counts.skipping(gap.count(), expected, sps);
    }
    // Whatever the pace, a picture after an IDR picture has a count above that picture's.
    int least = sps.poc.type == 0 ? (1 << sps.poc.log2MaxLsb) / 2 - step : 0;
    return OrderCounts.START.skipping(
        gap.count() - 1, Math.max(least, (int) ((gap.count() - 1) * pace)), sps);
  }

  Plan plan() {
    List<Integer> pocs = pocs();
    long offset =
        gap.fromIdr()
            ? history.gop.latestTime() + (1L + framesBeforeIdr()) * step
            : history.gop.timeOffset();
    int bottomOffset = history.recent.bottomOffset().orElse(0);
    List<PictureFacts> pictures = new ArrayList<>();
    History after = history.with(counts).spending(count, gap.isTimed());
    for (int i = 0; i < count; i++) {
      boolean idr = gap.fromIdr() && i == 0;
      int own = pocs.get(i);
      PictureFacts picture =
          new PictureFacts(
              arrival.header().parameters,
              idr ? Start.SEQUENCE : Start.FRAME,
              Structure.FRAME,
              idr,
              true,
              (frameNum - count + i) & (sps.maxFrameNum() - 1),
              own - Math.min(0, bottomOffset),
              own + Math.max(0, bottomOffset),
              offset + own,
              marks(i, own),
              gap.reason().phrase());
      pictures.add(picture);
      after = after.withMadeUp(picture);
    }
    return new Plan(pictures, wasMisreadReference() ? 1 : 0, after);
  }

  private int framesBeforeIdr() {
    return outage.map(measured -> Math.max(0, measured.frames() - poc / step)).orElse(0);
  }

  private List<Integer> pocs() {
    List<Integer> pocs = new ArrayList<>();
    NavigableSet<Integer> known = new TreeSet<>();
    if (gap.fromIdr()) {
      pocs.add(0);
      known.add(0);
    } else {
      history
          .recent
          .currentRun()
          .forEach(frame -> known.add((int) (frame.time() - history.gop.timeOffset())));
      known.add(history.highestCount());
    }
    int rest = count - pocs.size();
    if (rest > 0 && reorders) {
      List<Integer> laterB = new ArrayList<>();
      for (SliceHeader later : arrival.later()) {
        if (later.isB()) {
          laterB.add(OrderCounts.nearest(later, poc) - FieldPairs.delayOf(history, later));
        }
      }
      pocs.addAll(MissingCounts.fromHoles(rest, known, arrival.header(), poc, laterB, step));
    } else {
      pocs.addAll(MissingCounts.evenly(rest, known.last(), poc, step));
    }
    return pocs;
  }

  /**
   * A frame that the clock vouches for has a time that is as good as the sender's, and carries the
   * loss that took it. The time of any other is an estimate, or is left to the output stage.
   */
  private Marks marks(int index, int own) {
    Marks next = arrival.marks();
    if (outage.isPresent() && count == gap.count()) {
      boolean byCount = sps.poc.type != 2 || history.recent.hasDisposableFrames();
      return Marks.at(
          outage.get().timestampUs(byCount ? own - poc : (index - count) * step),
          false,
          next.isAfterLoss() ? next.lostPackets() : UNCOUNTED);
    }
    PastFrame latest = history.recent.last();
    for (PastFrame frame : history.recent.currentRun()) {
      latest = frame.time() > latest.time() ? frame : latest;
    }
    long fromUs = latest.marks().timestampUs();
    long latestPoc = gap.fromIdr() ? -step : latest.time() - history.gop.timeOffset();
    if (next.timestampUs() == NO_TIMESTAMP
        || fromUs == NO_TIMESTAMP
        || poc == latestPoc
        || (reorders && gap.fromIdr() && index == 0)) {
      return Marks.NONE;
    }
    double share =
        reorders ? (double) (own - latestPoc) / (poc - latestPoc) : (index + 1.0) / (count + 1);
    double offsetUs = share * (next.timestampUs() - fromUs);
    // A pause may lie between, and a received picture that is still to come before that.
    Optional<Cadence> cadence =
        reorders && !gap.fromIdr() ? Cadence.of(history.recent) : Optional.empty();
    if (cadence.isPresent()) {
      offsetUs = Math.min(offsetUs, cadence.get().intervalUs() * (own - latestPoc) / step);
    }
    return Marks.at(fromUs + Math.round(offsetUs), true, 0);
  }

  /** A damaged {@code nal_ref_idc} makes a reference look disposable, and its data unreadable. */
  private boolean wasMisreadReference() {
    PastFrame last = history.recent.last();
    return last.isReceived()
        && !last.facts().reference()
        && !last.intact()
        && !history.recent.hasDisposableFrames();
  }
}
