package io.mend264.codec.internal.output;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.input.DelayPolicy;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.judge.Hole;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.judge.PictureFacts.Structure;
import io.mend264.codec.internal.judge.Reason;
import io.mend264.codec.internal.judge.ShownPair;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts pictures into display order (C.4.5.3), and has the holes in that order filled. Pictures are
 * first waiting, then ordered once nothing can come before them, then due.
 */
public final class OutputQueue {
  /** What the stages before this one do about holes. */
  public interface Holes {
    /** Says what is missing between two pictures. */
    Hole judge(ShownPair pair);

    /** Returns a made-up picture between two others of the same size. */
    OutputPicture fill(OutputPicture before, OutputPicture after, PictureFacts facts);
  }

  private record Ordered(OutputPicture picture, boolean continues, long sequence) {}

  private static final long NOT_YET = Long.MIN_VALUE;

  private final boolean decodingOrder;
  private final ReorderDepth depth;
  private final DisplayClock clock = new DisplayClock();

  /** Sorted by time. */
  private final List<OutputPicture> waiting = new ArrayList<>();

  private final Deque<Ordered> ordered = new ArrayDeque<>();
  private final Deque<OutputPicture> due = new ArrayDeque<>();

  /** A second hold on the picture that became due last. */
  private @Nullable OutputPicture previous;

  /** What is left to fill before the first ordered picture; null until that has been judged. */
  private Hole.@Nullable Missing hole;

  private long orderedTime = NOT_YET;
  private long sequence;
  private boolean undamaged = true;
  private int sinceOrderHole = Short.MAX_VALUE;

  /** Creates an empty queue. */
  public OutputQueue(DelayPolicy delayPolicy) {
    decodingOrder = delayPolicy == DelayPolicy.NONE;
    depth = new ReorderDepth(delayPolicy == DelayPolicy.LIVE);
  }

  /** Adds the next frame in decoding order. */
  public void add(OutputPicture picture) {
    if (decodingOrder) {
      due.add(picture);
      return;
    }
    undamaged &= picture.isWhole();
    int at = waiting.size();
    while (at > 0 && isShownAfter(waiting.get(at - 1), picture)) {
      at--;
    }
    depth.noteDecoded(picture, waiting.size() - at + (picture.time() <= orderedTime ? 1 : 0));
    waiting.add(at, picture);
    Sps sps = picture.facts().parameters().sps;
    while (!waiting.isEmpty() && waiting.size() > depth.frames(sps, distanceToNext())) {
      release();
    }
  }

  /** Of two pictures at one time, a made-up one comes second, where it may be found surplus. */
  private static boolean isShownAfter(OutputPicture earlier, OutputPicture later) {
    return earlier.time() > later.time()
        || (earlier.time() == later.time()
            && earlier.type() == PictureType.MISSING
            && later.type() != PictureType.MISSING);
  }

  private long distanceToNext() {
    return orderedTime == NOT_YET ? 0 : waiting.get(0).time() - orderedTime;
  }

  private void release() {
    depth.noteShown(distanceToNext());
    OutputPicture picture = waiting.remove(0);
    ordered.add(new Ordered(picture, orderedTime != NOT_YET, sequence));
    orderedTime = Math.max(orderedTime, picture.time());
  }

  /** Fixes the order of every waiting picture. */
  public void releaseAll() {
    while (!waiting.isEmpty()) {
      release();
    }
    sequence++;
  }

  /** Does that, and says that the order counts of the next picture do not continue theirs. */
  public void endSequence() {
    releaseAll();
    orderedTime = NOT_YET;
  }

  /** Makes one more picture due, if the order allows, and returns whether anything changed. */
  public boolean advance(Holes holes) {
    Ordered head = ordered.peek();
    if (head == null) {
      return false;
    }
    OutputPicture before = previous;
    Hole.Missing left = hole;
    if (before != null && left == null) {
      return apply(
          holes.judge(
              new ShownPair(
                  before.facts(),
                  head.picture.facts(),
                  head.continues,
                  head.sequence < sequence,
                  undamaged,
                  sinceOrderHole)));
    }
    if (before != null && left != null && left.count() > 0) {
      hole = new Hole.Missing(left.count() - 1, left.reason());
      makeDue(holes.fill(before, head.picture, firstOf(left, before, head.picture)));
    } else {
      hole = null;
      makeDue(ordered.remove().picture);
    }
    return true;
  }

  private boolean apply(Hole verdict) {
    sinceOrderHole =
        Math.min(Short.MAX_VALUE, sinceOrderHole + (verdict instanceof Hole.None ? 1 : 0));
    if (verdict instanceof Hole.Surplus) {
      ordered.remove().picture.close();
      sinceOrderHole = Short.MAX_VALUE;
    } else if (verdict instanceof Hole.Missing missing) {
      hole = missing;
      undamaged = false;
      sinceOrderHole = missing.reason() == Reason.ORDER_HOLE ? 0 : sinceOrderHole;
    } else if (verdict instanceof Hole.None none) {
      hole = new Hole.Missing(0, none.reason());
    }
    return !(verdict instanceof Hole.TooEarly);
  }

  /** Returns the facts of a hole's first picture, all of them being spread evenly. */
  private static PictureFacts firstOf(
      Hole.Missing hole, OutputPicture before, OutputPicture after) {
    PictureFacts from = before.facts();
    int parts = hole.count() + 1;
    int advance = (int) ((after.time() - before.time()) / parts);
    long timestampUs =
        before.timestampUs() == NO_TIMESTAMP || after.timestampUs() == NO_TIMESTAMP
            ? NO_TIMESTAMP
            : before.timestampUs() + (after.timestampUs() - before.timestampUs()) / parts;
    return new PictureFacts(
        from.parameters(),
        Start.FRAME,
        Structure.FRAME,
        false,
        false,
        after.frameNum(),
        from.topPoc() + advance,
        from.bottomPoc() + advance,
        before.time() + advance,
        Marks.at(timestampUs, true, 0),
        hole.reason().phrase());
  }

  private void makeDue(OutputPicture picture) {
    OutputPicture next =
        !ordered.isEmpty() ? ordered.element().picture : waiting.isEmpty() ? null : waiting.get(0);
    picture.setTimestampUs(
        clock.stamp(
            picture.timestampUs(),
            picture.type() == PictureType.MISSING,
            next == null || next.type() == PictureType.MISSING
                ? NO_TIMESTAMP
                : next.timestampUs()));
    if (previous != null) {
      picture.inheritFieldOrder(previous);
      previous.close();
    }
    previous = picture.hold();
    due.add(picture);
  }

  /** Says that the next picture does not continue the video so far. */
  public void forgetPrevious() {
    clock.reset();
    if (previous != null) {
      previous.close();
      previous = null;
    }
  }

  /** Returns the number of due pictures. */
  public int dueCount() {
    return due.size();
  }

  /** Returns the next picture to show, or null. */
  public @Nullable OutputPicture peek() {
    return due.peek();
  }

  /** Hands the next picture over to the caller. */
  public OutputPicture remove() {
    return due.remove();
  }
}
