package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Samples;
import org.jspecify.annotations.Nullable;

/**
 * A frame in the reference store. Each of its fields is marked on its own; sets of fields are bits,
 * 1 for the top field and 2 for the bottom field.
 */
final class Reference {
  static final int BOTH = 3;

  /** Its samples, or null for a frame that a permitted gap only stands for. */
  final @Nullable FrameBuffer buffer;

  final int frameNum;

  /** The order count of each field that has been added. */
  final int[] pocs = new int[2];

  int shortTerm;
  int longTerm;

  /** LongTermFrameIdx, if any field is a long-term reference. */
  int longTermIndex;

  Reference(@Nullable FrameBuffer buffer, int frameNum) {
    this.buffer = buffer;
    this.frameNum = frameNum;
  }

  /** Returns the set of one field, or of both for {@link Samples#FRAME}. */
  static int fieldsOf(int parity) {
    return parity == Samples.FRAME ? BOTH : 1 << parity;
  }

  /** Returns FrameNumWrap (8.2.4.1) as the picture with the given {@code frame_num} sees it. */
  int wrappedFrameNum(int currentFrameNum, int maxFrameNum) {
    return frameNum > currentFrameNum ? frameNum - maxFrameNum : frameNum;
  }

  /** Returns the order count of a set of fields, which is the least of theirs. */
  int poc(int fields) {
    return fields == BOTH ? Math.min(pocs[0], pocs[1]) : pocs[fields - 1];
  }
}
