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
            * new OrderGrid(history.recent).step();
  }

  /** Returns what follows from a verdict; a final one makes up nothing and changes nothing. */
  public static Plan plan(History history, Arrival arrival, Verdict verdict) {
    if (verdict instanceof Verdict.MissingFrames gap) {
      return new GapPlanner(history, arrival, gap).plan();
    }
    if (verdict instanceof Verdict.MissingFirstField field) {
      return firstField(history, arrival, field);
    }
    if (verdict instanceof Verdict.MissingSecondField field) {
      return secondField(history, field.reason());
    }
    History after = history;
    if (verdict instanceof Verdict.UnpairedField) {
      after = history.withUnpairedField();
    } else if (verdict instanceof Verdict.PermittedGap gap) {
      after = history.skipping(gap.count(), arrival.sps());
    } else if (verdict instanceof Verdict.Wraps wraps) {
      after = history.wrappingAt(wraps.modulus());
    }
    return new Plan(List.of(), 0, after);
  }

  /** Plans the second field of the open frame. */
  private static Plan secondField(History history, Reason reason) {
    PictureFacts first = history.recent.last().facts();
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
  private static Plan firstField(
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
}
