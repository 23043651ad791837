package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.judge.PictureFacts.Structure;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.List;

/** Turns verdicts into facts: it gives each picture, received or made up, its counts and times. */
public final class Planner {
  private Planner() {}

  /** Returns the facts of a picture that is to be decoded. */
  public static PictureFacts received(History history, Arrival arrival, Verdict.Decode verdict) {
    SliceHeader header = arrival.header();
    Start start = verdict.start();
    OrderCounts.Pair counts =
        (start == Start.SEQUENCE ? OrderCounts.START : history.counts)
            .of(header, verdict.frameNum());
    long time =
        start == Start.SEQUENCE || start == Start.COUNTS
            ? restartTime(history, arrival)
            : history.gop.timeOffset() + counts.poc();
    return new PictureFacts(
        header.parameters,
        start,
        Structure.of(header),
        header.idr,
        header.reference,
        verdict.frameNum(),
        counts.top(),
        counts.bottom(),
        time,
        arrival.marks(),
        "");
  }

  /**
   * Returns a time after all so far, which leaves room for any frames that were lost just before.
   */
  private static long restartTime(History history, Arrival arrival) {
    int lost =
        arrival.marks().isAfterLoss()
            ? Outage.before(history, arrival).map(Outage::frames).orElse(0)
            : 0;
    return history.gop.latestTime()
        + (1L + Math.min(lost, arrival.marks().lostPackets()))
            * new OrderGrid(history.window).step();
  }

  /** Plans the second field of the open frame. */
  public static Plan secondField(History history, Reason reason) {
    PictureFacts first = history.window.last().facts();
    long time = first.time() + FieldPairs.fieldDistance(history);
    int poc = (int) (time - history.gop.timeOffset());
    int frameNum = first.reference() ? history.numbers.counted() : first.frameNum();
    PictureFacts second =
        new PictureFacts(
            first.parameters(),
            Start.SECOND_FIELD,
            first.structure().opposite(),
            false,
            first.reference(),
            frameNum,
            poc,
            poc,
            time,
            first.marks(),
            reason.phrase());
    return new Plan(List.of(second), 0, history.withMadeUp(second));
  }

  /** Plans the first field of the frame whose second has arrived. */
  public static Plan firstField(
      History history, Arrival arrival, Verdict.MissingFirstField verdict) {
    SliceHeader header = arrival.header();
    History before = verdict.idr() ? history.with(OrderCounts.START) : history;
    int frameNum = verdict.idr() ? 0 : history.numbers.after(history.gapTo(header), arrival.sps());
    int poc = before.counts.of(header, frameNum).poc() - FieldPairs.fieldDistance(history);
    long time = verdict.idr() ? restartTime(history, arrival) : history.gop.timeOffset() + poc;
    PictureFacts first =
        new PictureFacts(
            header.parameters,
            verdict.idr() ? Start.SEQUENCE : Start.FRAME,
            Structure.of(header).opposite(),
            verdict.idr(),
            header.reference,
            frameNum,
            poc,
            poc,
            time,
            arrival.marks(),
            verdict.reason().phrase());
    return new Plan(List.of(first), 0, before.withMadeUp(first));
  }

  /** Plans missing reference frames. More than the allowance covers are a splice, and get one. */
  public static Plan frames(History history, Arrival arrival, Verdict.MissingFrames gap) {
    return new GapPlanner(history, arrival, gap).plan();
  }
}
