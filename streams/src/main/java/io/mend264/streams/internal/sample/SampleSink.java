package io.mend264.streams.internal.sample;

import io.mend264.codec.NalUnit;
import io.mend264.streams.track.MediaTrack;
import io.mend264.streams.track.TrackCodec;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes what a demuxer finds, and holds the samples until they are asked for. */
public final class SampleSink implements Consumer<NalUnit> {
  /**
   * More than a slice for each macroblock of the largest picture. Only garbage yields so many
   * samples from one piece of input.
   */
  private static final int MAX_SAMPLES = 1 << 18;

  private final InputFacts facts = new InputFacts();
  private final Queue<MediaSample> samples = new ArrayDeque<>();
  private @Nullable MediaTrack video;

  /** Returns where tracks, display data and notes go. */
  public InputFacts facts() {
    return facts;
  }

  /** Declares the H.264 track that is decoded. */
  public void declareVideo(MediaTrack track) {
    video = track;
    facts.declare(track);
  }

  /** Returns the H.264 track that is decoded; if none was declared, it is track 0. */
  public MediaTrack video() {
    MediaTrack track = video;
    if (track == null) {
      track = MediaTrack.of(0, MediaTrack.Kind.VIDEO, TrackCodec.H264);
      declareVideo(track);
    }
    return track;
  }

  /** Adds a unit of the decoded track of which no more is known than it says itself. */
  @Override
  public void accept(NalUnit unit) {
    add(MediaSample.of(video(), unit));
  }

  /** Adds a sample, whose track must have been declared. */
  public void add(MediaSample sample) {
    if (samples.size() < MAX_SAMPLES) {
      samples.add(sample);
    } else {
      facts.skipped(sample.size(), "they are far too many tiny units to be video");
    }
  }

  /** Removes and returns the oldest sample, or null if there is none. */
  public @Nullable MediaSample poll() {
    return samples.poll();
  }

  /** Drops the samples that are held, but for parameter sets from a track's description. */
  public void keepConfiguration() {
    samples.removeIf(sample -> !sample.is(MediaSample.CONFIGURATION));
  }

  /** Drops all samples that are held. */
  public void clear() {
    samples.clear();
  }
}
