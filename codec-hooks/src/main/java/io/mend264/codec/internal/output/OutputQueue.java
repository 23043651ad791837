package io.mend264.codec.internal.output;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.Marks;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.PictureFacts.Structure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts pictures into display order (C.4.5.3), and has the holes in that order filled. Pictures are
 * first waiting, then due once nothing can come before them.
 */
public final class OutputQueue {
  /** Makes up a picture that no reference depends on. */
  public interface Filler {
    /** Returns a picture at a time between two others of the same size. */
    OutputPicture between(OutputPicture before, OutputPicture after, PictureFacts facts);
  }

  private record Ordered(OutputPicture picture, boolean continues) {}

  private final boolean decodingOrder;
  private final ReorderDepth depth;
  private final HoleFinder holes = new HoleFinder();

  /** Sorted by time. */
  private final List<OutputPicture> waiting = new ArrayList<>();

  /** Pictures in their final order, not yet checked for holes between them. */
  private final Deque<Ordered> ordered = new ArrayDeque<>();

  private final Deque<OutputPicture> due = new ArrayDeque<>();

  /** A second hold on the picture that became due last. */
  private @Nullable OutputPicture previous;

  private long orderedTime = Long.MIN_VALUE;
  private int toFill = -1;

  /** Creates an empty queue. */
  public OutputQueue(DecoderOptions options) {
    decodingOrder = options.decodingOrder();
    depth = new ReorderDepth(options.pipelineDepth() == 0);
  }

  /** Returns whether a picture at this time would come after its successors have been shown. */
  public boolean isTooLate(long time) {
    return !decodingOrder && time <= orderedTime;
  }

  /** Adds the next picture in decoding order. */
  public void add(OutputPicture picture) {
    if (decodingOrder) {
      due.add(picture);
      return;
    }
    int at = waiting.size();
    while (at > 0 && waiting.get(at - 1).time() > picture.time()) {
      at--;
    }
    depth.observe(picture, at < waiting.size() || isTooLate(picture.time()));
    holes.observeDecoded(picture, waiting.isEmpty() && orderedTime == Long.MIN_VALUE);
    waiting.add(at, picture);
    release(depth.frames(picture.facts().parameters().sps));
  }

  /** Fixes the order of every waiting picture: nothing that follows is shown before them. */
  public void endSequence() {
    holes.stopLearning();
    release(0);
    orderedTime = Long.MIN_VALUE;
  }

  private void release(int keep) {
    while (waiting.size() > keep) {
      OutputPicture picture = waiting.remove(0);
      ordered.add(new Ordered(picture, orderedTime != Long.MIN_VALUE));
      orderedTime = Math.max(orderedTime, picture.time());
    }
  }

  /** Makes one more picture due, if the order allows, and returns whether it did. */
  public boolean advance(Filler filler) {
    Ordered head = ordered.peek();
    if (head == null) {
      return false;
    }
    OutputPicture next = head.picture;
    OutputPicture before = previous;
    if (toFill < 0) {
      if (before != null && head.continues && holes.isUndecided(before, next)) {
        return false;
      }
      if (before != null && head.continues && holes.isSurplus(before, next)) {
        ordered.remove().picture.close();
        return true;
      }
      toFill = before == null ? 0 : holes.between(before, next, head.continues);
    }
    if (before != null && toFill > 0) {
      makeDue(fill(filler, before, next));
    } else {
      ordered.remove();
      if (before != null && next.type() == PictureType.MISSING) {
        estimateTimestamp(before, next);
      }
      makeDue(next);
    }
    toFill--;
    return true;
  }

  private OutputPicture fill(Filler filler, OutputPicture before, OutputPicture after) {
    long advance = (after.time() - before.time()) / (toFill + 1);
    long timestampUs =
        before.timestampUs() == NO_TIMESTAMP || after.timestampUs() == NO_TIMESTAMP
            ? NO_TIMESTAMP
            : before.timestampUs() + (after.timestampUs() - before.timestampUs()) / (toFill + 1);
    PictureFacts facts =
        new PictureFacts(
            before.facts().parameters(),
            PictureFacts.Start.FRAME,
            Structure.FRAME,
            false,
            false,
            after.frameNum(),
            before.pictureOrderCount() + (int) advance,
            before.pictureOrderCount() + (int) advance,
            before.time() + advance,
            Marks.at(timestampUs, false, 0),
            "the display order has a hole");
    return filler.between(before, after, facts);
  }

  private void estimateTimestamp(OutputPicture before, OutputPicture missing) {
    if (missing.timestampUs() == NO_TIMESTAMP && before.timestampUs() != NO_TIMESTAMP) {
      missing.setTimestampUs(before.timestampUs() + Math.max(1, holes.intervalUs()));
    }
  }

  private void makeDue(OutputPicture picture) {
    forgetPrevious();
    previous = new OutputPicture(picture.buffer(), picture.facts(), 0, List.of());
    previous.setTimestampUs(picture.timestampUs());
    due.add(picture);
  }

  /** Says that the next picture does not continue the video so far. */
  public void forgetPrevious() {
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
