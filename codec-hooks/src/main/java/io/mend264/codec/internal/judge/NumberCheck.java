package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.Optional;

/** Tells a {@code frame_num} that jumps because pictures were lost from one that is damaged. */
final class NumberCheck {
  /** The longest gap that is believed without a later slice to confirm it. */
  private static final int MAX_UNCONFIRMED = 4;

  /** The longest gap that is believed of a slice whose data makes no sense. */
  private static final int MAX_FAULTY = 2;

  private NumberCheck() {}

  /** Returns the verdict on a header that is not to be believed, and nothing for any other. */
  static Optional<Verdict> objection(History history, Arrival arrival) {
    SliceHeader header = arrival.header();
    if (header.idr) {
      // Unless the numbering starts again after it, this is a plain slice with a damaged type.
      boolean restarts =
          header.frameNum == 0
              || arrival.next().map(next -> next.idr || next.frameNum <= 1).orElse(true);
      return restarts
          ? Optional.empty()
          : Optional.of(new Verdict.Discard(Reason.NEXT_SLICE_DISAGREES));
    }
    int gap = history.gapTo(header);
    if (gap == 0
        || GapReader.isPermitted(arrival)
        || arrival.next().filter(header::isSamePicture).isPresent()) {
      return Optional.empty();
    }
    if ((gap > MAX_FAULTY || repeatsCount(history, arrival))
        && arrival.faulty()
        && !(arrival.marks().isAfterLoss() && isContinued(history, arrival))) {
      // If it is a true picture after all, the next one's number shows it as missing.
      return Optional.of(new Verdict.Discard(Reason.UNREADABLE));
    }
    if (arrival.next().isEmpty() || arrival.next().get().idr) {
      boolean plausible =
          arrival.marks().isAfterLoss() || Math.min(gap, header.frameNum) <= MAX_UNCONFIRMED;
      return plausible
          ? Optional.empty()
          : Optional.of(renumbered(history, header, Reason.UNCONFIRMED));
    }
    SliceHeader next = arrival.next().get();
    int room = history.gapTo(next);
    boolean nextRestarts = room > MAX_UNCONFIRMED && next.frameNum <= MAX_UNCONFIRMED;
    if (isContinued(history, arrival)
        || room > gap
        || nextRestarts
        || (arrival.marks().isAfterLoss() && room > 1)) {
      return Optional.empty();
    }
    if (FieldPairs.hasParityOfOpenFrame(history, header)) {
      return Optional.of(FieldPairs.asSecondField(history, Reason.NEXT_SLICE_DISAGREES));
    }
    boolean hasPlace = header.reference && room == (header.fieldPic ? 0 : 1);
    return Optional.of(
        hasPlace
            ? renumbered(history, header, Reason.NEXT_SLICE_DISAGREES)
            : new Verdict.Discard(Reason.NEXT_SLICE_DISAGREES));
  }

  /**
   * Returns whether the next slice, if any, goes on from the arrival's number. A reference frame
   * shares its number with no later picture, unless the encoder repeats numbers.
   */
  private static boolean isContinued(History history, Arrival arrival) {
    SliceHeader header = arrival.header();
    int turn = history.numbers.turn(arrival.sps());
    boolean mayShare = !header.reference || header.fieldPic || history.gapTo(header) == turn - 1;
    int successor = (header.frameNum + (header.reference ? 1 : 0)) % turn;
    return arrival
        .next()
        .map(next -> next.frameNum == successor || (mayShare && next.frameNum == header.frameNum))
        .orElse(true);
  }

  /** Returns whether, with nothing lost in transport, a frame claims the count of a recent one. */
  private static boolean repeatsCount(History history, Arrival arrival) {
    SliceHeader header = arrival.header();
    if (arrival.sps().poc.type != 0 || header.fieldPic || arrival.marks().isAfterLoss()) {
      return false;
    }
    long time = history.gop.timeOffset() + history.counts.of(header, header.frameNum).poc();
    return history.recent.currentRun().stream().anyMatch(frame -> frame.time() == time);
  }

  private static Verdict renumbered(History history, SliceHeader header, Reason reason) {
    if (FieldPairs.hasParityOfOpenFrame(history, header)) {
      return FieldPairs.asSecondField(history, reason);
    }
    return history.openFrame().isPresent()
        ? new Verdict.MissingSecondField(Reason.LONE_FIELD)
        : LossJudge.inPlace(
            history, header, history.numbers.after(0, header.parameters.sps), reason);
  }
}
