package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.core.Workers;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes pictures as a video-only MP4 file in Constrained Baseline, every plane of every picture at
 * 45 dB or more. A change of size starts a new sample description. The file's index is written by
 * {@link #close}, which is worth calling after a failure too: the pictures so far then play.
 */
public final class Mp4Writer implements Closeable {
  private static final int DEFAULT_TIMESCALE = 90_000;
  private static final int MIN_TIMESCALE = 24_000;
  private static final int MAX_TIMESCALE = 240_000;
  private static final double KEY_PICTURE_SECONDS = 2;

  private final Mp4Track track;
  private final EncoderSettings settings;
  private final Workers workers;
  private final int timescale;
  private @Nullable Encoder encoder;
  private int width;
  private int height;

  /** A picture's duration is known only when the next one comes. */
  private List<NalUnit> held = List.of();

  private long heldTimestampUs = NalUnit.NO_TIMESTAMP;

  /** The held picture's time in ticks, unrounded so that rounding does not add up. */
  private double clock;

  private double interval;
  private long writtenTicks;

  /** Creates the file, and encodes on the calling thread. */
  public Mp4Writer(Path file, DisplayInfo display) throws IOException {
    this(file, display, Workers.serial());
  }

  /** Creates the file. Its bytes do not depend on the number of workers. */
  public Mp4Writer(Path file, DisplayInfo display, Workers workers) throws IOException {
    this.workers = workers;
    int keyPeriod = (int) Math.round(KEY_PICTURE_SECONDS * display.picturesPerSecond());
    settings =
        EncoderSettings.defaults()
            .withEffort(EncoderSettings.Effort.TRANSPARENT)
            .withIdrPeriod(Math.max(12, Math.min(250, keyPeriod)))
            .withDisplay(display);
    timescale = timescale(display);
    interval = timescale / display.picturesPerSecond();
    track = new Mp4Track(file, timescale, display);
  }

  /** A multiple of the rate's numerator gives a constant rate whole durations. */
  private static int timescale(DisplayInfo display) {
    int numerator = display.rateNumerator();
    if (!display.hasRate() || numerator > MAX_TIMESCALE || DEFAULT_TIMESCALE % numerator == 0) {
      return DEFAULT_TIMESCALE;
    }
    return numerator * ((MIN_TIMESCALE + numerator - 1) / numerator);
  }

  /**
   * Adds a picture, without keeping the frame. The first is shown at time 0. One whose timestamp is
   * {@link NalUnit#NO_TIMESTAMP}, or is no later than the one before, follows at the usual
   * interval.
   */
  public void write(Frame frame, long timestampUs) throws IOException {
    if (encoder == null || frame.width() != width || frame.height() != height) {
      width = frame.width();
      height = frame.height();
      Encoder fresh = new Encoder(settings, width, height);
      encoder = encoder == null ? fresh : fresh.following(encoder);
    }
    List<NalUnit> units = encoder.encode(frame, workers);
    boolean timed = heldTimestampUs != NalUnit.NO_TIMESTAMP && timestampUs > heldTimestampUs;
    double ticks = timed ? ((double) timestampUs - heldTimestampUs) * timescale / 1e6 : interval;
    release(ticks <= Integer.MAX_VALUE / 2.0 ? ticks : interval);
    held = units;
    if (timestampUs != NalUnit.NO_TIMESTAMP) {
      heldTimestampUs = timestampUs;
    } else if (heldTimestampUs != NalUnit.NO_TIMESTAMP) {
      heldTimestampUs += Math.round(interval * 1e6 / timescale);
    }
    // Without a stated rate, the last picture lasts as long as the one before it.
    if (timed && !settings.display().hasRate() && ticks <= timescale) {
      interval = ticks;
    }
  }

  private void release(double ticks) throws IOException {
    if (!held.isEmpty()) {
      clock += ticks;
      long duration = Math.max(1, Math.round(clock) - writtenTicks);
      List<NalUnit> units = held;
      held = List.of();
      track.add(units, writtenTicks, duration);
      writtenTicks += duration;
    }
  }

  @Override
  public void close() throws IOException {
    try (track) {
      release(interval);
    }
  }
}
