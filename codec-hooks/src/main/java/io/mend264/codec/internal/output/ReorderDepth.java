package io.mend264.codec.internal.output;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.syntax.Sps;

/**
 * Decides how many pictures must wait before the earliest of them can be shown.
 *
 * <p>A stream that does not say may use its level's whole buffer. Waiting that long is always
 * right, but delays live video, which hardly ever reorders. A live decoder therefore stops waiting
 * once reordering looks unlikely, until the stream proves it wrong.
 *
 * <p>A stream that does say may understate it. So a picture whose order count leaves room before it
 * waits a little longer, in case that room is filled.
 */
final class ReorderDepth {
  /** How many pictures must arrive in display order before a stream is taken not to reorder. */
  private static final int TRIAL_PICTURES = 8;

  /** The distance between the counts of two frames with none between them. */
  private static final int FRAME_DISTANCE = 2;

  /** By how many pictures a stream may understate its reordering. */
  private static final int MAX_UNDERSTATED = 3;

  private final boolean live;
  private long lastTime;
  private boolean leavesRoom;
  private int seen;

  /** The most pictures that any was shown before though decoded after them; 1 with B pictures. */
  private int deepest;

  /** The least distance between the counts of two pictures shown in a row; 0 until one is known. */
  private long step;

  ReorderDepth(boolean live) {
    this.live = live;
  }

  /** Notes a picture in decoding order, and how many earlier ones are shown after it. */
  void noteDecoded(OutputPicture picture, int overtaken) {
    if (picture.type() != PictureType.MISSING) {
      deepest = Math.max(deepest, Math.max(overtaken, picture.type() == PictureType.B ? 1 : 0));
    }
    leavesRoom |= seen > 0 && picture.time() - lastTime > FRAME_DISTANCE;
    lastTime = picture.time();
    seen = Math.min(seen + 1, TRIAL_PICTURES);
  }

  /** Notes the distance between two pictures that are shown one after the other. */
  void noteShown(long distance) {
    step = distance > 0 && (step == 0 || distance < step) ? distance : step;
  }

  /**
   * Returns how many pictures may go on waiting.
   *
   * @param distance how far the earliest of them is from the last one shown; 0 for a sequence's
   *     first
   */
  int frames(Sps sps, long distance) {
    int stated = sps.vui.reorderFrames();
    if (sps.poc.type == 2) {
      return 0;
    }
    if (stated < 0) {
      boolean plain = sps.profileIdc == Sps.BASELINE || sps.maxNumRefFrames < 2;
      boolean unlikely = (plain && !leavesRoom) || seen == TRIAL_PICTURES;
      return live && unlikely && deepest == 0 ? 0 : sps.bufferFrames();
    }
    boolean doubted =
        !live || deepest > stated || (seen < TRIAL_PICTURES && sps.profileIdc != Sps.BASELINE);
    boolean hasRoom = distance > (step == 0 && live ? FRAME_DISTANCE : step);
    return doubted && hasRoom
        ? Math.max(stated, Math.min(stated + MAX_UNDERSTATED, sps.bufferFrames()))
        : stated;
  }
}
