package io.mend264.tools.internal.common;

import io.mend264.codec.VideoFormat;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.encode.DisplayInfo;
import io.mend264.streams.track.DisplayData;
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

  /** Returns what a stream says. As in players, the container overrules the sequence. */
  public static VideoInfo of(VideoFormat format, UnitSource source) throws IOException {
    VideoInfo info = of(format, source.display());
    return source
        .frameRate()
        .map(rate -> info.withRate(rate.numerator(), rate.denominator()))
        .orElse(info);
  }

  /** Returns the same with the sequence's own rate. */
  public static VideoInfo of(VideoFormat format, DisplayData display) {
    boolean shaped = display.pixelWidth() > 0;
    return new VideoInfo(
            DEFAULT.rateNumerator,
            DEFAULT.rateDenominator,
            shaped ? display.pixelWidth() : format.sampleAspectWidth(),
            shaped ? display.pixelHeight() : format.sampleAspectHeight(),
            display.range() == DisplayData.Range.UNSTATED
                ? format.isFullRange()
                : display.range() == DisplayData.Range.FULL,
            display.matrix() == DisplayData.UNSPECIFIED
                ? format.matrixCoefficients()
                : display.matrix())
        .withRate(format.frameRateNumerator(), format.frameRateDenominator());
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
