package io.mend264.streams.internal.encode;

import io.mend264.codec.VideoFormat;

/**
 * How pictures are to be shown.
 *
 * @param rateNumerator with the denominator, pictures per second; 0 if unknown
 * @param rateDenominator see the numerator
 * @param aspectWidth with the height, the shape of a sample; 0 if unknown
 * @param aspectHeight see the width
 * @param fullRange whether samples use 0 to 255 and not the video range
 * @param matrix as {@link VideoFormat#matrixCoefficients}
 */
public record DisplayInfo(
    int rateNumerator,
    int rateDenominator,
    int aspectWidth,
    int aspectHeight,
    boolean fullRange,
    int matrix) {
  static final int UNSPECIFIED = 2;

  /** Says nothing. */
  public static final DisplayInfo UNKNOWN = new DisplayInfo(0, 0, 0, 0, false, UNSPECIFIED);

  private static final int ASSUMED_RATE = 25;

  /** Returns what a decoded sequence says. */
  public static DisplayInfo of(VideoFormat format) {
    return new DisplayInfo(
        format.frameRateNumerator(),
        format.frameRateDenominator(),
        format.sampleAspectWidth(),
        format.sampleAspectHeight(),
        format.isFullRange(),
        format.matrixCoefficients());
  }

  boolean hasRate() {
    return rateNumerator > 0 && rateDenominator > 0;
  }

  boolean hasAspect() {
    return aspectWidth > 0 && aspectHeight > 0;
  }

  double picturesPerSecond() {
    return hasRate() ? (double) rateNumerator / rateDenominator : ASSUMED_RATE;
  }
}
