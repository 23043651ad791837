package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.judge.PictureFacts.Start;

/**
 * What the judge makes of a slice that begins a picture. {@link Decode} and {@link Discard} are
 * final. Any other verdict is applied to the history, and the slice is judged again.
 */
public sealed interface Verdict {
  /** Returns the evidence. */
  Reason reason();

  /**
   * The picture is decoded.
   *
   * @param frameNum its number, counted on through early wraps and corrected if damaged
   */
  record Decode(Start start, int frameNum, Reason reason) implements Verdict {
    /** Returns whether the picture is output. */
    public boolean isShown() {
      return reason != Reason.LEADING_PICTURE;
    }
  }

  /** The slice only looks like the start of a picture. */
  record Discard(Reason reason) implements Verdict {}

  /**
   * Reference frames are missing before the picture.
   *
   * @param fromIdr whether the first of them is an IDR picture
   */
  record MissingFrames(int count, boolean fromIdr, Reason reason) implements Verdict {
    /** Returns whether timestamps measured the gap, so that they say where each frame belongs. */
    boolean isTimed() {
      return reason == Reason.CLOCK_AND_NUMBER || reason == Reason.CLOCK_SHOWS_IDR;
    }
  }

  /** The picture is a second field whose first is missing. */
  record MissingFirstField(boolean idr, Reason reason) implements Verdict {}

  /** The picture before was a first field whose second is missing. */
  record MissingSecondField(Reason reason) implements Verdict {}

  /** The picture before was a field that the encoder left without a partner. */
  record UnpairedField(Reason reason) implements Verdict {}

  /** The encoder has left out some values of {@code frame_num} on purpose (8.2.5.2). */
  record PermittedGap(int count, Reason reason) implements Verdict {}

  /** From here on {@code frame_num} wraps at this value, or for 0 where the SPS says. */
  record Wraps(int modulus, Reason reason) implements Verdict {}
}
