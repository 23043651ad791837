package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.syntax.SliceHeader;

/** Derives the order counts of a stream in which nothing is missing (8.2.1). */
public final class PocCounter {
  private OrderCounts counts = OrderCounts.START;

  /** Creates a counter for the start of a stream. */
  public PocCounter() {}

  /** Returns PicOrderCnt of the next frame or field. */
  public int next(SliceHeader header, int frameNum) {
    OrderCounts before = header.idr ? OrderCounts.START : counts;
    OrderCounts.Pair pair = before.of(header, frameNum);
    counts = before.after(header, frameNum, pair);
    return pair.poc();
  }
}
