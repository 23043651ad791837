package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.judge.PictureFacts.Structure;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Decides which fields make a frame (3.30), and whether a field that is alone has lost its partner.
 */
final class FieldPairs {
  private FieldPairs() {}

  /** Returns whether a header is of the parity that the open frame lacks. */
  static boolean hasParityOfOpenFrame(History history, SliceHeader header) {
    if (!header.fieldPic || header.idr || history.openFrame().isEmpty()) {
      return false;
    }
    PictureFacts first = history.recent.last().facts();
    return first.structure().opposite() == Structure.of(header)
        && first.parameters().sps.hasSameSize(header.parameters.sps);
  }

  /** Returns whether a picture is the second field of the open frame. */
  static boolean completesFrame(History history, SliceHeader header) {
    if (!hasParityOfOpenFrame(history, header)) {
      return false;
    }
    PastFrame first = history.recent.last();
    if (first.facts().reference()) {
      // The next frame's second field has this parity too, and the next number.
      return header.frameNum == history.numbers.coded();
    }
    return !header.reference
        && history.gapTo(header) == 0
        && (!first.isReceived() || isNextField(history, header));
  }

  /** Frames that are no references share a number, so only the order counts tell them apart. */
  private static boolean isNextField(History history, SliceHeader header) {
    long distance = Math.abs(distanceFromLast(history, header));
    OptionalInt usual = history.recent.bottomOffset();
    return usual.isEmpty()
        || distance <= Math.abs(usual.getAsInt())
        || distance < new OrderGrid(history.recent).step();
  }

  private static long distanceFromLast(History history, SliceHeader header) {
    int frameNum = history.numbers.after(history.gapTo(header), header.parameters.sps);
    return history.gop.timeOffset()
        + history.counts.of(header, frameNum).poc()
        - history.recent.last().time();
  }

  static Verdict asSecondField(History history, Reason reason) {
    PictureFacts first = history.recent.last().facts();
    return new Verdict.Decode(
        Start.SECOND_FIELD,
        first.reference() ? history.numbers.counted() : first.frameNum(),
        reason);
  }

  /** Judges the open frame, which the arrival does not complete. */
  static Verdict judgeLoneField(History history, Arrival arrival) {
    SliceHeader header = arrival.header();
    OptionalInt usual = history.recent.bottomOffset();
    // After a field that is alone by right, the next picture begins one field later.
    boolean noRoom =
        !header.idr
            && usual.isPresent()
            && usual.getAsInt() != 0
            && distanceFromLast(history, header) == Math.abs(usual.getAsInt());
    boolean pairsFields = usual.isPresent() || history.recent.last().facts().idr();
    boolean lost =
        arrival.marks().isAfterLoss()
            || (pairsFields
                && !noRoom
                && !arrival.sps().gapsAllowed
                && !arrival.marks().afterEnd());
    return lost
        ? new Verdict.MissingSecondField(Reason.LONE_FIELD)
        : new Verdict.UnpairedField(Reason.UNPAIRED_FIELD);
  }

  /** Returns whether a field has the parity that comes second in this stream. */
  static boolean hasParityOfSecond(History history, SliceHeader header) {
    if (!header.fieldPic) {
      return false;
    }
    Optional<PastFrame> pair = history.recent.usualFieldPair();
    if (pair.isPresent()) {
      return pair.get().facts().structure() != Structure.of(header);
    }
    int bottomOffset = history.recent.bottomOffset().orElse(0);
    return header.bottomField ? bottomOffset > 0 : bottomOffset < 0;
  }

  /**
   * Returns whether a field that begins a frame is really its second. The field order may also have
   * changed; then the fields that share this one's number come out even.
   */
  static boolean lacksFirstField(History history, Arrival arrival) {
    SliceHeader last = arrival.header();
    if (!hasParityOfSecond(history, last)) {
      return false;
    }

    boolean odd = true;
    for (SliceHeader next : arrival.later()) {
      boolean sameNumber =
          next.frameNum == (last.marking.resets() ? 0 : last.frameNum)
              && next.reference == last.reference;
      if (!next.fieldPic || next.idr || next.bottomField == last.bottomField || !sameNumber) {
        break;
      }
      odd = !odd;
      last = next;
    }
    return odd;
  }

  /** Returns whether the first field that a picture lacks was an IDR picture. */
  static boolean followsLostIdr(History history, Arrival arrival) {
    SliceHeader header = arrival.header();
    if (header.frameNum != 0 || !header.reference) {
      return false;
    }
    int gap = history.gapTo(header);
    if (arrival.sps().poc.type != 0) {
      return arrival.marks().afterSps() || gap > 2 || (gap > 0 && history.gop.isIdrDue());
    }
    return header.pocLsb <= Math.max(1, fieldDistance(history))
        && (arrival.marks().afterSps() || gap > 0);
  }

  /** Returns how much later than its frame's first field a picture is shown. */
  static int delayOf(History history, SliceHeader header) {
    return hasParityOfSecond(history, header) ? fieldDistance(history) : 0;
  }

  /** Returns the usual distance between the order counts of a frame's two fields. */
  static int fieldDistance(History history) {
    return Math.abs(history.recent.bottomOffset().orElse(1));
  }
}
