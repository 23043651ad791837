package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import io.mend264.core.Frame;
import io.mend264.core.Workers;
import io.mend264.streams.internal.mux.Container;
import io.mend264.streams.internal.mux.Muxer;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.track.DisplayData;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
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
  private static final double SECOND_US = 1e6;

  private final Muxer muxer;
  private final EncoderSettings settings;
  private final Workers workers;
  private @Nullable Encoder encoder;
  private int width;
  private int height;

  /** The last picture's time, unrounded so that rounding does not add up. */
  private double clockUs = Double.NaN;

  /** How much later than their timestamps pictures are shown, since those ran backwards. */
  private double shiftUs;

  private double intervalUs;

  /**
   * Creates the file. Its bytes do not depend on the number of workers.
   *
   * @param stream what the stream itself is to say
   * @param container what the file's header is to say; the stream repeats its primaries and
   *     transfer
   */
  public Mp4Writer(Path file, DisplayInfo stream, DisplayData container, Workers workers)
      throws IOException {
    this.workers = workers;
    int keyPeriod = (int) Math.round(KEY_PICTURE_SECONDS * stream.picturesPerSecond());
    settings =
        EncoderSettings.defaults()
            .withEffort(EncoderSettings.Effort.TRANSPARENT)
            .withIdrPeriod(Math.max(12, Math.min(250, keyPeriod)))
            .withDisplay(stream)
            .withColour(container.primaries() & 0xff, container.transfer() & 0xff);
    intervalUs = SECOND_US / stream.picturesPerSecond();
    MediaTrack video =
        MediaTrack.of(1, MediaTrack.Kind.VIDEO, TrackCodec.H264).withTimescale(timescale(stream));
    muxer = Muxer.create(Container.MP4, file, video, container, -1);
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
   * Adds a picture, without keeping the frame. One whose timestamp is {@link NalUnit#NO_TIMESTAMP},
   * or is no later than the one before, follows at the usual interval.
   */
  public void write(Frame frame, long timestampUs) throws IOException {
    if (encoder == null || frame.width() != width || frame.height() != height) {
      width = frame.width();
      height = frame.height();
      Encoder fresh = new Encoder(settings, width, height);
      encoder = encoder == null ? fresh : fresh.following(encoder);
    }
    List<NalUnit> units = encoder.encode(frame, workers);
    boolean key = units.get(0).type() == UnitShapes.SPS;
    int sets = key ? 2 : 0;
    muxer.declare(units.subList(0, sets));
    advanceTo(timestampUs);
    muxer.writePicture(
        units.subList(sets, units.size()), Math.round(clockUs), Math.round(intervalUs), key);
  }

  private void advanceTo(long timestampUs) {
    boolean stamped = timestampUs != NalUnit.NO_TIMESTAMP;
    double stepUs = stamped ? timestampUs + shiftUs - clockUs : 0;
    if (Double.isNaN(clockUs)) {
      clockUs = stamped ? timestampUs : 0;
    } else if (stepUs > 0) {
      clockUs += stepUs;
      // Without a stated rate, the last picture lasts as long as the one before it.
      intervalUs = !settings.display().hasRate() && stepUs <= SECOND_US ? stepUs : intervalUs;
    } else {
      clockUs += intervalUs;
      shiftUs = stamped ? clockUs - timestampUs : shiftUs;
    }
  }

  /** Returns, once the file is closed, a sentence on each thing that it could not keep. */
  public List<String> warnings() {
    return muxer.warnings();
  }

  @Override
  public void close() throws IOException {
    muxer.close();
  }
}
