package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.syntax.PocSyntax;
import io.mend264.codec.internal.syntax.SliceHeader;

/** Derives picture order counts (8.2.1). */
public final class PocCounter {
  /** For type 0, the previous reference picture's TopFieldOrderCnt. */
  private int previousTop;

  private int previousFrameNum;
  private int frameNumOffset;

  /** Returns the count nearest to {@code anchor} that a header of type 0 can mean. */
  public static int nearest(SliceHeader header, int anchor) {
    int max = 1 << header.parameters.sps.poc.log2MaxLsb;
    int ahead = (header.pocLsb - anchor) & (max - 1);
    return anchor + (ahead > max / 2 ? ahead - max : ahead);
  }

  /** Restarts the counts, as an IDR picture does. */
  public void reset() {
    previousTop = 0;
    previousFrameNum = 0;
    frameNumOffset = 0;
  }

  /** Moves the anchor of type 0 by what missing reference pictures are expected to have added. */
  public void advance(int distance) {
    previousTop += distance;
  }

  /** Returns the count that {@link #next} would, changing nothing. */
  public int peek(SliceHeader header, int frameNum) {
    return top(header, frameNum) + Math.min(0, bottomOffset(header));
  }

  /** Returns the count of the next picture, and makes it the previous one. */
  public int next(SliceHeader header, int frameNum) {
    if (header.idr) {
      reset();
    }
    int top = top(header, frameNum);
    int poc = peek(header, frameNum);
    frameNumOffset = offset(header, frameNum);
    previousFrameNum = frameNum;
    if (header.marking.resets()) {
      reset();
      previousTop = top - poc;
    } else if (header.reference) {
      previousTop = top;
    }
    return poc;
  }

  private int offset(SliceHeader header, int frameNum) {
    return frameNumOffset + (previousFrameNum > frameNum ? header.parameters.sps.maxFrameNum() : 0);
  }

  private static int bottomOffset(SliceHeader header) {
    return header.deltaPocBottom + header.parameters.sps.poc.offsetForTopToBottomField;
  }

  private int top(SliceHeader header, int frameNum) {
    PocSyntax syntax = header.parameters.sps.poc;
    if (syntax.type == 0) {
      return nearest(header, previousTop);
    }
    int frames = offset(header, frameNum) + frameNum;
    if (syntax.type == 2) {
      return 2 * frames - (header.reference ? 0 : 1);
    }
    int references = Math.max(0, frames - (header.reference ? 0 : 1));
    int[] cycle = syntax.offsetForRefFrame;
    int expected = header.reference ? 0 : syntax.offsetForNonRefPic;
    for (int i = 0; i < cycle.length; i++) {
      expected += cycle[i] * (references / cycle.length + (i < references % cycle.length ? 1 : 0));
    }
    return expected + header.deltaPoc;
  }
}
