package io.mend264.codec.internal.output;

/**
 * Learns the usual distance between timestamps, so that a longer one can be read as missing
 * pictures. A stream whose distances vary gives no verdict.
 */
public final class Cadence {
  /** How many of the last 32 distances must have been the usual one. */
  private static final int MIN_REGULAR = 3;

  /** A distance may be off by this share of a step. */
  private static final double TOLERANCE = 0.2;

  private long step;

  /** A bit for each of the last 32 distances, newest lowest: those that were one step. */
  private int regular;

  /** Likewise, those that were more than one step and a whole number of them. */
  private int multiples;

  /** Notes the distance between two neighbours. */
  public void observe(long distance) {
    int steps = steps(distance);
    if (steps == 0) {
      step = distance;
      regular = distance > 0 ? 1 : 0;
      multiples = 0;
    } else {
      regular = regular << 1 | (steps == 1 ? 1 : 0);
      multiples = multiples << 1 | (steps > 1 ? 1 : 0);
    }
  }

  /** Returns the usual distance, or 0 if none is known. */
  public long step() {
    return Math.max(0, step);
  }

  /** Returns how many pictures fit into a distance beside the one at its end; 0 if in doubt. */
  public int missingIn(long distance) {
    return isSteady() ? Math.max(0, steps(distance) - 1) : 0;
  }

  boolean isSteady() {
    int sound = Integer.bitCount(regular);
    return sound >= MIN_REGULAR && sound >= 2 * Integer.bitCount(multiples);
  }

  /** Returns the distance as a whole number of steps, or 0 if it is none. */
  private int steps(long distance) {
    if (step <= 0 || distance <= 0 || distance / step > Short.MAX_VALUE) {
      return 0;
    }
    long steps = (distance + step / 2) / step;
    return Math.abs(distance - steps * step) <= step * TOLERANCE ? (int) steps : 0;
  }
}
