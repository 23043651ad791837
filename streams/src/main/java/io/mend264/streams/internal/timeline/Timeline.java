package io.mend264.streams.internal.timeline;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives every sample of a source a time that can be trusted. Intact timestamps pass unchanged, and
 * the samples keep their order. What was not believed is noted in the source's facts.
 *
 * <p>A file or pipe is read ahead by up to a hundred pictures as a rule, and by at most 48 MiB. A
 * live input is held up only while a timestamp is missing or in doubt.
 */
public final class Timeline implements SampleSource {
  private static final int MAX_TRACKS = 256;

  private final SampleSource source;
  private final ClockKind kind;
  private final PictureWindow window;
  private final VideoClock clock;
  private final MissingTimes estimates;
  private final Step last;
  private final Map<Integer, TrackClock> tracks = new HashMap<>();

  /** Takes over a source, and reads nothing yet. */
  public Timeline(SampleSource source) {
    this(source, List.of());
  }

  /** Takes over a source that stands in the middle of an input, after these parameter sets. */
  public Timeline(SampleSource source, List<NalUnit> parameterSets) {
    InputFacts facts = source.facts();
    this.source = source;
    kind = ClockKind.of(source.format());
    window = new PictureWindow(source, parameterSets);
    Step slots = new DisplaySlots(window, new OrderCountStep(window));
    clock = new VideoClock(window, new StampOrder(window, slots, facts), facts, kind);
    estimates = new MissingTimes(window, clock, facts);
    last = new DecodeTimes(window, estimates, facts);
  }

  /** From now on holds pictures up only while a timestamp is missing or in doubt. */
  public void hurry() {
    window.hurry();
  }

  /** Returns whether any picture so far came with a time of its own. */
  public boolean hasStamps() {
    return window.hasStamps();
  }

  @Override
  public @Nullable MediaSample next() throws IOException {
    for (PictureWindow.Held held = window.take(); held != null; held = window.take()) {
      MediaSample sample =
          held.sample.unit() != null
              ? retimeUnit(held.sample, held.picture)
              : retimeOther(held.sample, held.picture == null ? window.first() : held.picture);
      if (sample != null) {
        return sample;
      }
    }
    return null;
  }

  private MediaSample retimeUnit(MediaSample sample, @Nullable TimelinePicture picture) {
    if (picture == null) {
      return sample;
    }
    last.advanceTo(picture);
    MediaSample timed = sample.withTimes(picture.decodeUs, picture.presentationUs);
    if (sample.durationUs() > 0 && window.mayWait()) {
      TimelinePicture next = window.ahead(picture, 1);
      if (next != null) {
        last.advanceTo(next);
        timed = timed.withDurationUs(next.decodeUs - picture.decodeUs);
      }
    }
    return picture.estimated ? timed.with(MediaSample.ESTIMATED) : timed;
  }

  private @Nullable MediaSample retimeOther(MediaSample sample, @Nullable TimelinePicture before) {
    TrackClock track = tracks.get(sample.track().id());
    if (track == null) {
      track = new TrackClock(facts(), kind);
      if (tracks.size() < MAX_TRACKS) {
        tracks.put(sample.track().id(), track);
      }
    }
    return track.retime(sample, before == null ? null : surroundings(before));
  }

  private TrackClock.Surroundings surroundings(TimelinePicture before) {
    // Audio may lead its video in the multiplex, and so come from a clock that the video has not
    // reached yet.
    TimelinePicture after = before;
    for (int distance = 1; window.mayWait() && distance <= Step.MAX_REORDER; distance++) {
      TimelinePicture later = window.ahead(before, distance);
      after = later == null ? after : later;
    }
    estimates.advanceTo(after);
    List<Long> offsets = new ArrayList<>(clock.offsets());
    offsets.replaceAll(offsetUs -> offsetUs + estimates.shiftUs());
    return new TrackClock.Surroundings(before.presentationUs, after.presentationUs, offsets);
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
