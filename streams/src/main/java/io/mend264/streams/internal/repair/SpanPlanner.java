package io.mend264.streams.internal.repair;

import io.mend264.codec.internal.syntax.Sps;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of each mini-GOP. One with damage gets a {@link Patch} where its numbers
 * allow that. Otherwise a span of re-encoded pictures begins, which ends before an IDR picture or
 * with a {@link Bridge}. After a patch or a bridge, the copies are checked until they are exact.
 */
final class SpanPlanner {
  private final MiniGopQueue queue;
  private final VideoWriter writer;
  private @Nullable ScannedFrame lastShown;
  private @Nullable ScannedFrame lastReference;
  private int reordering;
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
    Patch patch = copying && gop.isIntact() ? null : patchOf(gop);
    if (gop.isIntact()) {
      reordering = Math.max(reordering, Patch.reordering(gop.coded));
    }
    if (copying && gop.isIntact()) {
      writer.copy(gop);
    } else if (patch != null) {
      noteCheck(writer.patch(patch, idrIdOf(queue.peek(1))), gop.frames.size());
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

  private @Nullable Patch patchOf(MiniGop gop) throws IOException {
    if (gop.opener().facts.idr()) {
      return Patch.plan(gop, null, queue.peek(1));
    }
    if (lastShown == null || lastReference == null || !writer.canPatch()) {
      return null;
    }
    return Patch.plan(
        gop,
        new Patch.Context(lastShown, lastReference, reordering, writer.isGuarding()),
        queue.peek(1));
  }
}
