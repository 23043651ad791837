package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.codec.internal.syntax.Vui;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.PictureRate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** How long a picture usually lasts. */
final class PictureDuration {
  /** The rate that players assume where nothing states one. */
  private static final double DEFAULT_US = 40_000;

  /** The timing information of an SPS is often nonsense; this range is believed. */
  private static final double SHORTEST_STATED_US = 1000;

  private static final double LONGEST_STATED_US = 2_000_000;

  private final InputFacts facts;

  PictureDuration(InputFacts facts) {
    this.facts = facts;
  }

  /** Returns the period that the container, a donor or the SPS states, in that order. */
  double statedUs(TimelinePicture picture) {
    PictureRate rate = facts.statedRate();
    if (rate != null) {
      return rate.periodUs();
    }
    Vui vui = picture.header == null ? Vui.ABSENT : picture.header.parameters.sps.vui;
    double periodUs = 1e6 * vui.rateDenominator() / vui.rateNumerator();
    return periodUs >= SHORTEST_STATED_US && periodUs <= LONGEST_STATED_US ? periodUs : DEFAULT_US;
  }

  /**
   * Returns the usual time per slot among some pictures, or NaN if they have too few stamps.
   * Outliers such as pauses do not count, and the mean of the rest undoes rounding.
   */
  static double measuredUs(List<TimelinePicture> pictures) {
    List<TimelinePicture> shown = new ArrayList<>(pictures);
    shown.removeIf(picture -> picture.stampUs == NO_TIME);
    shown.sort(Comparator.comparingDouble(picture -> picture.slot));
    double[] periods = new double[shown.size()];
    int count = 0;
    for (int i = 1, from = 0; i < shown.size(); i++) {
      long elapsedUs = shown.get(i).stampUs - shown.get(from).stampUs;
      double slots = shown.get(i).slot - shown.get(from).slot;
      if (elapsedUs > 0 && slots > 0) {
        periods[count++] = elapsedUs / slots;
      }
      from = elapsedUs == 0 ? from : i;
    }
    if (count == 0) {
      return Double.NaN;
    }
    Arrays.sort(periods, 0, count);
    double median = periods[(count - 1) / 2];
    double sum = 0;
    int usual = 0;
    for (int i = 0; i < count; i++) {
      if (Math.abs(periods[i] - median) < median / 4) {
        sum += periods[i];
        usual++;
      }
    }
    return sum / usual;
  }
}
