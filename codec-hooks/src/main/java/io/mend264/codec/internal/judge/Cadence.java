package io.mend264.codec.internal.judge;

import static io.mend264.codec.NalUnit.UNCOUNTED;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The steady rate at which a stream's timestamps advance, by which a longer distance can be read as
 * missing pictures.
 *
 * @param intervalUs the mean time from one frame to the next
 * @param pauses whether the sender has lately let time pass where no picture is missing
 */
record Cadence(double intervalUs, boolean pauses) {
  /** How many of the latest distances are looked at, so that a new rate soon prevails. */
  private static final int DISTANCES = 32;

  private static final int MIN_REGULAR = 3;

  /** A distance may be off by this share of an interval. */
  private static final double TOLERANCE = 0.2;

  /** Returns the rate of the timestamps that the sender gave, unless they are few or uneven. */
  static Optional<Cadence> of(RecentFrames recent) {
    long[] distances = latestDistances(recent);
    if (distances.length < MIN_REGULAR) {
      return Optional.empty();
    }
    Arrays.sort(distances);
    Cadence rough = new Cadence(distances[distances.length / 3], false);
    int regular = 0;
    int onGrid = 0;
    double sum = 0;
    for (long distance : distances) {
      if (distance > 0 && rough.intervalUs > 0 && rough.isWhole(distance)) {
        onGrid++;
        regular += rough.intervalsIn(distance) == 1 ? 1 : 0;
        sum += rough.intervalsIn(distance) == 1 ? distance : 0;
      }
    }
    boolean steady =
        regular >= MIN_REGULAR
            && 3 * regular >= distances.length
            && 4 * onGrid >= 3 * distances.length;
    return steady
        ? Optional.of(new Cadence(sum / regular, rough.hasPause(recent)))
        : Optional.empty();
  }

  private boolean hasPause(RecentFrames recent) {
    List<PastFrame> shown = recent.shown();
    int step = new OrderGrid(recent).step();
    for (int i = 1; i < shown.size(); i++) {
      PastFrame before = shown.get(i - 1);
      PastFrame after = shown.get(i);
      if (after.run() == before.run()
          && after.time() - before.time() <= step
          && after.isReceived()
          && before.isReceived()
          && after.marks().isTimed()
          && before.marks().isTimed()
          && !after.marks().isAfterLoss()
          && intervalsIn(after.marks().timestampUs() - before.marks().timestampUs()) > 1) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns whether a loss can have taken some frames. Where the sender pauses, only a count of the
   * lost packets can say so.
   *
   * @param lostPackets as the transport reports it; 0 if only the stream itself shows the loss
   */
  boolean allowsLoss(long lostPackets, int frames) {
    boolean counted = lostPackets > 0 && lostPackets < UNCOUNTED;
    return counted ? lostPackets >= frames : !pauses;
  }

  private static long[] latestDistances(RecentFrames recent) {
    List<PastFrame> shown = recent.shown();
    long[] distances = new long[DISTANCES];
    int count = 0;
    PastFrame later = null;
    for (int i = shown.size() - 1; i >= 0 && count < DISTANCES; i--) {
      PastFrame frame = shown.get(i);
      if (frame.isReceived()) {
        if (later != null && later.marks().isTimed() && frame.marks().isTimed()) {
          distances[count++] = later.marks().timestampUs() - frame.marks().timestampUs();
        }
        later = frame;
      }
    }
    return Arrays.copyOf(distances, count);
  }

  /**
   * Returns the whole number of intervals nearest to a distance, within bounds that cannot
   * overflow.
   */
  int intervalsIn(long distanceUs) {
    return (int)
        Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, Math.round(distanceUs / intervalUs)));
  }

  /** Returns whether a distance is close to a whole number of intervals. */
  boolean isWhole(long distanceUs) {
    return Math.abs(distanceUs / intervalUs - intervalsIn(distanceUs)) <= TOLERANCE;
  }
}
