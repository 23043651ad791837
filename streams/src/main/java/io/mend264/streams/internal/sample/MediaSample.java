package io.mend264.streams.internal.sample;

import io.mend264.codec.NalUnit;
import io.mend264.streams.track.MediaTrack;
import org.jspecify.annotations.Nullable;

/**
 * A piece of one track. The H.264 track that is decoded comes as one NAL unit a sample, each with
 * the times of its picture, since only a decoder can tell which slices of a damaged stream make a
 * picture. Every other track, further video included, comes as the container frames it. Immutable.
 *
 * <p>Times are microseconds on a clock that all tracks share, rounded to the nearest, so that
 * rounding back to a {@link MediaTrack#timescale} of up to 1 MHz is exact.
 */
public final class MediaSample {
  /** A time that is not known. */
  public static final long NO_TIME = NalUnit.NO_TIMESTAMP;

  /** The position of a sample at which reading cannot restart. */
  public static final long NO_POSITION = -1;

  /** The container says that decoding can begin here, or the unit is an IDR slice. */
  public static final int KEY = 1;

  /** Data of this track was lost just before. A unit carries this mark itself too. */
  public static final int AFTER_LOSS = 2;

  /** The transport says that the clock starts anew with this sample. */
  public static final int DISCONTINUITY = 4;

  /** The unit is a parameter set from the track's description or a donor, not from a picture. */
  public static final int CONFIGURATION = 8;

  /** The sample is PCM or the like with a hole of zeros in it. Damaged coded audio is dropped. */
  public static final int DAMAGED = 16;

  /**
   * The timeline worked the times out, for want of a stamp. A unit carries this mark itself too.
   */
  public static final int ESTIMATED = 1 << 8;

  /** The time at which the sample arrived confirms its timestamp, however long the pause before. */
  public static final int ON_TIME = 1 << 9;

  private static final byte[] EMPTY = {};

  private MediaTrack track;
  private @Nullable NalUnit unit;
  private byte[] data = EMPTY;
  private long decodeUs = NO_TIME;
  private long presentationUs = NO_TIME;
  private long durationUs;
  private long position = NO_POSITION;
  private int flags;

  private MediaSample(MediaTrack track) {
    this.track = track;
  }

  /** Returns a sample of the decoded track, with the unit's timestamp and marks. */
  public static MediaSample of(MediaTrack track, NalUnit unit) {
    MediaSample sample = new MediaSample(track);
    sample.unit = unit;
    sample.presentationUs = unit.timestampUs();
    sample.flags = (unit.isAfterLoss() ? AFTER_LOSS : 0) | (unit.type() == 5 ? KEY : 0);
    return sample;
  }

  /** Returns a key sample of another track, which takes over {@code data}. */
  public static MediaSample of(MediaTrack track, byte[] data, long timeUs, long durationUs) {
    MediaSample sample = new MediaSample(track);
    sample.data = data;
    sample.decodeUs = timeUs;
    sample.presentationUs = timeUs;
    sample.durationUs = durationUs;
    sample.flags = KEY;
    return sample;
  }

  private MediaSample copy() {
    MediaSample copy = new MediaSample(track);
    copy.unit = unit;
    copy.data = data;
    copy.decodeUs = decodeUs;
    copy.presentationUs = presentationUs;
    copy.durationUs = durationUs;
    copy.position = position;
    copy.flags = flags;
    return copy;
  }

  /** Returns this sample with other times; its unit's timestamp follows. */
  public MediaSample withTimes(long newDecodeUs, long newPresentationUs) {
    MediaSample copy = copy();
    copy.decodeUs = newDecodeUs;
    copy.presentationUs = newPresentationUs;
    if (unit != null && unit.timestampUs() != newPresentationUs) {
      copy.unit = unit.withTimestampUs(newPresentationUs);
    }
    return copy;
  }

  /** Returns this sample with what its container says besides the presentation time. */
  public MediaSample stamped(long newDecodeUs, long newDurationUs, long newPosition) {
    MediaSample copy = copy();
    copy.decodeUs = newDecodeUs;
    copy.durationUs = newDurationUs;
    copy.position = newPosition;
    return copy;
  }

  /** Returns this sample with another duration. */
  public MediaSample withDurationUs(long newDurationUs) {
    MediaSample copy = copy();
    copy.durationUs = newDurationUs;
    return copy;
  }

  /** Returns this sample with another {@link #position}. */
  public MediaSample withPosition(long newPosition) {
    MediaSample copy = copy();
    copy.position = newPosition;
    return copy;
  }

  /** Returns this sample with more flags set. */
  public MediaSample with(int more) {
    if (more == 0) {
      return this;
    }
    MediaSample copy = copy();
    copy.flags |= more;
    if (unit != null && (more & AFTER_LOSS) != 0) {
      copy.unit = unit.markAfterLoss();
    }
    if (copy.unit != null && (more & ESTIMATED) != 0) {
      copy.unit = copy.unit.markTimestampEstimated();
    }
    return copy;
  }

  /** Returns this sample with flags cleared. The marks on its unit stay. */
  public MediaSample without(int fewer) {
    MediaSample copy = copy();
    copy.flags &= ~fewer;
    return copy;
  }

  /** Returns the track, as it is coded at this sample. */
  public MediaTrack track() {
    return track;
  }

  /** Returns the unit if this sample is of the decoded track, and otherwise null. */
  public @Nullable NalUnit unit() {
    return unit;
  }

  /** Returns the bytes of a sample that is no unit. They are not copied and must not be changed. */
  public byte[] data() {
    return data;
  }

  /** Returns the number of bytes of the unit or data. */
  public int size() {
    return unit != null ? unit.size() : data.length;
  }

  /** Returns the decoding time, or {@link #NO_TIME}. */
  public long decodeUs() {
    return decodeUs;
  }

  /** Returns the presentation time, or {@link #NO_TIME}. */
  public long presentationUs() {
    return presentationUs;
  }

  /** Returns how long the audio lasts, or the step to the next decoding time; 0 if not known. */
  public long durationUs() {
    return durationUs;
  }

  /**
   * Returns what to give {@link SampleSource#restartAt} to read this unit's picture again, or
   * {@link #NO_POSITION}. It is an offset in the input that no other picture has.
   */
  public long position() {
    return position;
  }

  /** Returns whether any of the given flags is set. */
  public boolean is(int flag) {
    return (flags & flag) != 0;
  }
}
