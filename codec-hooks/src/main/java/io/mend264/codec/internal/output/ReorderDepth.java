package io.mend264.codec.internal.output;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.Sps;

/**
 * Decides how many pictures must wait before the earliest of them can be shown.
 *
 * <p>A stream that does not say may use its level's whole buffer. Waiting that long is always
 * right, but delays live video, which hardly ever reorders. An eager decoder therefore stops
 * waiting once reordering looks unlikely, until the stream proves it wrong.
 */
final class ReorderDepth {
  /** How many pictures must arrive in display order before a stream is taken not to reorder. */
  private static final int TRIAL_PICTURES = 8;

  /** The distance between the counts of two frames with none between them. */
  private static final int FRAME_DISTANCE = 2;

  private final boolean eager;
  private long lastTime;
  private boolean leavesRoom;
  private int inOrder;
  private boolean reorders;

  ReorderDepth(boolean eager) {
    this.eager = eager;
  }

  /** Notes a picture in decoding order, and whether an earlier one is shown after it. */
  void observe(OutputPicture picture, boolean overtakes) {
    reorders |= overtakes || picture.type() == PictureType.B;
    leavesRoom |= inOrder > 0 && picture.time() - lastTime > FRAME_DISTANCE;
    lastTime = picture.time();
    inOrder = Math.min(inOrder + 1, TRIAL_PICTURES);
  }

  int frames(Sps sps) {
    if (sps.poc.type == 2) {
      return 0;
    }
    if (sps.vui.reorderFrames() >= 0) {
      return sps.vui.reorderFrames();
    }
    boolean plain = sps.profileIdc == Sps.BASELINE || sps.maxNumRefFrames < 2;
    boolean unlikely = (plain && !leavesRoom) || inOrder == TRIAL_PICTURES;
    return eager && unlikely && !reorders ? 0 : sps.bufferFrames();
  }
}
