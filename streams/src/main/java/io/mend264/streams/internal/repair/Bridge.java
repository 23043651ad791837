package io.mend264.streams.internal.repair;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.Sps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The last re-encoded frames before copying goes on without an IDR picture. The copied pictures
 * name their references by number and order, and predict from them until the stream has recovered.
 * So these frames are coded in the source's own order and numbering, and leave a decoder with the
 * very references that the source left it with.
 *
 * @param gops the mini-GOPs from the one with the oldest such reference up to the first copy
 * @param order their frames in the order in which to code them
 * @param kept the decoding indices of the frames that must remain references
 */
record Bridge(List<MiniGop> gops, List<ScannedFrame> order, Set<Long> kept) {
  /** Sixteen references among three times as many B pictures. */
  static final int LONGEST_FRAMES = 64;

  /** Away from a key picture, a bridge pays only if so many frames can be copied after it. */
  static final int WORTHWHILE_FRAMES = 8;

  /**
   * Returns the bridge that begins with the queue's first mini-GOP, if there is one.
   *
   * @param anywhere whether it may also lead to a picture that is no recovery point
   */
  static @Nullable Bridge find(MiniGopQueue queue, Sps sps, boolean anywhere) throws IOException {
    if (sps.poc.type == 1) {
      return null; // Its order counts follow a cycle, which a shift of frame_num would turn.
    }
    List<MiniGop> gops = new ArrayList<>();
    int frames = 0;
    for (MiniGop next = queue.peek(0); next != null; next = queue.peek(gops.size())) {
      ScannedFrame opener = next.opener();
      if (!gops.isEmpty() && next.isIntact() && !opener.facts.idr()) {
        Bridge bridge = over(List.copyOf(gops), next.referencesBefore);
        if (bridge != null
            && (opener.isKey() || (anywhere && isLongStretch(queue, gops.size())))
            && bridge.isCodable(sps, next)
            && isSafeAfter(queue, gops.size(), next.referencesBefore.asWholeFrames())) {
          return bridge;
        }
      }
      frames += next.frames.size();
      if (frames > LONGEST_FRAMES || (opener.facts.idr() && !gops.isEmpty())) {
        break;
      }
      gops.add(next);
    }
    return null;
  }

  private static boolean isLongStretch(MiniGopQueue queue, int from) throws IOException {
    int frames = 0;
    for (int ahead = from; frames < WORTHWHILE_FRAMES; ahead++) {
      MiniGop gop = queue.peek(ahead);
      if (gop == null || !gop.isIntact() || gop.opener().facts.idr()) {
        return false;
      }
      frames += gop.frames.size();
    }
    return true;
  }

  private static @Nullable Bridge over(List<MiniGop> gops, ReferenceModel needed) {
    if (needed.isOpaque() || needed.entries().isEmpty()) {
      return null;
    }
    long oldest = needed.entries().get(0).decodeIndex();
    if (gops.get(0).coded.stream().noneMatch(frame -> frame.decodeIndex == oldest)) {
      return null;
    }
    List<ScannedFrame> order = new ArrayList<>();
    for (MiniGop gop : gops) {
      List<ScannedFrame> references = new ArrayList<>(gop.coded);
      references.removeIf(frame -> !frame.facts.reference());
      for (ScannedFrame frame : gop.frames) {
        List<ScannedFrame> due = references.subList(0, references.indexOf(frame) + 1);
        order.addAll(frame.facts.reference() ? due : List.of(frame));
        due.clear();
      }
    }
    return new Bridge(
        gops,
        order,
        needed.entries().stream()
            .map(ReferenceModel.Entry::decodeIndex)
            .collect(Collectors.toSet()));
  }

  /** Returns whether the frames' numbers, some of which may be guesses, make a valid stream. */
  private boolean isCodable(Sps sps, MiniGop resumed) {
    List<ScannedFrame> shown = new ArrayList<>();
    gops.forEach(gop -> shown.addAll(gop.frames));
    shown.addAll(resumed.frames);
    for (int i = 0; i < shown.size(); i++) {
      ScannedFrame frame = shown.get(i);
      boolean inOrder =
          i == 0 || (!frame.restartsCounters() && frame.facts.poc() > shown.get(i - 1).facts.poc());
      if (!inOrder || !frame.sps().isSameAs(sps) || (sps.poc.type == 2 && frame.isInterpolated())) {
        return false;
      }
    }
    List<ScannedFrame> coded = new ArrayList<>(order);
    coded.add(resumed.opener());
    int frameNum = firstFrameNum();
    int referencePoc = shown.get(0).facts.poc() - Counters.POC_STEP;
    for (ScannedFrame frame : coded) {
      if (!Counters.canFollow(sps, referencePoc, frame.facts.poc())) {
        return false;
      }
      if (frame.facts.reference()) {
        if (frame.facts.frameNum() != (frameNum++ & (sps.maxFrameNum() - 1))) {
          return false;
        }
        referencePoc = frame.facts.poc();
      }
    }
    // A B picture takes motion from a later one, which must be a copy and not a re-encoding.
    return resumed.opener().type != PictureType.B;
  }

  /** Returns whether the copied frames find every reference they name, while any is ours. */
  private static boolean isSafeAfter(MiniGopQueue queue, int from, ReferenceModel left)
      throws IOException {
    long newest = left.entries().get(left.entries().size() - 1).decodeIndex();
    ReferenceModel references = left;
    for (int ahead = from; ahead < from + LONGEST_FRAMES; ahead++) {
      MiniGop gop = queue.peek(ahead);
      if (gop == null
          || !gop.referencesIntact
          || references.entries().stream().allMatch(entry -> entry.decodeIndex() > newest)) {
        break;
      }
      for (ScannedFrame frame : gop.coded) {
        references = references.after(frame);
        if (references.isViolated()) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the {@code frame_num} that the first reference frame has in the source. */
  int firstFrameNum() {
    return order.stream()
        .filter(frame -> frame.facts.reference())
        .findFirst()
        .orElseThrow()
        .facts
        .frameNum();
  }

  /** Returns the {@code frame_num} that follows the last reference frame in the source. */
  int nextFrameNum() {
    return firstFrameNum() + (int) order.stream().filter(frame -> frame.facts.reference()).count();
  }

  /** Returns the order count that the first frame shown has in the source. */
  int firstPoc() {
    return gops.get(0).frames.get(0).facts.poc();
  }
}
