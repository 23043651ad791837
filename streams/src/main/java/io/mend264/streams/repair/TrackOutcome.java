package io.mend264.streams.repair;

import io.mend264.streams.track.MediaTrack;
import java.util.List;

/**
 * What became of a track other than the repaired video.
 *
 * @param track the track, as the input first described it
 * @param copied false if the output's container cannot hold it
 * @param samples how many samples were read
 * @param gaps where audio was lost, in order; the output has a gap or silence there
 */
public record TrackOutcome(MediaTrack track, boolean copied, long samples, List<Gap> gaps) {
  /**
   * A stretch without audio.
   *
   * @param startUs its beginning, counted from the recording's first picture
   * @param durationUs its length
   */
  public record Gap(long startUs, long durationUs) {}

  /** Creates an outcome with a copy of the gaps. */
  public TrackOutcome {
    gaps = List.copyOf(gaps);
  }

  /** Returns the length of all gaps together. */
  public long lostUs() {
    return gaps.stream().mapToLong(Gap::durationUs).sum();
  }
}
