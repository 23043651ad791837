package io.mend264.codec.internal.judge;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import java.util.List;

/**
 * The grid on which a stream places its picture order counts, so that an empty place on it can be
 * read as a missing picture. One damaged count also leaves a place empty, so shortly after anything
 * irregular the grid shows no holes.
 */
final class OrderGrid {
  /** The step of nearly all encoders, which one sighting is enough to establish. */
  static final int USUAL_STEP = 2;

  private static final int NEIGHBOURS = 8;
  private static final int MAX_STEP = 16;
  private static final int SIGHTINGS = 3;
  private static final int DOUBT_FRAMES = 24;

  /** How many steps a frame may leap ahead before any has been seen to leap half as far. */
  private static final int USUAL_LEAP = 8;

  private final RecentFrames recent;

  /** By distance: how often a frame's nearest recent neighbour was that far away. */
  private final int[] nearest = new int[MAX_STEP + 1];

  private final int sightings;

  OrderGrid(RecentFrames recent) {
    this.recent = recent;
    int seen = 0;
    for (int i = 1; i < recent.frames().size(); i++) {
      long distance = distanceToNeighbour(i, true);
      if (distance != Long.MAX_VALUE) {
        seen++;
        nearest[distance <= MAX_STEP ? (int) distance : 0]++;
      }
    }
    sightings = seen;
  }

  private long distanceToNeighbour(int index, boolean receivedOnly) {
    PastFrame frame = recent.frames().get(index);
    long distance = Long.MAX_VALUE;
    for (int i = Math.max(0, index - NEIGHBOURS); i < index; i++) {
      PastFrame earlier = recent.frames().get(i);
      if (earlier.run() == frame.run()
          && (!receivedOnly || (frame.isReceived() && earlier.isReceived()))) {
        distance = Math.min(distance, Math.abs(frame.time() - earlier.time()));
      }
    }
    return distance;
  }

  /** Returns the distance between the counts of neighbouring frames, or the best guess at it. */
  int step() {
    int step = establishedStep();
    for (int distance = 1; step == 0 && distance <= MAX_STEP; distance++) {
      step = nearest[distance] > 0 ? distance : 0;
    }
    return step == 0 ? USUAL_STEP : step;
  }

  private int establishedStep() {
    for (int step = 1; step <= MAX_STEP; step++) {
      int seen = nearest[step];
      if (step == USUAL_STEP ? seen > 0 : seen >= SIGHTINGS && 4 * seen >= sightings) {
        return step;
      }
    }
    return 0;
  }

  /** Returns the empty places between two frames that are shown one after the other; 0 in doubt. */
  int placesBetween(long before, long after) {
    int step = establishedStep();
    long distance = after - before;
    if (step == 0
        || distance <= step
        || distance % step != 0
        || hasIrregularFrame(step)
        || !isMostlyFull(step, before)) {
      return 0;
    }
    return (int) Math.min(Short.MAX_VALUE, distance / step - 1);
  }

  /**
   * Returns whether a recent frame began in mid-stream, took another's count or leapt far ahead.
   */
  private boolean hasIrregularFrame(int step) {
    List<PastFrame> frames = recent.frames();
    long highest = 0;
    long longestLeap = 0;
    for (int i = 0; i < frames.size(); i++) {
      PastFrame frame = frames.get(i);
      boolean continues = i > 0 && frames.get(i - 1).run() == frame.run();
      long leap = continues ? frame.time() - highest : 0;
      boolean irregular =
          continues
              ? distanceToNeighbour(i, false) == 0
                  || leap
                      > Math.max(USUAL_LEAP * Math.max(USUAL_STEP, (long) step), 2 * longestLeap)
              : frame.facts().restarts() && !frame.facts().idr() && !isEntryPoint(frame);
      if (irregular && i >= frames.size() - DOUBT_FRAMES) {
        return true;
      }
      longestLeap = Math.max(longestLeap, leap);
      highest = continues ? Math.max(highest, frame.time()) : frame.time();
    }
    return false;
  }

  /** All that is shown after an intra picture at the start is decoded after it too. */
  private static boolean isEntryPoint(PastFrame frame) {
    return frame.facts().start() == Start.SEQUENCE && frame.type() == PictureType.I;
  }

  /** Where gaps are the rule, or frames lie off the grid, the encoder does not keep to it. */
  private boolean isMostlyFull(int step, long upTo) {
    List<PastFrame> shown = recent.shown();
    int end = 0;
    while (end < shown.size() && shown.get(end).time() <= upTo) {
      end++;
    }
    int surplus = 0;
    for (int i = 1; i < end; i++) {
      if (shown.get(i).run() == shown.get(i - 1).run()) {
        long distance = shown.get(i).time() - shown.get(i - 1).time();
        if (distance % step != 0 && i >= end - DOUBT_FRAMES) {
          return false;
        }
        surplus += distance == step ? 1 : -1;
      }
    }
    return surplus >= -2;
  }
}
