package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.sample.MediaSample;

/**
 * What a container says about the picture that begins in one of its packets. Each packet has a
 * stamp of its own, so stamps are compared by identity.
 */
public final class Stamp {
  /** The stamp of a picture of which nothing is known. */
  public static final Stamp NONE = at(MediaSample.NO_TIME);

  final long decodeUs;
  final long presentationUs;
  final long durationUs;
  final long position;
  final int flags;

  /** Creates a stamp with the values that {@link MediaSample} describes. */
  public Stamp(long decodeUs, long presentationUs, long durationUs, long position, int flags) {
    this.decodeUs = decodeUs;
    this.presentationUs = presentationUs;
    this.durationUs = durationUs;
    this.position = position;
    this.flags = flags;
  }

  /** Returns a stamp that has only a presentation time. */
  public static Stamp at(long presentationUs) {
    return new Stamp(MediaSample.NO_TIME, presentationUs, 0, MediaSample.NO_POSITION, 0);
  }
}
