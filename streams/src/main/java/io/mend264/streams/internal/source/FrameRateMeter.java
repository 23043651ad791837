package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.PictureRate;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;

/**
 * Finds a stream's frame rate from its first timestamps. This serves every container alike, and
 * also those that state no rate or a wrong one.
 */
final class FrameRateMeter {
  private static final int PICTURES = 128;
  private static final double US_PER_SECOND = 1e6;

  /** Matroska rounds times to milliseconds, so a span of times may be off by this much. */
  private static final double ROUNDING_US = 1000;

  private final long[] timestampsUs = new long[PICTURES];
  private int count;
  private boolean untimed;

  void add(NalUnit unit) {
    if (count == PICTURES || !UnitShapes.isSlice(unit)) {
      return;
    }
    long timestampUs = unit.timestampUs();
    untimed = count == 0 && timestampUs == NalUnit.NO_TIMESTAMP;
    if (timestampUs != NalUnit.NO_TIMESTAMP
        && (count == 0 || timestampUs != timestampsUs[count - 1])) {
      timestampsUs[count++] = timestampUs;
    }
  }

  /** Returns whether reading on would improve the answer. */
  boolean wantsMore() {
    return count < PICTURES && !untimed;
  }

  Optional<PictureRate> rate() {
    long[] times = Arrays.copyOf(timestampsUs, count);
    Arrays.sort(times);
    long[] steps = new long[Math.max(count - 1, 0)];
    Arrays.setAll(steps, i -> times[i + 1] - times[i]);
    Arrays.sort(steps);
    long median = steps.length == 0 ? 0 : steps[(steps.length - 1) / 2];
    if (median < 100 || median > 100 * US_PER_SECOND) {
      return Optional.empty();
    }
    // Steps far from the median are lost pictures or pauses; the mean of the rest undoes rounding.
    double spanUs = 0;
    int usual = 0;
    for (long step : steps) {
      if (step > median / 2 && step < median * 3 / 2) {
        spanUs += (double) step;
        usual++;
      }
    }
    return Optional.of(nearestCustomary(usual, spanUs));
  }

  private static PictureRate nearestCustomary(int pictures, double spanUs) {
    double rate = pictures * US_PER_SECOND / spanUs;
    int whole = (int) Math.max(1, Math.round(rate));
    double wholeErrorUs = Math.abs(pictures * US_PER_SECOND / whole - spanUs);
    double ntscErrorUs = Math.abs(pictures * 1.001 * US_PER_SECOND / whole - spanUs);
    if (whole % 6 == 0 && ntscErrorUs < wholeErrorUs / 2 && ntscErrorUs <= ROUNDING_US) {
      return new PictureRate(whole * 1000, 1001);
    }
    if (wholeErrorUs <= Math.max(ROUNDING_US, spanUs / 200)) {
      return new PictureRate(whole, 1);
    }
    int thousandths = (int) Math.max(1, Math.round(rate * 1000));
    int divisor = BigInteger.valueOf(thousandths).gcd(BigInteger.valueOf(1000)).intValue();
    return new PictureRate(thousandths / divisor, 1000 / divisor);
  }
}
