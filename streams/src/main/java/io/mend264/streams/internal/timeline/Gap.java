package io.mend264.streams.internal.timeline;

/**
 * A step forward of the timestamps that the later pictures confirm, and whether time really passed
 * in it.
 *
 * @param lengthUs how much longer the step is than the pictures account for
 * @param periodUs how long a picture usually lasts
 * @param interrupted whether the transport lost data there
 * @param atIdr whether the video begins anew after it
 * @param audio what the audio did meanwhile
 */
record Gap(double lengthUs, double periodUs, boolean interrupted, boolean atIdr, Audio audio) {
  /** What the audio says about a gap in the video. */
  enum Audio {
    /** It fills the gap. */
    PLAYS_THROUGH,
    /** It goes on beside the later pictures as if no time had passed. */
    IGNORES_IT,
    /** It has the same gap, or there is none. */
    SAYS_NOTHING
  }

  /** A gap up to this length is always believed. */
  static final long SHORT_US = 10_000_000;

  private static final long SEGMENTS_US = 60_000_000;
  private static final long LONG_US = 30 * 60_000_000L;

  /** In a time-lapse, a gap of so many pictures is as believable as a short one. */
  private static final int SHORT_PICTURES = 50;

  /** Returns whether the gap is a pause or an outage, and not a leap of the clock. */
  boolean isReal(ClockKind clock) {
    if (lengthUs <= Math.max(SHORT_US, SHORT_PICTURES * periodUs)) {
      return true;
    }
    if (audio != Audio.SAYS_NOTHING) {
      return audio == Audio.PLAYS_THROUGH;
    }
    return switch (clock) {
      case DURATIONS -> true;
      case FILE -> lengthUs <= LONG_US;
      // Segments that were joined, and senders that restarted, begin with an IDR picture.
      case SENDER -> atIdr ? interrupted && lengthUs <= SEGMENTS_US : lengthUs <= LONG_US;
    };
  }
}
