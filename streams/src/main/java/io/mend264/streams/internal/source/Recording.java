package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.sample.Donor;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.PictureRate;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.internal.timeline.Timeline;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Any input, as the samples of all its tracks on one timeline. All that reads starts here. */
public final class Recording implements SampleSource {
  private static final int READ_AHEAD_BYTES = 16 << 20;
  private static final int READ_AHEAD_SAMPLES = 1 << 14;

  private final Timeline source;
  private final Deque<MediaSample> ahead = new ArrayDeque<>();
  private final Queue<NalUnit> lent = new ArrayDeque<>();
  private final FrameRateMeter meter = new FrameRateMeter();
  private long aheadBytes;
  private boolean ended;
  private @Nullable UnusableStreamException refusal;

  private Recording(SampleSource source) {
    this.source = new Timeline(source);
  }

  /** Takes over a reader. */
  public static Recording of(SampleSource source) {
    return new Recording(source);
  }

  /** Opens a file. */
  public static Recording open(Path file) throws IOException {
    return of(Sources.open(file));
  }

  /** Opens a file, an address or an SDP file. */
  public static Recording open(String location) throws IOException {
    return of(Sources.open(location));
  }

  /**
   * Borrows from an intact recording. Its parameter sets come next; the rest applies only if
   * nothing has been read yet. A failure closes this recording.
   */
  public void lend(Path donorFile) throws IOException {
    Donor donor = Donors.read(donorFile, this);
    facts().setDonor(donor);
    lent.addAll(donor.parameterSets());
  }

  @Override
  public @Nullable MediaSample next() throws IOException {
    if (ahead.isEmpty()) {
      read();
    }
    NalUnit set = lent.poll();
    if (set != null) {
      return MediaSample.of(video(), set).with(MediaSample.CONFIGURATION);
    }
    MediaSample sample = ahead.poll();
    if (sample == null && refusal != null) {
      throw refusal;
    }
    aheadBytes -= sample == null ? 0 : sample.size();
    return sample;
  }

  private MediaTrack video() {
    return facts().tracks().stream()
        .filter(track -> track.codec() == TrackCodec.H264)
        .findFirst()
        .orElse(MediaTrack.of(0, MediaTrack.Kind.VIDEO, TrackCodec.H264));
  }

  private void read() throws IOException {
    MediaSample sample = null;
    try {
      sample = ended ? null : source.next();
    } catch (UnusableStreamException e) {
      refusal = e;
    }
    ended = sample == null;
    if (sample != null) {
      ahead.add(sample);
      aheadBytes += sample.size();
      NalUnit unit = sample.unit();
      if (unit != null) {
        meter.add(source.hasStamps() ? unit : unit.withTimestampUs(NalUnit.NO_TIMESTAMP));
      }
    }
  }

  /** Reads ahead in a file, within a bound, until its rate, tracks and display data are known. */
  public void prepare() throws IOException {
    while (sizeBytes() >= 0
        && !ended
        && meter.wantsMore()
        && aheadBytes < READ_AHEAD_BYTES
        && ahead.size() < READ_AHEAD_SAMPLES) {
      read();
    }
    if (refusal != null && ahead.isEmpty()) {
      throw refusal;
    }
  }

  /** Returns the usual rate of the first pictures, or else the one that a header or donor gives. */
  public Optional<PictureRate> rate() throws IOException {
    prepare();
    return meter.rate().or(() -> Optional.ofNullable(facts().statedRate()));
  }

  @Override
  public InputFacts facts() {
    return source.facts();
  }

  @Override
  public String format() {
    return source.format();
  }

  @Override
  public long bytesRead() {
    return source.bytesRead();
  }

  @Override
  public long sizeBytes() {
    return source.sizeBytes();
  }

  @Override
  public boolean isLive() {
    return source.isLive();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
