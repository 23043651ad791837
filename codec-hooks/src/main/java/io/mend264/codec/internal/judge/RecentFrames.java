package io.mend264.codec.internal.judge;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.PastFrame.Fields;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The last frames in decoding order, and the habits of the encoder that they show. Immutable. */
record RecentFrames(List<PastFrame> frames) {
  static final RecentFrames EMPTY = new RecentFrames(List.of());

  private static final int MAX_FRAMES = 64;

  /** A long outage must not push out all that was received. */
  private static final int MAX_MADE_UP = 24;

  /** After this many received frames, one kind of picture that has not come is not in use. */
  private static final int TELLING_FRAMES = 8;

  PastFrame last() {
    return frames.get(frames.size() - 1);
  }

  RecentFrames with(PictureFacts facts, PictureType type, boolean intact, int run) {
    List<PastFrame> next = new ArrayList<>(frames);
    if (facts.start() == Start.SECOND_FIELD) {
      next.set(next.size() - 1, last().with(facts, type, intact));
      return new RecentFrames(next);
    }
    next.add(
        new PastFrame(
            facts,
            type,
            intact,
            run,
            facts.isField() ? Fields.FIRST : Fields.BOTH,
            facts.bottomPoc() - facts.topPoc()));
    if (type == PictureType.MISSING && frames.size() - received() >= MAX_MADE_UP) {
      next.remove(oldestMadeUp());
    } else if (next.size() > MAX_FRAMES) {
      next.remove(0);
    }
    return new RecentFrames(next);
  }

  private int oldestMadeUp() {
    int at = 0;
    while (frames.get(at).isReceived()) {
      at++;
    }
    return at;
  }

  RecentFrames withLastUnpaired() {
    if (frames.isEmpty() || last().fields() != Fields.FIRST) {
      return this;
    }
    List<PastFrame> next = new ArrayList<>(frames);
    next.set(next.size() - 1, last().unpaired());
    return new RecentFrames(next);
  }

  int received() {
    int count = 0;
    for (PastFrame frame : frames) {
      count += frame.isReceived() ? 1 : 0;
    }
    return count;
  }

  /** Returns the frames since the order counts last started again. */
  List<PastFrame> currentRun() {
    int from = frames.size();
    while (from > 0 && frames.get(from - 1).run() == last().run()) {
      from--;
    }
    return frames.subList(from, frames.size());
  }

  /** Returns the frames in display order. */
  List<PastFrame> shown() {
    List<PastFrame> sorted = new ArrayList<>(frames);
    sorted.sort(
        (a, b) ->
            a.run() != b.run()
                ? Integer.compare(a.run(), b.run())
                : Long.compare(a.time(), b.time()));
    return sorted;
  }

  /** Returns whether the stream has pictures whose loss {@code frame_num} would not show. */
  boolean hasDisposableFrames() {
    for (PastFrame frame : frames) {
      if (frame.intact() && !frame.facts().reference()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether enough frames have come to say that all are references. */
  boolean hasOnlyReferences() {
    return received() >= TELLING_FRAMES && !hasDisposableFrames();
  }

  /**
   * Returns the most received frames that any frame was shown before, though decoded after them.
   */
  int reorderDepth() {
    int deepest = 0;
    for (int i = 1; i < frames.size(); i++) {
      PastFrame frame = frames.get(i);
      int depth = 0;
      for (int j = Math.max(0, i - Sps.MAX_REFERENCES); j < i && frame.isReceived(); j++) {
        PastFrame earlier = frames.get(j);
        depth +=
            earlier.isReceived() && earlier.run() == frame.run() && earlier.time() > frame.time()
                ? 1
                : 0;
      }
      deepest = Math.max(deepest, depth);
    }
    return deepest;
  }

  /** Returns by how much the order count usually grows for each reference frame. */
  double countPerReference() {
    long span = 0;
    int references = 0;
    long highest = 0;
    PastFrame before = null;
    for (PastFrame frame : frames) {
      boolean continues = before != null && before.run() == frame.run();
      if (continues && frame.isReceived() && before != null && before.isReceived()) {
        span += Math.max(0, frame.time() - highest);
        references += frame.facts().reference() ? 1 : 0;
      }
      highest = continues ? Math.max(highest, frame.time()) : frame.time();
      before = frame;
    }
    return references == 0 ? new OrderGrid(this).step() : Math.max(1, (double) span / references);
  }

  /**
   * Returns the last frame that was coded as two fields, if the encoder keeps to one field order.
   */
  Optional<PastFrame> usualFieldPair() {
    PastFrame usual = null;
    for (PastFrame frame : frames) {
      if (frame.facts().isField() && frame.fields() == Fields.BOTH) {
        if (usual != null && usual.facts().structure() != frame.facts().structure()) {
          return Optional.empty();
        }
        usual = frame;
      }
    }
    return Optional.ofNullable(usual);
  }

  /**
   * Returns by how much the count of a bottom field exceeded the top field's when they last
   * differed.
   */
  OptionalInt bottomOffset() {
    OptionalInt offset = OptionalInt.empty();
    for (PastFrame frame : frames) {
      if (frame.fields() == Fields.BOTH && (offset.isEmpty() || frame.bottomOffset() != 0)) {
        offset = OptionalInt.of(frame.bottomOffset());
      }
    }
    return offset;
  }
}
