package io.mend264.codec.internal.judge;

import java.util.List;
import java.util.Optional;

/**
 * Counts the pictures missing between two neighbours in display order. These are the losses that
 * {@code frame_num} cannot show: pictures that are no references, and those just before an IDR
 * picture.
 *
 * <p>Encoders also skip pictures and pause on purpose, so a hole needs evidence. Timestamps count
 * only near a loss. Order counts only count in a stream that has pictures whose loss would leave no
 * other trace.
 */
final class HoleReader {
  private static final int MAX_BY_ORDER = 7;
  private static final int FRAMES_TO_LEARN = 12;

  /** How many frames before or after a hole's neighbours a lost frame may have been sent. */
  private static final int REORDER_REACH = 6;

  private static final Hole NONE = new Hole.None(Reason.NO_ROOM);

  private HoleReader() {}

  static Hole read(History history, ShownPair pair) {
    PictureFacts before = pair.before();
    PictureFacts after = pair.after();
    if (isSurplus(pair)) {
      return new Hole.Surplus(Reason.PLACE_TAKEN);
    }
    if (!before.parameters().sps.hasSameSize(after.parameters().sps)) {
      return NONE;
    }
    long distance = after.time() - before.time();
    if (distance > OrderGrid.USUAL_STEP && isTooEarly(history, pair)) {
      return new Hole.TooEarly();
    }
    int byOrder =
        pair.continues() && !isCutOff(history, pair) ? byOrder(history.recent, before, after) : 0;
    boolean timed = before.marks().isTimed() && after.marks().isTimed();
    long lostPackets = timed ? lostPacketsNear(history.recent, before, after) : 0;
    Optional<Cadence> cadence =
        timed && (byOrder > 0 || lostPackets > 0) ? Cadence.of(history.recent) : Optional.empty();
    if (cadence.isEmpty() && lostPackets > 0 && isTooEarly(history, pair)) {
      return new Hole.TooEarly();
    }
    if (cadence.isEmpty()) {
      return byOrder > 0 ? new Hole.Missing(byOrder, Reason.ORDER_HOLE) : NONE;
    }
    int byClock = cadence.get().intervalsIn(after.timestampUs() - before.timestampUs()) - 1;
    if (byClock <= 0) {
      return NONE;
    }
    boolean vouched =
        before.isMadeUp() || after.isMadeUp() || cadence.get().allowsLoss(lostPackets, byClock);
    if (byClock <= lostPackets
        && vouched
        && mayHideLoss(history.recent, pair)
        && history.limit.covers(byClock, true)) {
      return new Hole.Missing(byClock, Reason.CLOCK_HOLE);
    }
    boolean agreed =
        byOrder == byClock || (byOrder > 0 && byOrder < byClock && byOrder <= lostPackets);
    return agreed ? new Hole.Missing(byOrder, Reason.ORDER_HOLE) : new Hole.None(Reason.PAUSE);
  }

  private static boolean isTooEarly(History history, ShownPair pair) {
    return pair.continues()
        && !pair.lastWord()
        && history.recent.frames().size() < FRAMES_TO_LEARN
        && pair.after().parameters().sps.vui.reorderFrames() > 0;
  }

  /**
   * A made-up picture is one too many if the clock has no place for it. So is any picture whose
   * place a hole has just taken: its count is damaged, or another's was.
   */
  private static boolean isSurplus(ShownPair pair) {
    PictureFacts before = pair.before();
    PictureFacts after = pair.after();
    if (after.isMadeUp()
        && !after.isField()
        && after.marks().isTimed()
        && before.marks().isTimed()) {
      return after.timestampUs() - before.timestampUs() < 1000;
    }
    return pair.continues()
        && after.time() == before.time()
        && pair.sinceOrderHole() < MAX_BY_ORDER;
  }

  /**
   * A recording may stop before the last B pictures of a group are written. Their places count as a
   * loss only in a stream that has had others.
   */
  private static boolean isCutOff(History history, ShownPair pair) {
    PastFrame last = history.recent.last();
    long after = pair.after().time();
    return !history.running
        && pair.undamaged()
        && !last.marks().isAfterLoss()
        && (after > last.time() || (after == last.time() && last.facts().reference()));
  }

  private static int byOrder(RecentFrames recent, PictureFacts before, PictureFacts after) {
    if (before.lingers() || !recent.hasDisposableFrames()) {
      return 0;
    }
    int missing = new OrderGrid(recent).placesBetween(before.time(), after.time());
    return missing <= MAX_BY_ORDER ? missing : 0;
  }

  /** Where every frame is a reference, numbers that follow each other prove a pause. */
  private static boolean mayHideLoss(RecentFrames recent, ShownPair pair) {
    return !pair.continues()
        || pair.after().isMadeUp()
        || pair.before().isMadeUp()
        || !recent.hasOnlyReferences();
  }

  /** Returns how many packets were lost where a picture between the two would have been sent. */
  private static long lostPacketsNear(
      RecentFrames recent, PictureFacts before, PictureFacts after) {
    List<PastFrame> frames = recent.frames();
    long madeUp =
        Math.max(
            before.isMadeUp() ? before.marks().lostPackets() : 0,
            after.isMadeUp() ? after.marks().lostPackets() : 0);
    boolean anyLoss = madeUp > 0;
    int first = frames.size();
    int last = -1;
    for (int i = 0; i < frames.size(); i++) {
      PastFrame frame = frames.get(i);
      anyLoss |= frame.marks().isAfterLoss();
      if (frame.time() == before.time() || frame.time() == after.time()) {
        first = Math.min(first, i);
        last = i;
      }
    }
    if (!anyLoss || last < 0) {
      return madeUp;
    }
    int reach = recent.reorderDepth() > 0 ? REORDER_REACH : 0;
    long received = 0;
    for (int i = Math.max(0, Math.min(first + 1, last) - reach);
        i <= Math.min(frames.size() - 1, last + reach);
        i++) {
      PastFrame frame = frames.get(i);
      received += frame.isReceived() ? frame.marks().lostPackets() : 0;
      madeUp =
          Math.max(
              madeUp,
              frame.isReceived() || !frame.marks().isTimed() ? 0 : frame.marks().lostPackets());
    }
    return Math.max(madeUp, received);
  }
}
