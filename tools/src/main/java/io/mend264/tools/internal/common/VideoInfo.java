package io.mend264.tools.internal.common;

import io.mend264.codec.VideoFormat;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.encode.DisplayInfo;
import java.io.IOException;

/**
 * How a video's frames are to be shown.
 *
 * @param rateNumerator with the denominator, pictures per second; 25 where a source does not say
 * @param rateDenominator see the numerator
 * @param aspectWidth with the height, the shape of a pixel; both 0 if unknown
 * @param aspectHeight see the width
 * @param fullRange whether samples use 0 to 255 and not the video range
 * @param matrix as {@link VideoFormat#matrixCoefficients}
 */
public record VideoInfo(
    int rateNumerator,
    int rateDenominator,
    int aspectWidth,
    int aspectHeight,
    boolean fullRange,
    int matrix) {
  /** What is assumed of a source that says nothing. */
  public static final VideoInfo DEFAULT = new VideoInfo(25, 1, 0, 0, false, 2);

  /** The matrix of images. */
  public static final int BT601 = 6;

  /** Returns what a stream says. As in players, the container's rate overrules the sequence's. */
  public static VideoInfo of(VideoFormat format, UnitSource source) throws IOException {
    VideoInfo info =
        new VideoInfo(
                DEFAULT.rateNumerator,
                DEFAULT.rateDenominator,
                format.sampleAspectWidth(),
                format.sampleAspectHeight(),
                format.isFullRange(),
                format.matrixCoefficients())
            .withRate(format.frameRateNumerator(), format.frameRateDenominator());
    return source
        .frameRate()
        .map(rate -> info.withRate(rate.numerator(), rate.denominator()))
        .orElse(info);
  }

  /** Returns this with another rate, or unchanged if the rate is not positive. */
  public VideoInfo withRate(int numerator, int denominator) {
    return numerator > 0 && denominator > 0
        ? new VideoInfo(numerator, denominator, aspectWidth, aspectHeight, fullRange, matrix)
        : this;
  }

  /** Returns the same for the encoder. */
  public DisplayInfo toDisplay() {
    return new DisplayInfo(
        rateNumerator, rateDenominator, aspectWidth, aspectHeight, fullRange, matrix);
  }

  /** Returns the pictures per second. */
  public double rate() {
    return (double) rateNumerator / rateDenominator;
  }
}
