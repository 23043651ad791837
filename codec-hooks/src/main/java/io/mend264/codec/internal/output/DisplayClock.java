package io.mend264.codec.internal.output;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

/** Keeps the times of made-up pictures between those of their neighbours in display order. */
final class DisplayClock {
  private long previousUs = NO_TIMESTAMP;
  private boolean previousIsMadeUp;
  private long intervalUs = 1;

  /**
   * Returns the time of the next picture that is shown.
   *
   * @param ownUs the time that it has so far, or {@code NO_TIMESTAMP}
   * @param nextUs the time of a received picture that follows it, or {@code NO_TIMESTAMP}
   */
  long stamp(long ownUs, boolean madeUp, long nextUs) {
    long shownUs = ownUs;
    if (previousUs != NO_TIMESTAMP && madeUp) {
      boolean bounded = nextUs != NO_TIMESTAMP && nextUs > previousUs + 1;
      if (ownUs <= previousUs || (bounded && ownUs >= nextUs)) {
        shownUs =
            previousUs
                + (bounded
                    ? Math.min(
                        intervalUs > 1 ? intervalUs : Long.MAX_VALUE, (nextUs - previousUs) / 2)
                    : intervalUs);
      }
    } else if (previousUs != NO_TIMESTAMP && ownUs != NO_TIMESTAMP) {
      if (ownUs <= previousUs && previousIsMadeUp && previousUs - ownUs <= intervalUs) {
        shownUs = previousUs + 1;
      } else if (ownUs > previousUs && !previousIsMadeUp) {
        intervalUs =
            intervalUs == 1 ? ownUs - previousUs : Math.min(ownUs - previousUs, 2 * intervalUs);
      }
    }
    previousUs = shownUs;
    previousIsMadeUp = madeUp;
    return shownUs;
  }

  /** Forgets the pictures so far. */
  void reset() {
    previousUs = NO_TIMESTAMP;
  }
}
