package io.mend264.streams.internal.mux;

/** Converts between microseconds and a clock's ticks, to the nearest, without overflow. */
final class Ticks {
  static final long SECOND_US = 1_000_000;

  private Ticks() {}

  static long of(long timeUs, long perSecond) {
    return scale(timeUs, perSecond, SECOND_US);
  }

  static long toUs(long ticks, long perSecond) {
    return scale(ticks, SECOND_US, perSecond);
  }

  static long scale(long value, long numerator, long denominator) {
    return Math.floorDiv(value, denominator) * numerator
        + (Math.floorMod(value, denominator) * numerator + denominator / 2) / denominator;
  }
}
