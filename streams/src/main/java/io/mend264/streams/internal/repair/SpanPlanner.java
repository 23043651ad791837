package io.mend264.streams.internal.repair;

import io.mend264.codec.internal.syntax.Sps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of each mini-GOP. Re-encoding begins at the first one with damage, and ends
 * before an intact IDR picture or with a {@link Bridge}, after which the copies are checked until
 * they are exact. Damage that no other frame can inherit is patched in its place.
 */
final class SpanPlanner {
  /** An intra picture costs about as much as this many frames of a span. */
  private static final int FRAMES_PER_PATCH = 6;

  private final MiniGopQueue queue;
  private final VideoWriter writer;
  private @Nullable ScannedFrame lastShown;
  private @Nullable ScannedFrame lastReference;
  private long framesChecked;
  private long framesToWait;
  private long lastWait;

  SpanPlanner(MiniGopQueue queue, VideoWriter writer) {
    this.queue = queue;
    this.writer = writer;
  }

  /** Writes the next mini-GOP or bridge, and returns false if there is none. */
  boolean step() throws IOException {
    MiniGop gop = queue.peek(0);
    if (gop == null) {
      return false;
    }
    Sps span = writer.spanSequence();
    boolean afresh = beginsAfresh(gop);
    boolean copying = afresh || (span == null && !writer.isGuarding() && lastShown != null);
    Bridge bridge = afresh || span == null ? null : Bridge.find(queue, span, framesToWait <= 0);
    if (copying && gop.isIntact()) {
      writer.copy(gop);
    } else if (copying && span == null && isWorthPatching(gop) && canPatch(gop)) {
      writer.patch(gop);
    } else if (writer.isGuarding()
        && gop.isIntact()
        && gop.frames.size() <= Bridge.LONGEST_FRAMES) {
      noteCheck(writer.copyIfClose(gop, idrIdOf(queue.peek(1))), gop.frames.size());
    } else if (bridge != null) {
      writer.bridge(bridge);
      framesChecked = 0;
    } else {
      writer.reencode(gop, idrIdOf(queue.peek(1)));
      framesToWait -= gop.frames.size();
    }
    for (MiniGop written : bridge == null ? List.of(gop) : bridge.gops()) {
      lastShown = written.lastShown();
      for (ScannedFrame frame : written.coded) {
        lastReference = frame.facts.reference() ? frame : lastReference;
      }
      queue.removeFirst();
    }
    return true;
  }

  /** Each attempt costs an IDR picture, so where drift grows fast they become ever rarer. */
  private void noteCheck(boolean passed, int frames) {
    framesChecked += frames;
    if (framesChecked >= Bridge.WORTHWHILE_FRAMES) {
      lastWait = 0;
    } else if (!passed) {
      lastWait = 2 * lastWait + Bridge.WORTHWHILE_FRAMES;
      framesToWait = lastWait;
    }
  }

  /** An intact first frame needs no earlier one either, but only a key picture says so of all. */
  private boolean beginsAfresh(MiniGop gop) {
    return gop.opener().facts.idr() || (lastShown == null && gop.opener().isKey());
  }

  private static int idrIdOf(@Nullable MiniGop gop) {
    return gop == null || !gop.opener().facts.idr() || !gop.opener().isReceived()
        ? -1
        : gop.opener().slices.get(0).header().idrPicId;
  }

  /** Returns whether a span would not begin soon anyway, nor be smaller than the patches. */
  private boolean isWorthPatching(MiniGop gop) throws IOException {
    int frames = 0;
    int damaged = 0;
    int ahead = 0;
    for (MiniGop next = gop; next != null; next = queue.peek(++ahead)) {
      if (frames >= 2 * FRAMES_PER_PATCH || (ahead > 0 && next.opener().facts.idr())) {
        break;
      }
      if (!next.referencesIntact) {
        return false;
      }
      frames += next.frames.size();
      damaged += next.damagedFrames();
    }
    return damaged <= Math.max(1, frames / FRAMES_PER_PATCH);
  }

  /** Returns whether the order counts of the damaged frames, which may be guesses, can be coded. */
  private boolean canPatch(MiniGop gop) throws IOException {
    ScannedFrame before = lastShown;
    ScannedFrame reference = lastReference;
    if (before == null || reference == null || reference.sps().poc.type != 0) {
      return false;
    }
    if (reference.restartsCounters() && !reference.facts.idr()) {
      return false;
    }
    List<ScannedFrame> references = new ArrayList<>(gop.coded);
    references.removeIf(frame -> !frame.facts.reference());
    references.add(reference);
    for (ScannedFrame frame : gop.frames) {
      if (frame.restartsCounters()
          || !frame.sps().isSameAs(reference.sps())
          || !isShownBefore(before, frame)
          || !references.stream()
              .allMatch(
                  each -> Counters.canFollow(frame.sps(), each.facts.poc(), frame.facts.poc()))) {
        return false;
      }
      before = frame;
    }
    MiniGop next = queue.peek(1);
    return next == null || next.opener().facts.idr() || isShownBefore(before, next.frames.get(0));
  }

  private static boolean isShownBefore(ScannedFrame first, ScannedFrame second) {
    int fields = first.sps().frameMbsOnly ? 1 : 2;
    return first.facts.poc() + fields <= second.facts.poc();
  }
}
