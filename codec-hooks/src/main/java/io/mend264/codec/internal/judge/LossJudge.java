package io.mend264.codec.internal.judge;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.syntax.Sei;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;
import java.util.Optional;

/**
 * Decides what is missing between pictures, from {@code frame_num}, order counts, timestamps and
 * the transport's marks together. It is asked twice about each picture: before decoding, for the
 * reference pictures that it needs, and before display, for pictures that nothing refers to. Every
 * answer is a pure function of its arguments.
 */
public final class LossJudge {
  /** What the judge wants to know beside a slice's own header and marks. */
  public enum Inquiry {
    NOTHING,
    /** Whether the slice's data makes sense, and the next slice. */
    NEXT_SLICE,
    /** That, and the pictures up to the next that is no B picture. */
    NEXT_ANCHOR
  }

  private LossJudge() {}

  /** Returns what {@link #judge} needs. A picture that keeps to the pattern needs nothing more. */
  public static Inquiry inquiry(History history, SliceHeader header, Marks marks) {
    if (!history.running
        || !continuesFormat(history, header)
        || FieldPairs.completesFrame(history, header)) {
      return Inquiry.NOTHING;
    }
    if (header.idr) {
      return header.frameNum == 0 ? Inquiry.NOTHING : Inquiry.NEXT_SLICE;
    }
    if (FieldPairs.hasParityOfSecond(history, header)) {
      return Inquiry.NEXT_ANCHOR;
    }
    Arrival arrival = new Arrival(header, marks);
    boolean follows = history.gapTo(header) == 0 && GapReader.read(history, arrival).isEmpty();
    if (follows || GapReader.isPermitted(arrival)) {
      return Inquiry.NOTHING;
    }
    return reorders(history, header) ? Inquiry.NEXT_ANCHOR : Inquiry.NEXT_SLICE;
  }

  /** Judges a slice that begins a picture. */
  public static Verdict judge(History history, Arrival arrival) {
    SliceHeader header = arrival.header();
    if (history.running && FieldPairs.completesFrame(history, header)) {
      return FieldPairs.asSecondField(history, Reason.SECOND_FIELD);
    }
    boolean continues = history.running && continuesFormat(history, header);
    if (continues
        && history.numbers.modulus() != 0
        && header.frameNum >= history.numbers.modulus()) {
      return new Verdict.Wraps(0, Reason.FULL_RANGE);
    }
    Optional<Verdict> damaged =
        continues ? NumberCheck.objection(history, arrival) : Optional.empty();
    if (damaged.isPresent()) {
      return damaged.get();
    }
    if (history.openFrame().isPresent()) {
      return FieldPairs.judgeLoneField(history, arrival);
    }
    if (header.idr) {
      return new Verdict.Decode(Start.SEQUENCE, 0, Reason.IDR_PICTURE);
    }
    if (!continues || isSplice(history, arrival)) {
      Reason reason =
          continues ? Reason.SPLICE : history.running ? Reason.NEW_FORMAT : Reason.FIRST_PICTURE;
      return new Verdict.Decode(Start.SEQUENCE, header.frameNum, reason);
    }
    boolean lacksFirstField = FieldPairs.lacksFirstField(history, arrival);
    if (lacksFirstField && FieldPairs.followsLostIdr(history, arrival)) {
      return new Verdict.MissingFirstField(true, Reason.LONE_FIELD);
    }
    Optional<Verdict> gap = GapReader.read(history, arrival);
    if (gap.isPresent()) {
      return gap.get();
    }
    if (lacksFirstField) {
      return new Verdict.MissingFirstField(false, Reason.LONE_FIELD);
    }
    return history.gapTo(header) == 0
        ? inPlace(history, header, history.numbers.after(0, arrival.sps()), Reason.IN_SEQUENCE)
        : inPlace(history, header, history.numbers.counted(), Reason.REPEATED_NUMBER);
  }

  /** Judges the place between two pictures in display order. */
  public static Hole judge(History history, ShownPair pair) {
    return HoleReader.read(history, pair);
  }

  private static boolean continuesFormat(History history, SliceHeader header) {
    return history.recent.last().facts().parameters().sps.hasSameSize(header.parameters.sps);
  }

  /** Returns whether lost reference frames may belong anywhere in display order. */
  static boolean reorders(History history, SliceHeader header) {
    Sps sps = header.parameters.sps;
    return sps.poc.type == 0
        && (header.isB() || sps.vui.reorderFrames() > 0 || history.recent.reorderDepth() > 0);
  }

  /**
   * An end of sequence is one byte, which damage easily makes. It counts only before an intra
   * picture that also breaks the numbering or brings its parameter sets.
   */
  private static boolean isSplice(History history, Arrival arrival) {
    Marks marks = arrival.marks();
    boolean jumps = history.gapTo(arrival.header()) != 0;
    Sei.RecoveryPoint recovery = marks.sei().recoveryPoint();
    return arrival.header().type == PictureType.I
        && (marks.afterEnd()
            ? jumps || marks.afterSps()
            : jumps && !marks.isAfterLoss() && recovery != null && recovery.brokenLink());
  }

  /** Returns the verdict on a picture before which nothing is missing. */
  static Verdict inPlace(History history, SliceHeader header, int frameNum, Reason reason) {
    long time = history.gop.timeOffset() + history.counts.of(header, frameNum).poc();
    if (header.marking.resets()
        || (header.reference && !header.isB() && comesTooLate(history, header, time))) {
      return new Verdict.Decode(Start.COUNTS, frameNum, Reason.COUNTS_RESTART);
    }
    return new Verdict.Decode(
        Start.FRAME,
        frameNum,
        header.isB() && leadsEntryPoint(history, time) ? Reason.LEADING_PICTURE : reason);
  }

  /** Returns whether more frames are shown after a picture than the stream may have held back. */
  private static boolean comesTooLate(History history, SliceHeader header, long time) {
    if (time > history.gop.latestTime()) {
      return false;
    }
    int later = 0;
    for (PastFrame frame : history.recent.currentRun()) {
      later += frame.time() >= time ? 1 : 0;
    }
    Sps sps = header.parameters.sps;
    int stated = sps.poc.type == 2 ? 0 : sps.vui.reorderFrames();
    return later
        > (stated < 0 ? sps.bufferFrames() : Math.max(stated, history.recent.reorderDepth()));
  }

  /** Such a B picture depends on pictures from before the open GOP at which decoding began. */
  private static boolean leadsEntryPoint(History history, long time) {
    List<PastFrame> run = history.recent.currentRun();
    PastFrame entry = run.get(0);
    return time < entry.time()
        && entry.facts().start() == Start.SEQUENCE
        && !entry.facts().idr()
        && entry.type() == PictureType.I
        && entry.time() == history.gop.latestTime();
  }
}
