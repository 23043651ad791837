package io.mend264.tools.internal.decode;

import io.mend264.tools.internal.common.Messages;
import java.time.Duration;

/** Times a decode, and finds the picture that took longest to conceal. */
final class Timing {
  private final long startNs = System.nanoTime();
  private long pictures;
  private long concealed;
  private long concealingNs;
  private long slowestNs;
  private long slowestIndex;

  /** Counts the next picture. */
  void add(Duration concealment) {
    long elapsedNs = concealment.toNanos();
    concealed += elapsedNs > 0 ? 1 : 0;
    concealingNs += elapsedNs;
    if (elapsedNs > slowestNs) {
      slowestNs = elapsedNs;
      slowestIndex = pictures;
    }
    pictures++;
  }

  String describe() {
    double seconds = (System.nanoTime() - startNs) / 1e9;
    return Messages.decimal(seconds, 2) + " s (" + Math.round(pictures / seconds) + " per second)";
  }

  String describeSlowest() {
    if (concealed == 0) {
      return "No time went on concealment.";
    }
    return ("Slowest to conceal: picture " + slowestIndex + ", " + milliseconds(slowestNs))
        + (" (mean over damaged pictures: " + milliseconds(concealingNs / concealed) + ").");
  }

  private static String milliseconds(long nanoseconds) {
    return Messages.decimal(nanoseconds / 1e6, 1) + " ms";
  }
}
