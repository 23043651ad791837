package io.mend264.codec.internal.judge;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.Optional;

/**
 * Tells what lies before a picture whose number is believed. A jump in {@code frame_num} has three
 * readings: the counter went on through lost frames, an IDR picture that is lost too restarted it,
 * or the encoder did it with nothing lost.
 */
final class GapReader {
  /** Without other evidence, how many more lost frames are likelier than a lost IDR picture. */
  private static final int IDR_ODDS = 2;

  /** The least MaxFrameNum, and so the least power of two at which an encoder may wrap. */
  private static final int LEAST_TURN = 16;

  /** A gap this long that ends exactly at zero is likelier the encoder's than a loss. */
  private static final int LONG_GAP = 32;

  private GapReader() {}

  /** Returns the verdict on what lies before the picture, or nothing if it follows directly. */
  static Optional<Verdict> read(History history, Arrival arrival) {
    SliceHeader header = arrival.header();
    int gap = history.gapTo(header);
    if (gap == 0 && !arrival.marks().isAfterLoss()) {
      return Optional.empty();
    }
    // Some encoders repeat a number; a whole turn of the counter is far less likely.
    boolean repeats = gap == history.numbers.turn(arrival.sps()) - 1;
    if (gap > 0 && isPermitted(arrival)) {
      return repeats
          ? Optional.empty()
          : Optional.of(new Verdict.PermittedGap(gap, Reason.GAPS_ALLOWED));
    }
    Optional<Outage> outage = Outage.before(history, arrival);
    Optional<Verdict> timed = outage.flatMap(measured -> measured.explain(gap));
    if (timed.isPresent() || gap == 0) {
      return timed;
    }
    if (header.frameNum == 0 && !repeats && wrapsEarly(history, arrival, gap, outage)) {
      return Optional.of(new Verdict.Wraps(history.numbers.coded() + 1, Reason.EARLY_WRAP));
    }
    if (header.frameNum > 0 && header.frameNum <= gap) {
      Optional<Reason> idr = evidenceOfIdr(history, arrival, gap, repeats);
      if (idr.isPresent()) {
        return Optional.of(new Verdict.MissingFrames(header.frameNum, true, idr.get()));
      }
    }
    return repeats
        ? Optional.empty()
        : Optional.of(new Verdict.MissingFrames(gap, false, Reason.NUMBER_SKIPS));
  }

  /**
   * Returns whether the encoder left a gap on purpose. Many cameras permit gaps and never make one;
   * a P slice that would then predict from a frame that never existed gives the loss away.
   */
  static boolean isPermitted(Arrival arrival) {
    SliceHeader header = arrival.header();
    boolean usesNewest = header.type == PictureType.P && header.modifications.get(0).isEmpty();
    return arrival.sps().gapsAllowed && !arrival.marks().isAfterLoss() && !usesNewest;
  }

  private static boolean wrapsEarly(
      History history, Arrival arrival, int gap, Optional<Outage> outage) {
    int modulus = history.numbers.coded() + 1;
    if (modulus < 2 || history.numbers.modulus() != 0) {
      return false;
    }
    double pace = history.recent.countPerReference();
    int support =
        compareCounts(
            history,
            arrival.header(),
            history.highestCount() + pace,
            history.highestCount() + (gap + 1) * pace);
    if (support != 0) {
      return support > 0;
    }
    boolean noTimePassed =
        outage.isPresent() && gap >= LEAST_TURN / 2 && !outage.get().hasRoomFor(gap / 2);
    boolean typical = gap > LONG_GAP || (modulus >= LEAST_TURN && Integer.bitCount(modulus) == 1);
    return noTimePassed || (typical && arrival.marks().lostPackets() < gap);
  }

  private static Optional<Reason> evidenceOfIdr(
      History history, Arrival arrival, int gap, boolean repeats) {
    SliceHeader header = arrival.header();
    double pace = history.recent.countPerReference();
    double continued = history.highestCount() + (repeats ? 1 : gap + 1) * pace;
    int support = compareCounts(history, header, header.frameNum * pace, continued);
    if (support != 0) {
      return support > 0 ? Optional.of(Reason.COUNTS_SHOW_IDR) : Optional.empty();
    }
    if (arrival.marks().afterSps() || arrival.marks().afterEnd()) {
      return Optional.of(Reason.SETS_SHOW_IDR);
    }
    if (history.gop.isIdrDue()) {
      return Optional.of(Reason.IDR_IS_DUE);
    }
    return !repeats && gap - header.frameNum > IDR_ODDS
        ? Optional.of(Reason.NUMBER_RESTARTS)
        : Optional.empty();
  }

  /** Returns by how much a header's count fits one expectation better than another; 0 in doubt. */
  private static int compareCounts(History history, SliceHeader header, double one, double other) {
    if (header.parameters.sps.poc.type != 0) {
      return 0;
    }
    int lead = miss(header, (int) Math.round(other)) - miss(header, (int) Math.round(one));
    // With B pictures, a count says only roughly how many references came before it.
    double noise = history.recent.reorderDepth() > 0 ? 2 * history.recent.countPerReference() : 0;
    return Math.abs(lead) <= noise ? 0 : lead;
  }

  private static int miss(SliceHeader header, int expected) {
    return Math.abs(OrderCounts.nearest(header, expected) - expected);
  }
}
