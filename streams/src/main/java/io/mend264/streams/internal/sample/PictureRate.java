package io.mend264.streams.internal.sample;

/**
 * Pictures per second.
 *
 * @param numerator the pictures shown in {@code denominator} seconds; positive
 * @param denominator the seconds that {@code numerator} pictures take; positive
 */
public record PictureRate(int numerator, int denominator) {
  /** Returns how long a picture lasts. */
  public double periodUs() {
    return 1e6 * denominator / numerator;
  }
}
