package io.mend264.codec.internal.judge;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The steady rate at which a stream's timestamps advance, by which a longer distance can be read as
 * missing pictures.
 *
 * @param intervalUs the mean time from one frame to the next
 */
record Cadence(double intervalUs) {
  /** How many of the latest distances are looked at, so that a new rate soon prevails. */
  private static final int DISTANCES = 32;

  private static final int MIN_REGULAR = 3;

  /** A distance may be off by this share of an interval. */
  private static final double TOLERANCE = 0.2;

  /** Returns the rate of the timestamps that the sender gave, unless they are few or uneven. */
  static Optional<Cadence> of(Window window) {
    long[] distances = latestDistances(window);
    if (distances.length < MIN_REGULAR) {
      return Optional.empty();
    }
    Arrays.sort(distances);
    Cadence rough = new Cadence(distances[distances.length / 3]);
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
    return steady ? Optional.of(new Cadence(sum / regular)) : Optional.empty();
  }

  private static long[] latestDistances(Window window) {
    List<PastFrame> shown = window.shown();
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
