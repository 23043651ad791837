package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.FrameBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A frame in the reference store.
 *
 * @param buffer its samples, or null for a frame that a permitted gap only stands for
 * @param longTermIndex LongTermFrameIdx, or -1 for a short-term reference
 */
record Reference(@Nullable FrameBuffer buffer, int frameNum, int poc, int longTermIndex) {
  boolean isLongTerm() {
    return longTermIndex >= 0;
  }

  /** Returns PicNum (8.2.4.1) as the picture with the given {@code frame_num} sees it. */
  int picNum(int currentFrameNum, int maxFrameNum) {
    return frameNum > currentFrameNum ? frameNum - maxFrameNum : frameNum;
  }

  Reference asLongTerm(int index) {
    return new Reference(buffer, frameNum, poc, index);
  }
}
