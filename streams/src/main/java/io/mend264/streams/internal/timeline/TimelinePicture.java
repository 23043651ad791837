package io.mend264.streams.internal.timeline;

import static io.mend264.streams.internal.sample.MediaSample.NO_TIME;

import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.streams.internal.sample.MediaSample;
import org.jspecify.annotations.Nullable;

/** A frame or a pair of fields on its way through the timeline. Each step fills in its own part. */
final class TimelinePicture {
  /** The place in decoding order. */
  final long index;

  /** The header of the first slice, or null if it cannot be read. */
  final @Nullable SliceHeader header;

  final long givenUs;
  final long givenDecodeUs;
  final long givenDurationUs;

  /** Whether the receiver's own clock confirms the timestamp. */
  final boolean onTime;

  /** How many bytes of samples came before it. */
  long offsetBytes;

  /** How many losses the transport has reported before it. */
  long losses;

  boolean afterLoss;
  boolean afterSps;
  boolean discontinuity;

  /** The latest timestamp of audio before it. */
  long audioStampUs = NO_TIME;

  /** How long all the audio before it lasts. */
  long audioLengthUs;

  /** Counts the restarts of the order count, which means nothing across them. */
  long sequence;

  /** The picture order count. */
  long order;

  boolean hasOrder;

  /** Whether the IDR picture that began its sequence is missing. */
  boolean lacksIdr;

  /** How many values of {@code frame_num} were skipped just before it. */
  int skippedNumbers;

  /** The place in display order, with room for missing pictures; NaN until it is known. */
  double slot = Double.NaN;

  /** The timestamp that is meant for this picture, on the input's clock. */
  long stampUs;

  /** The stamp on the timeline, if it is believed. */
  long trustedUs = NO_TIME;

  /** What was added to the stamp. */
  long offsetUs;

  /** Whether its time is a guess, and so no evidence of what is missing. */
  boolean estimated;

  long presentationUs = NO_TIME;
  long decodeUs = NO_TIME;

  TimelinePicture(long index, @Nullable SliceHeader header, MediaSample first) {
    this.index = index;
    this.header = header;
    givenUs = first.presentationUs();
    givenDecodeUs = first.decodeUs();
    givenDurationUs = first.durationUs();
    onTime = first.is(MediaSample.ON_TIME);
    stampUs = givenUs;
  }

  boolean isIdr() {
    return header != null && header.idr;
  }

  boolean hasSlot() {
    return !Double.isNaN(slot);
  }

  /** Returns whether its sequence may show pictures in another order than it decodes them. */
  boolean mayReorder() {
    if (header == null) {
      return false;
    }
    Sps sps = header.parameters.sps;
    return sps.poc.type != 2 && (sps.profileIdc != Sps.BASELINE || sps.vui.reorderFrames() > 0);
  }

  /** Returns the depth of reordering that its sequence announces. */
  int statedDepth() {
    return header == null || !mayReorder()
        ? 0
        : Math.max(0, header.parameters.sps.vui.reorderFrames());
  }
}
