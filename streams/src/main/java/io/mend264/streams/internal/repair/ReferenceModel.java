package io.mend264.streams.internal.repair;

import io.mend264.codec.internal.syntax.Marking;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Which frames a decoder holds as references (8.2.5), followed by their headers alone. The
 * decoder's own store makes the best of a wrong command; this one also tells that it was wrong,
 * because a join must satisfy strict decoders. Immutable.
 */
final class ReferenceModel {
  static final ReferenceModel EMPTY = new ReferenceModel(List.of(), -1, false, false);

  private static final int TOP = 1;
  private static final int BOTTOM = 2;
  private static final int BOTH = TOP | BOTTOM;

  /**
   * A short-term reference.
   *
   * @param fields which of its fields are still references
   */
  record Entry(long decodeIndex, int frameNum, int fields) {}

  private final List<Entry> entries;
  private final int previousFrameNum;
  private final boolean opaque;
  private final boolean violated;

  private ReferenceModel(List<Entry> entries, int frameNum, boolean opaque, boolean violated) {
    this.entries = entries;
    this.previousFrameNum = frameNum;
    this.opaque = opaque;
    this.violated = violated;
  }

  /** Returns the short-term references, oldest first. */
  List<Entry> entries() {
    return entries;
  }

  /** Returns the entry of a frame both of whose fields are references. */
  Optional<Entry> wholeFrame(ScannedFrame frame) {
    return entries.stream()
        .filter(entry -> entry.decodeIndex == frame.decodeIndex && entry.fields == BOTH)
        .findFirst();
  }

  /** Returns whether there may be long-term or non-existing frames, which are not followed. */
  boolean isOpaque() {
    return opaque;
  }

  /** Returns whether the last frame named a reference that was not there, or overfilled it. */
  boolean isViolated() {
    return violated;
  }

  /** Returns PrevRefFrameNum, or -1 before the first reference. */
  int previousFrameNum() {
    return previousFrameNum;
  }

  /** Returns the same references, each with both of its fields. */
  ReferenceModel asWholeFrames() {
    List<Entry> whole =
        entries.stream().map(entry -> new Entry(entry.decodeIndex, entry.frameNum, BOTH)).toList();
    return new ReferenceModel(whole, previousFrameNum, opaque, violated);
  }

  /** Returns whether a frame's {@code frame_num} may come next. */
  boolean isFollowedBy(ScannedFrame frame) {
    return frame.sps().gapsAllowed || !leavesGap(frame);
  }

  private boolean leavesGap(ScannedFrame frame) {
    int step = (frame.facts.frameNum() - previousFrameNum) & (frame.sps().maxFrameNum() - 1);
    return !frame.facts.idr() && previousFrameNum >= 0 && step > 1;
  }

  /** Returns the references once a frame has been decoded. */
  ReferenceModel after(ScannedFrame frame) {
    Step step = new Step(frame, frame.facts.idr() ? List.of() : entries);
    step.opaque = !frame.facts.idr() && (opaque || (leavesGap(frame) && frame.sps().gapsAllowed));
    for (SliceHeader picture : frame.pictureHeaders()) {
      for (ScannedFrame.SliceUnit slice : frame.slices) {
        if (slice.header().bottomField == picture.bottomField) {
          step.checkLists(slice.header());
        }
      }
      if (picture.reference) {
        step.mark(picture.marking, fieldsOf(picture));
      }
    }
    if (!frame.isReceived()) {
      step.mark(Marking.SLIDING_WINDOW, BOTH);
    }
    int previous = previousFrameNum;
    if (frame.facts.reference()) {
      previous = step.frameNum;
    } else if (leavesGap(frame)) {
      previous = (step.frameNum - 1) & (frame.sps().maxFrameNum() - 1);
    }
    return new ReferenceModel(List.copyOf(step.held), previous, step.opaque, step.violated);
  }

  private static int fieldsOf(SliceHeader header) {
    return !header.fieldPic ? BOTH : header.bottomField ? BOTTOM : TOP;
  }

  /** The references while one frame changes them. */
  private static final class Step {
    final List<Entry> held;
    final long decodeIndex;
    final Sps sps;
    int frameNum;
    boolean opaque;
    boolean violated;

    Step(ScannedFrame frame, List<Entry> before) {
      held = new ArrayList<>(before);
      decodeIndex = frame.decodeIndex;
      sps = frame.sps();
      frameNum = frame.facts.frameNum();
    }

    void checkLists(SliceHeader header) {
      int own = fieldsOf(header);
      for (List<SliceHeader.Modification> list : header.modifications) {
        int picNum = currentPicNum(own);
        for (SliceHeader.Modification step : list) {
          if (!step.longTerm()) {
            picNum += step.value();
          }
          violated |= step.longTerm() || find(picNum, own) < 0;
        }
      }
    }

    void mark(Marking marking, int own) {
      opaque |= marking.longTermIdr();
      for (Marking.Operation operation : marking.operations()) {
        switch (operation.code()) {
          case 1 -> unmark(currentPicNum(own) - operation.picture(), own);
          case 3, 6 -> opaque = true;
          case 5 -> {
            held.clear();
            frameNum = 0;
            opaque = false;
          }
          default -> {}
        }
      }
      int last = held.size() - 1;
      if (last >= 0 && held.get(last).decodeIndex == decodeIndex) {
        held.set(last, new Entry(decodeIndex, frameNum, held.get(last).fields | own));
        return;
      }
      violated |= held.removeIf(entry -> entry.frameNum == frameNum);
      while (held.size() >= Math.max(1, sps.maxNumRefFrames)) {
        violated |= marking.adaptive();
        held.remove(0);
      }
      held.add(new Entry(decodeIndex, frameNum, own));
    }

    private void unmark(int picNum, int own) {
      int at = find(picNum, own);
      if (at < 0) {
        violated = true;
        return;
      }
      Entry entry = held.remove(at);
      int left = entry.fields & ~namedFields(picNum, own);
      if (left != 0) {
        held.add(at, new Entry(entry.decodeIndex, entry.frameNum, left));
      }
    }

    private int currentPicNum(int own) {
      return own == BOTH ? frameNum : 2 * frameNum + 1;
    }

    /** A field of the current one's parity has an odd number (8.2.4.1). */
    private static int namedFields(int picNum, int own) {
      return own == BOTH || (picNum & 1) != 0 ? own : BOTH ^ own;
    }

    private int find(int picNum, int own) {
      int wanted = (own == BOTH ? picNum : picNum >> 1) & (sps.maxFrameNum() - 1);
      int at = held.size() - 1;
      while (at >= 0
          && (held.get(at).frameNum != wanted
              || (held.get(at).fields & namedFields(picNum, own)) == 0)) {
        at--;
      }
      return at;
    }
  }
}
