package io.mend264.codec.internal.judge;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.PastFrame.Fields;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.Optional;

/** All that the judge knows of the stream so far. Immutable: each change returns a new history. */
public final class History {
  /** The history of a stream that has not begun. */
  public static final History EMPTY =
      new History(
          RecentFrames.EMPTY,
          FrameNumbers.START,
          OrderCounts.START,
          Gop.BEFORE_START,
          MissingPictureLimit.NONE,
          false);

  final RecentFrames recent;
  final FrameNumbers numbers;
  final OrderCounts counts;
  final Gop gop;
  final MissingPictureLimit limit;

  /** Whether the next picture can continue the last. */
  final boolean running;

  private History(
      RecentFrames recent,
      FrameNumbers numbers,
      OrderCounts counts,
      Gop gop,
      MissingPictureLimit limit,
      boolean running) {
    this.recent = recent;
    this.numbers = numbers;
    this.counts = counts;
    this.gop = gop;
    this.limit = limit;
    this.running = running;
  }

  /** Returns whether there has been any picture. */
  public boolean hasPictures() {
    return !recent.frames().isEmpty();
  }

  /** Returns the history with a picture that arrived. */
  public History withReceived(PictureFacts facts, SliceHeader first, boolean intact) {
    boolean resets = first.marking.resets();
    OrderCounts before = facts.start() == Start.SEQUENCE ? OrderCounts.START : counts;
    boolean entryPoint = first.type == PictureType.I || facts.marks().sei().recoveryPoint() != null;
    Gop next = gop.with(facts, resets);
    return new History(
        recent.with(facts, first.type, intact, next.run()),
        resets ? numbers.restartedAt(0) : numbersAfter(facts),
        before.after(
            first, facts.frameNum(), new OrderCounts.Pair(facts.topPoc(), facts.bottomPoc())),
        next,
        limit.earning(entryPoint),
        true);
  }

  /** Returns the history with a picture that was made up. */
  History withMadeUp(PictureFacts facts) {
    Gop next = gop.with(facts, false);
    return new History(
        recent.with(facts, PictureType.MISSING, false, next.run()),
        numbersAfter(facts),
        counts,
        next,
        limit,
        true);
  }

  private FrameNumbers numbersAfter(PictureFacts facts) {
    if (facts.start() == Start.SECOND_FIELD) {
      return numbers;
    }
    Sps sps = facts.parameters().sps;
    int last = (facts.frameNum() - (facts.reference() ? 0 : 1)) & (sps.maxFrameNum() - 1);
    if (facts.start() != Start.SEQUENCE) {
      return numbers.upTo(last, sps);
    }
    boolean sameEncoder =
        hasPictures()
            && recent.last().facts().parameters().sps.log2MaxFrameNum == sps.log2MaxFrameNum;
    return (sameEncoder && facts.idr() ? numbers : FrameNumbers.START).restartedAt(last);
  }

  /** Returns the history in which the last field stays without a partner. */
  History withUnpairedField() {
    return new History(recent.withLastUnpaired(), numbers, counts, gop, limit, running);
  }

  /** Returns the history in which {@code frame_num} wraps at a value, or for 0 as declared. */
  History wrappingAt(int modulus) {
    return with(numbers.wrappingAt(modulus));
  }

  /** Returns the history after the encoder left out some values of {@code frame_num}. */
  History skipping(int count, Sps sps) {
    return with(numbers.upTo(numbers.after(count - 1, sps), sps));
  }

  /** Returns the number that the last reference frame was given. */
  public int lastReferenceNum() {
    return numbers.counted();
  }

  private History with(FrameNumbers changed) {
    return new History(recent, changed, counts, gop, limit, running);
  }

  History with(OrderCounts changed) {
    return new History(recent, numbers, changed, gop, limit, running);
  }

  /** Returns the history after some pictures have been made up. */
  public History spending(int pictures, boolean timed) {
    return new History(recent, numbers, counts, gop, limit.spending(pictures, timed), running);
  }

  /** Returns the history after the end of the input: the next picture begins a sequence. */
  public History ended() {
    return new History(recent.withLastUnpaired(), numbers, counts, gop, limit, false);
  }

  /** Returns the last frame if it has only its first field so far. */
  Optional<PastFrame> openFrame() {
    return hasPictures() && recent.last().fields() == Fields.FIRST
        ? Optional.of(recent.last())
        : Optional.empty();
  }

  int gapTo(SliceHeader header) {
    return numbers.gapTo(header.frameNum, header.parameters.sps);
  }

  /** Returns the order count of the frame that is shown last of all so far. */
  int highestCount() {
    return (int) (gop.latestTime() - gop.timeOffset());
  }
}
