package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.syntax.PocSyntax;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;

/**
 * The state from which picture order counts are derived (8.2.1).
 *
 * @param anchor for type 0, the count that the last reference picture's header coded
 * @param previousFrameNum for the other types, the number of the last picture
 * @param frameNumOffset and its FrameNumOffset
 */
record OrderCounts(int anchor, int previousFrameNum, int frameNumOffset) {
  static final OrderCounts START = new OrderCounts(0, 0, 0);

  /** The counts of a frame's fields. A field has its own in both places. */
  record Pair(int top, int bottom) {
    int poc() {
      return Math.min(top, bottom);
    }
  }

  /** Returns the PicOrderCnt nearest to a count that a header of type 0 can mean. */
  static int nearest(SliceHeader header, int count) {
    return nearestCoded(header, count) + Math.min(0, header.deltaPocBottom);
  }

  private static int nearestCoded(SliceHeader header, int count) {
    int range = 1 << header.parameters.sps.poc.log2MaxLsb;
    int ahead = (header.pocLsb - count) & (range - 1);
    return count + (ahead > range / 2 ? ahead - range : ahead);
  }

  /** Returns the counts of the next picture. */
  Pair of(SliceHeader header, int frameNum) {
    PocSyntax syntax = header.parameters.sps.poc;
    int frames = offset(header.parameters.sps, frameNum) + frameNum;
    int top =
        switch (syntax.type) {
          case 0 -> nearestCoded(header, anchor);
          case 1 -> expected(syntax, frames, header.reference) + header.deltaPoc;
          default -> 2 * frames - (header.reference ? 0 : 1);
        };
    int bottom = top + syntax.offsetForTopToBottomField + header.deltaPocBottom;
    return new Pair(
        header.bottomField ? bottom : top, header.fieldPic && !header.bottomField ? top : bottom);
  }

  private static int expected(PocSyntax syntax, int frames, boolean reference) {
    int references = Math.max(0, frames - (reference ? 0 : 1));
    int[] cycle = syntax.offsetForRefFrame;
    int expected = reference ? 0 : syntax.offsetForNonRefPic;
    for (int i = 0; i < cycle.length; i++) {
      expected += cycle[i] * (references / cycle.length + (i < references % cycle.length ? 1 : 0));
    }
    return expected;
  }

  private int offset(Sps sps, int frameNum) {
    return frameNumOffset + (previousFrameNum > frameNum ? sps.maxFrameNum() : 0);
  }

  /** Returns the state after a received picture, which may have reset the counts by its marking. */
  OrderCounts after(SliceHeader header, int frameNum, Pair own) {
    if (header.marking.resets()) {
      return new OrderCounts(own.top - own.poc(), 0, 0);
    }
    return new OrderCounts(
        header.reference ? own.top : anchor, frameNum, offset(header.parameters.sps, frameNum));
  }

  /** Returns the state after missing reference frames, the next count being near {@code count}. */
  OrderCounts skipping(int frames, int count, Sps sps) {
    int position = frameNumOffset + previousFrameNum + frames;
    return new OrderCounts(
        count, position & (sps.maxFrameNum() - 1), position & -sps.maxFrameNum());
  }
}
