package io.mend264.streams.internal.timeline;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Numbers the pictures in display order. Where steady order counts skip some values, as many slots
 * stay free.
 */
final class DisplaySlots extends Step {
  /** A longer hole in the counts is believed only beside a hole in {@code frame_num}. */
  private static final int MAX_QUIET_HOLE = 8;

  private static final int MAX_HOLE = 1 << 16;

  private double highest = -1;
  private long step = OrderCountStep.USUAL_STEP;
  private boolean steady = true;
  private boolean hasDisposablePictures;
  private boolean reorders;
  private boolean ordered;
  private long lastSkipIndex = Long.MIN_VALUE / 2;

  DisplaySlots(PictureWindow window, Step previous) {
    super(window, previous);
  }

  @Override
  void settle(TimelinePicture picture) {
    if (picture.hasSlot()) {
      return;
    }
    if (!picture.hasOrder) {
      // Among pictures that can be read, the counts leave its slot free.
      picture.slot = ordered ? highest : ++highest;
      return;
    }
    ordered = true;
    List<TimelinePicture> later = following(picture, reach(picture));
    List<TimelinePicture> near = window.before(picture, 2 * MAX_REORDER);
    near.add(picture);
    near.addAll(later);
    observe(near);
    near.removeIf(other -> !other.hasOrder || other.sequence != picture.sequence);
    near.sort(Comparator.comparingLong(other -> other.order));
    boolean seesAll = !later.isEmpty() || !picture.mayReorder();
    learnStep(near, seesAll);
    place(near, near.indexOf(picture), seesAll);
  }

  private int reach(TimelinePicture picture) {
    if (window.mayWait()) {
      return picture.mayReorder() ? 2 * MAX_REORDER : 0;
    }
    boolean needed = !window.hasStamps() && (reorders || picture.statedDepth() > 0);
    return needed && !window.isLive() ? MAX_REORDER / 2 : 0;
  }

  private void observe(List<TimelinePicture> inDecodingOrder) {
    TimelinePicture before = null;
    for (TimelinePicture picture : inDecodingOrder) {
      if (picture.hasOrder) {
        hasDisposablePictures |= picture.header != null && !picture.header.reference;
        lastSkipIndex =
            picture.skippedNumbers > 0 ? Math.max(lastSkipIndex, picture.index) : lastSkipIndex;
        reorders |=
            before != null && before.sequence == picture.sequence && picture.order < before.order;
        before = picture;
      }
    }
  }

  /** Takes the smallest distance between counts that is not rare, and asks if it is the rule. */
  private void learnStep(List<TimelinePicture> shown, boolean seesAll) {
    long[] distances = new long[Math.max(0, shown.size() - 1)];
    Arrays.setAll(distances, i -> shown.get(i + 1).order - shown.get(i).order);
    Arrays.sort(distances);
    if (distances.length < (seesAll ? 2 : MAX_REORDER / 2)) {
      return;
    }
    long usual = Math.max(1, distances[distances.length / 3]);
    int multiples = 0;
    for (long distance : distances) {
      multiples += distance % usual == 0 ? 1 : 0;
    }
    // After a loss the few pictures that are left say little.
    if (distances.length >= MAX_REORDER / 2 || usual < step || lastSkipIndex < 0) {
      step = usual;
      steady = 8 * multiples >= 7 * distances.length;
    }
  }

  /** Gives slots to a picture and to those that are shown between it and the last one placed. */
  private void place(List<TimelinePicture> shown, int own, boolean seesAll) {
    int low = own - 1;
    while (low >= 0 && !shown.get(low).hasSlot()) {
      low--;
    }
    int high = own + 1;
    while (high < shown.size() && !shown.get(high).hasSlot()) {
      high++;
    }
    TimelinePicture picture = shown.get(own);
    if (high < shown.size()) {
      TimelinePicture above = shown.get(high);
      picture.slot =
          low < 0
              ? above.slot - (double) (above.order - picture.order) / step
              : between(shown.get(low), picture, above);
      return;
    }
    for (int i = low + 1; i <= own; i++) {
      TimelinePicture next = shown.get(i);
      if (i > 0) {
        next.slot = shown.get(i - 1).slot + distance(shown.get(i - 1), next, seesAll);
      } else {
        long lost = picture.lacksIdr ? Math.max(1, Math.min(MAX_HOLE, next.order / step)) : 0;
        next.slot = highest + 1 + (double) lost;
      }
    }
    highest = Math.max(highest, picture.slot);
  }

  private static double between(
      TimelinePicture below, TimelinePicture picture, TimelinePicture above) {
    double share = (double) (picture.order - below.order) / (above.order - below.order);
    return below.slot + share * (above.slot - below.slot);
  }

  private long distance(TimelinePicture below, TimelinePicture above, boolean seesAll) {
    long counts = above.order - below.order;
    long steps = Math.max(1, (counts + step / 2) / step);
    if (!seesAll) {
      return Math.min(steps, 2 * MAX_REORDER);
    }
    if (!steady) {
      return 1L + above.skippedNumbers;
    }
    boolean nearSkip = lastSkipIndex >= Math.min(below.index, above.index) - MAX_REORDER;
    boolean traceless = hasDisposablePictures && above.mayReorder() && steps <= MAX_QUIET_HOLE;
    return (nearSkip && steps <= MAX_HOLE) || traceless ? steps : 1;
  }
}
