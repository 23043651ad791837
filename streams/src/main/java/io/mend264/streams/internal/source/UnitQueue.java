package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.streams.FrameRate;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds the units that a demuxer has found until they are asked for. */
final class UnitQueue implements Consumer<NalUnit> {
  /**
   * More than a slice for each macroblock of the largest picture. Only garbage yields so many units
   * from one piece of input, and the surplus is dropped.
   */
  private static final int MAX_UNITS = 1 << 18;

  private static final int READ_AHEAD_BYTES = 16 << 20;
  private static final int READ_AHEAD_UNITS = 1 << 14;

  private final Queue<NalUnit> units = new ArrayDeque<>();
  private final FrameRateMeter meter = new FrameRateMeter();
  private long bytes;
  private boolean sawVideo;
  private boolean ended;

  @Override
  public void accept(NalUnit unit) {
    if (units.size() == MAX_UNITS) {
      return;
    }
    units.add(unit);
    bytes += unit.size();
    meter.add(unit);
    if (!sawVideo && unit.bytes().get(0) >= 0) {
      sawVideo = UnitShapes.isSlice(unit) || unit.type() == UnitShapes.SPS;
    }
  }

  /** Returns the next unit, advancing the demuxer as far as needed, or null at the end. */
  @Nullable NalUnit next(Demuxer demuxer) throws IOException {
    while (units.isEmpty() && !ended) {
      ended = !demuxer.advance();
    }
    NalUnit unit = units.poll();
    bytes -= unit == null ? 0 : unit.size();
    return unit;
  }

  /** Advances the demuxer, within a bound, until the frame rate is known. */
  void readAhead(Demuxer demuxer) throws IOException {
    while (!ended
        && meter.wantsMore()
        && bytes < READ_AHEAD_BYTES
        && units.size() < READ_AHEAD_UNITS) {
      ended = !demuxer.advance();
    }
  }

  Optional<FrameRate> frameRate() {
    return meter.rate();
  }

  boolean sawVideo() {
    return sawVideo;
  }

  boolean hasEnded() {
    return ended;
  }
}
