package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.judge.PictureFacts.Start;

/**
 * The run of pictures since the order counts last started again.
 *
 * @param run how many runs came before it
 * @param references how many reference frames it has so far
 * @param previousLength how many the run before it had
 * @param timeOffset what turns its order counts into times
 * @param latestTime the time of the frame that is shown last of all so far
 */
record Gop(int run, int references, int previousLength, long timeOffset, long latestTime) {
  static final Gop BEFORE_START = new Gop(0, 0, 0, 0, -OrderGrid.USUAL_STEP);

  /** Returns the run with a further picture, which may reset the counts by its marking. */
  Gop with(PictureFacts picture, boolean resets) {
    long offset = picture.time() - (resets ? 0 : picture.poc());
    if (picture.start() == Start.SECOND_FIELD) {
      return new Gop(run, references, previousLength, offset, latestTime);
    }
    int own = picture.reference() ? 1 : 0;
    long latest = Math.max(latestTime, picture.time());
    return picture.restarts()
        ? new Gop(run + 1, own, references, offset, latest)
        : new Gop(run, references + own, previousLength, offset, latest);
  }

  /** Returns whether an IDR picture is due, going by the distance between the last two. */
  boolean isIdrDue() {
    return references == previousLength;
  }
}
