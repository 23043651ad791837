package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.sample.Donor;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.PictureRate;
import io.mend264.streams.internal.sample.SampleSource;
import io.mend264.streams.internal.seek.EntryPoint;
import io.mend264.streams.internal.seek.ResumedReading;
import io.mend264.streams.internal.seek.SeekIndex;
import io.mend264.streams.internal.timeline.Timeline;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Any input, as the samples of all its tracks on one timeline. All that reads starts here. */
public final class Recording implements SampleSource {
  private static final int READ_AHEAD_BYTES = 16 << 20;
  private static final int READ_AHEAD_SAMPLES = 1 << 14;

  private final Timeline source;
  private final @Nullable Path file;
  private final Object indexing = new Object();
  private final Deque<MediaSample> ahead = new ArrayDeque<>();
  private final Queue<NalUnit> lent = new ArrayDeque<>();
  private final FrameRateMeter meter = new FrameRateMeter();
  private volatile @Nullable SeekIndex index;
  private volatile boolean closed;

  /** The reader that serves after a seek, and where it stands. */
  private @Nullable SampleSource seekReader;

  private volatile @Nullable ResumedReading resumed;
  private long aheadBytes;
  private boolean ended;
  private @Nullable UnusableStreamException refusal;

  private Recording(SampleSource source, @Nullable Path file) {
    this.file = source.sizeBytes() >= 0 ? file : null;
    this.source = new Timeline(source);
  }

  /** Takes over a reader. */
  public static Recording of(SampleSource source) {
    return new Recording(source, null);
  }

  /** Opens a file. */
  public static Recording open(Path file) throws IOException {
    return new Recording(Sources.open(file), file);
  }

  /** Opens a file, an address or an SDP file. */
  public static Recording open(String location) throws IOException {
    SampleSource source = Sources.open(location);
    return new Recording(source, source.isLive() ? null : Path.of(location));
  }

  /**
   * Borrows from an intact recording. Its parameter sets come next; the rest applies only if
   * nothing has been read yet. A failure closes this recording.
   */
  public void lend(Path donorFile) throws IOException {
    Donor donor = Donors.read(donorFile, this);
    source.facts().setDonor(donor);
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
      ResumedReading reading = resumed;
      sample = ended ? null : reading != null ? reading.next() : source.next();
    } catch (UnusableStreamException e) {
      refusal = e;
    }
    ended = sample == null;
    if (sample != null) {
      ahead.add(sample);
      aheadBytes += sample.size();
      NalUnit unit = sample.unit();
      if (unit != null && resumed == null) {
        meter.add(source.hasStamps() ? unit : unit.withTimestampUs(NalUnit.NO_TIMESTAMP));
      }
    }
  }

  /** Reads ahead in a file, within a bound, until its rate, tracks and display data are known. */
  public void prepare() throws IOException {
    while (sizeBytes() >= 0
        && resumed == null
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

  /** Has the pictures of a pipe pass as soon as they can, as those of a live input do. */
  public void hurry() {
    if (sizeBytes() < 0) {
      source.hurry();
    }
  }

  /** Returns whether this is a file, which can be read again. */
  public boolean isSeekable() {
    return file != null;
  }

  /** Returns the index of a file, reading all of it the first time. Any thread may call this. */
  public SeekIndex index() throws IOException {
    synchronized (indexing) {
      SeekIndex known = index;
      if (known == null) {
        try (SampleSource timeline = new Timeline(reopen())) {
          known = SeekIndex.of(timeline, () -> closed);
        }
        index = known;
      }
      return known;
    }
  }

  private SampleSource reopen() throws IOException {
    if (file == null) {
      throw new UnsupportedOperationException("only a file can be read again");
    }
    SampleSource reader = Sources.open(file);
    Donor donor = source.facts().donor();
    if (donor != null) {
      reader.facts().setDonor(donor);
    }
    return reader;
  }

  /**
   * Reads on from an entry point of the {@link #index}, with video from the same or a later one.
   */
  public void resume(EntryPoint from, EntryPoint video) throws IOException {
    SeekIndex known = index();
    prepare();
    SampleSource reader = seekReader != null ? seekReader : reopen();
    seekReader = reader;
    ResumedReading reading = ResumedReading.restart(reader, known, from, video);
    if (reading == null) {
      seekReader = null;
      reader.close();
      reader = reopen();
      seekReader = reader;
      reading = ResumedReading.fromStart(new Timeline(reader), known, video);
    }
    resumed = reading;
    ahead.clear();
    aheadBytes = 0;
    ended = false;
    refusal = null;
    lent.clear();
    Donor donor = source.facts().donor();
    lent.addAll(donor == null ? List.of() : donor.parameterSets());
    lent.addAll(video.parameterSets());
  }

  /** After a seek these are the facts of the whole file. */
  @Override
  public InputFacts facts() {
    SeekIndex known = index;
    return resumed != null && known != null ? known.facts() : source.facts();
  }

  @Override
  public String format() {
    return source.format();
  }

  @Override
  public long bytesRead() {
    ResumedReading reading = resumed;
    return reading != null ? reading.bytesRead() : source.bytesRead();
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
    closed = true;
    try (source) {
      if (seekReader != null) {
        seekReader.close();
      }
    }
  }
}
