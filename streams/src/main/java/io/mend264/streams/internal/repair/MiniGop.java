package io.mend264.streams.internal.repair;

import java.util.Comparator;
import java.util.List;

/**
 * The fewest frames that are consecutive both in display order and in decoding order, such as a P
 * picture with the B pictures shown before it. A stream can be cut between two of them.
 */
final class MiniGop {
  /** In display order. */
  final List<ScannedFrame> frames;

  /** In decoding order, without the frames that were interpolated. */
  final List<ScannedFrame> coded;

  /** The place in the log that follows the last slice of this or any earlier frame. */
  final long endUnit;

  final ReferenceModel referencesBefore;
  final ReferenceModel referencesAfter;

  /** Whether no reference frame is damaged, made up, or missing just before one of the frames. */
  final boolean referencesIntact;

  /** Whether no slice lies among those of an earlier mini-GOP. */
  final boolean inOrder;

  MiniGop(List<ScannedFrame> frames, long startUnit, ReferenceModel before) {
    this.frames = List.copyOf(frames);
    coded =
        frames.stream()
            .filter(frame -> !frame.isInterpolated())
            .sorted(Comparator.comparingLong(frame -> frame.decodeIndex))
            .toList();
    long end = startUnit;
    boolean intact = true;
    ReferenceModel references = before;
    for (ScannedFrame frame : coded) {
      end = Math.max(end, frame.lastUnit() + 1);
      intact &= (frame.verbatim || !frame.facts.reference()) && references.isFollowedBy(frame);
      references = references.after(frame);
    }
    endUnit = end;
    inOrder = coded.stream().allMatch(each -> !each.isReceived() || each.firstUnit() >= startUnit);
    referencesIntact = intact && inOrder;
    referencesBefore = before;
    referencesAfter = references;
  }

  /** Returns whether all frames can be copied, given that their references can. */
  boolean isIntact() {
    return referencesIntact && damagedFrames() == 0;
  }

  int damagedFrames() {
    int count = 0;
    for (ScannedFrame frame : frames) {
      count += frame.verbatim ? 0 : 1;
    }
    return count;
  }

  /** Returns the frame that is decoded first. */
  ScannedFrame opener() {
    return coded.isEmpty() ? frames.get(0) : coded.get(0);
  }

  ScannedFrame lastShown() {
    return frames.get(frames.size() - 1);
  }
}
