package io.mend264.streams;

/**
 * Pictures per second, as a fraction.
 *
 * @param numerator the pictures shown in {@code denominator} seconds
 * @param denominator the seconds that {@code numerator} pictures take
 */
public record FrameRate(int numerator, int denominator) {
  /** Checks that both terms are positive. */
  public FrameRate {
    if (numerator <= 0 || denominator <= 0) {
      throw new IllegalArgumentException("a frame rate cannot be " + numerator + "/" + denominator);
    }
  }
}
