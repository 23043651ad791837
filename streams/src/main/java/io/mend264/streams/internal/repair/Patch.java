package io.mend264.streams.internal.repair;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A mini-GOP in which some frames are replaced in place: each keeps its numbers and its reference
 * marking, so the copies around it need no change and no IDR picture is spent.
 *
 * @param order its frames in the order in which to code them
 * @param replaced the damaged frames, and the B frames that would take motion from one of them
 */
record Patch(MiniGop gop, List<ScannedFrame> order, Set<ScannedFrame> replaced) {
  /** All pictures of a mini-GOP are held until it has passed its check. */
  private static final int LONGEST_FRAMES = 33;

  /**
   * What is known of the output before a mini-GOP.
   *
   * @param shown the last frame in display order
   * @param reference the last reference frame in decoding order
   * @param reordering the deepest reordering in the source's intact mini-GOPs
   * @param inexact whether a reference still differs from the source's
   */
  record Context(ScannedFrame shown, ScannedFrame reference, int reordering, boolean inexact) {}

  /**
   * Returns the patch for a mini-GOP, or null if its numbers, some of which may be guesses, do not
   * make a valid stream.
   *
   * @param before null if the mini-GOP begins with an IDR picture
   */
  static @Nullable Patch plan(MiniGop gop, @Nullable Context before, @Nullable MiniGop next) {
    if (!gop.inOrder || gop.frames.size() > LONGEST_FRAMES) {
      return null;
    }
    Patch patch = of(gop);
    boolean references = patch.replaced.stream().anyMatch(frame -> frame.facts.reference());
    boolean inexact = references || (before != null && before.inexact);
    if (!patch.keepsReferencesValid(inexact)) {
      return null;
    }
    if (patch.replaced.isEmpty()) {
      return patch;
    }
    // A B picture takes motion from a later one, which must be a copy and not a re-encoding.
    boolean lendsMotion = references && next != null && next.opener().type == PictureType.B;
    return !lendsMotion && patch.isCodable(before) && patch.isInDisplayOrder(before, next)
        ? patch
        : null;
  }

  /** A replaced frame that is no reference is decoded just after all that are shown before it. */
  private static Patch of(MiniGop gop) {
    Set<ScannedFrame> replaced = new HashSet<>();
    List<ScannedFrame> fixed = new ArrayList<>();
    boolean afterReplacedReference = false;
    for (ScannedFrame frame : gop.coded) {
      boolean replace = !frame.verbatim || (afterReplacedReference && frame.type == PictureType.B);
      afterReplacedReference |= replace && frame.facts.reference();
      if (replace) {
        replaced.add(frame);
      }
      if (!replace || frame.facts.reference()) {
        fixed.add(frame);
      }
    }
    List<ScannedFrame> order = new ArrayList<>();
    for (ScannedFrame frame : gop.frames) {
      List<ScannedFrame> due = fixed.subList(0, fixed.indexOf(frame) + 1);
      order.addAll(due);
      due.clear();
      if (!order.contains(frame)) {
        order.add(frame);
        replaced.add(frame);
      }
    }
    return new Patch(gop, order, replaced);
  }

  /** Returns the most frames that are decoded before one of a mini-GOP, and shown after it. */
  static int reordering(List<ScannedFrame> order) {
    int deepest = 0;
    for (int at = 1; at < order.size(); at++) {
      int depth = 0;
      for (ScannedFrame earlier : order.subList(0, at)) {
        depth += earlier.timeUs > order.get(at).timeUs ? 1 : 0;
      }
      deepest = Math.max(deepest, depth);
    }
    return deepest;
  }

  /** A lost frame's marking is a guess, which a later frame may prove wrong. */
  private boolean keepsReferencesValid(boolean inexact) {
    ReferenceModel references = gop.referencesBefore;
    for (ScannedFrame frame : gop.coded) {
      if (!references.isFollowedBy(frame)) {
        return false;
      }
      references = references.after(frame);
      if (inexact && (references.isViolated() || references.isOpaque())) {
        return false;
      }
    }
    return true;
  }

  private boolean isCodable(@Nullable Context before) {
    ScannedFrame reference = before == null ? gop.opener() : before.reference;
    Sps sps = reference.sps();
    // Type 1 counts from the IDR picture on, and type 2 leaves no room between two frames.
    if (sps.poc.type == 1
        || (sps.poc.type == 2 && gop.coded.size() < gop.frames.size())
        || (reference.restartsCounters() && !reference.facts.idr())
        || (before == null && (!reference.isReceived() || !order.get(0).equals(reference)))) {
      return false;
    }
    for (ScannedFrame frame : order) {
      boolean opens = before == null && frame.equals(order.get(0));
      boolean counted =
          !frame.facts.reference()
              || frame.facts.frameNum()
                  == (opens ? 0 : (reference.facts.frameNum() + 1) & (sps.maxFrameNum() - 1));
      if (!counted
          || (frame.restartsCounters() && !opens)
          || !frame.sps().isSameAs(sps)
          || !Counters.canFollow(sps, reference.facts.poc(), frame.facts.poc())
          || (replaced.contains(frame) && marksFields(frame))) {
        return false;
      }
      reference = frame.facts.reference() ? frame : reference;
    }
    return gop.coded.stream().allMatch(ScannedFrame::isReceived)
        || reordering(order) <= (before == null ? 0 : before.reordering);
  }

  /** The encoder writes the marking of a frame, whose operations count differently. */
  private static boolean marksFields(ScannedFrame frame) {
    for (SliceHeader header : frame.pictureHeaders()) {
      if (header.fieldPic && header.marking.adaptive()) {
        return true;
      }
    }
    return false;
  }

  private boolean isInDisplayOrder(@Nullable Context before, @Nullable MiniGop next) {
    if (gop.opener().sps().poc.type == 2) {
      return true;
    }
    List<ScannedFrame> shown = new ArrayList<>(gop.frames);
    if (before != null) {
      shown.add(0, before.shown);
    }
    if (next != null && !next.opener().facts.idr()) {
      shown.add(next.frames.get(0));
    }
    int fields = gop.opener().sps().frameMbsOnly ? 1 : 2;
    for (int at = 1; at < shown.size(); at++) {
      if (shown.get(at - 1).facts.poc() + fields > shown.get(at).facts.poc()) {
        return false;
      }
    }
    return true;
  }
}
