package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.MediaTrack;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one track beside the video. Its stamps stand as long as they run on; where they jump, the
 * track takes whichever of the video's offsets brings it back beside the pictures.
 */
final class TrackClock {
  /** Stamps that are off by less are jitter, and are kept. */
  private static final long JITTER_US = 100_000;

  /** How far a multiplex may carry a sample from the pictures of its time. */
  private static final long SKEW_US = 3_000_000;

  /**
   * The pictures between which a sample lies in the input.
   *
   * @param fromUs the time of the one before
   * @param toUs the time of the one after, or the same if that is not known
   * @param offsets what was added to the video's stamps lately, the present one last
   */
  record Surroundings(long fromUs, long toUs, List<Long> offsets) {
    long distanceUs(long timeUs) {
      return Math.max(
          0, Math.max(Math.min(fromUs, toUs) - timeUs, timeUs - Math.max(fromUs, toUs)));
    }
  }

  private final InputFacts facts;
  private final ClockKind kind;
  private long offsetUs;

  /** The offset before the track had to find one of its own, which a stray stamp returns to. */
  private long sharedOffsetUs;

  private long endUs = NO_TIME;

  /** Whether the track came from another clock and has not yet passed the end of the former. */
  private boolean joining;

  TrackClock(InputFacts facts, ClockKind kind) {
    this.facts = facts;
    this.kind = kind;
  }

  /** Returns the sample with its time on the timeline, or null if there is no room for it. */
  @Nullable MediaSample retime(MediaSample sample, @Nullable Surroundings video) {
    long stampUs = sample.decodeUs() != NO_TIME ? sample.decodeUs() : sample.presentationUs();
    boolean audio = sample.track().kind() == MediaTrack.Kind.AUDIO;
    if (stampUs == NO_TIME) {
      long timeUs = audio && endUs != NO_TIME ? endUs : video == null ? 0 : video.fromUs;
      endUs = timeUs + sample.durationUs();
      return sample.withTimes(timeUs, timeUs);
    }
    if (video != null && audio && endUs != NO_TIME) {
      follow(stampUs, video);
    } else if (video != null) {
      begin(stampUs, video, audio);
    }
    long timeUs = stampUs + offsetUs;
    if (joining && timeUs + sample.durationUs() / 2 < endUs) {
      facts.note(
          InputNote.Kind.SKIPPED,
          1,
          InputNote.Measure.AUDIO_FRAMES,
          "the audio overlapped itself where the clock changed");
      return null;
    }
    joining = false;
    endUs = timeUs + sample.durationUs();
    long presentationUs = sample.presentationUs() == NO_TIME ? stampUs : sample.presentationUs();
    return timeUs == sample.decodeUs() && presentationUs == sample.presentationUs()
        ? sample
        : sample.withTimes(timeUs, presentationUs + offsetUs);
  }

  /** Places a track's first sample, or any sample of a track that is not continuous. */
  private void begin(long stampUs, Surroundings video, boolean audio) {
    for (long candidate : video.offsets) {
      if (video.distanceUs(stampUs + candidate) <= video.distanceUs(stampUs + offsetUs)) {
        offsetUs = candidate;
      }
    }
    sharedOffsetUs = offsetUs;
    if (audio
        && kind == ClockKind.SENDER
        && video.distanceUs(stampUs + offsetUs) > 6 * Gap.SHORT_US) {
      moveTo(video.fromUs - stampUs);
    }
  }

  private void follow(long stampUs, Surroundings video) {
    boolean shared = offsetUs == sharedOffsetUs;
    long errorUs = stampUs + offsetUs - endUs;
    if (shared && Math.abs(errorUs) <= JITTER_US) {
      return;
    }
    long best = sharedOffsetUs;
    for (long candidate : video.offsets) {
      if (miss(stampUs + candidate, video) < miss(stampUs + best, video)) {
        best = candidate;
      }
    }
    long timeUs = stampUs + best;
    boolean beside = miss(timeUs, video) != Long.MAX_VALUE;
    boolean continues = Math.abs(timeUs - endUs) <= JITTER_US;
    boolean waits = shared && best == offsetUs && errorUs > 0 && kind == ClockKind.DURATIONS;
    if (beside || continues || waits) {
      joining |= best != offsetUs || timeUs < endUs - JITTER_US;
      offsetUs = best;
      sharedOffsetUs = best;
    } else if (Math.abs(errorUs) > JITTER_US) {
      moveTo(
          (video.distanceUs(endUs) > SKEW_US && endUs < video.fromUs ? video.fromUs : endUs)
              - stampUs);
    }
  }

  /** Returns how far a time is from the track's end, if it is a possible one at all. */
  private long miss(long timeUs, Surroundings video) {
    boolean possible = video.distanceUs(timeUs) <= SKEW_US && timeUs > endUs - SKEW_US / 4;
    return possible ? Math.abs(timeUs - endUs) : Long.MAX_VALUE;
  }

  private void moveTo(long ownOffsetUs) {
    offsetUs = ownOffsetUs;
    facts.note(
        InputNote.Kind.RETIMED,
        1,
        InputNote.Measure.PLACES,
        "the timestamps of the audio were far from those of the video");
  }
}
