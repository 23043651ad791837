package io.mend264.streams.internal.encode;

import io.mend264.core.ChromaFormat;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;

/** Fills whole macroblocks by repeating a picture's borders, which costs the fewest bits. */
final class Padding {
  private Padding() {}

  /** Copies a plane to a place within a larger one, scaled to that one's depth. */
  static void copy(SamplePlane from, SamplePlane to, int left, int top) {
    int right = left + from.width();
    int bottom = top + from.height();
    from.copyTo(to.crop(left, top, from.width(), from.height()));
    for (int y = top; y < bottom; y++) {
      if (left > 0) {
        to.crop(0, y, left, 1).fill(to.get(left, y));
      }
      if (right < to.width()) {
        to.crop(right, y, to.width() - right, 1).fill(to.get(right - 1, y));
      }
    }
    for (int y = 0; y < to.height(); y++) {
      if (y < top || y >= bottom) {
        to.crop(0, y < top ? top : bottom - 1, to.width(), 1).copyTo(to.crop(0, y, to.width(), 1));
      }
    }
  }

  /** Does the same for luma, and for chroma if both have it; the place is in luma samples. */
  static void copy(SampleFrame from, SampleFrame to, int left, int top) {
    copy(from.luma(), to.luma(), left, top);
    ChromaFormat chroma = to.chroma();
    if (chroma != ChromaFormat.MONOCHROME && from.chroma() == chroma) {
      copy(from.cb(), to.cb(), left >> chroma.shiftX(), top >> chroma.shiftY());
      copy(from.cr(), to.cr(), left >> chroma.shiftX(), top >> chroma.shiftY());
    }
  }
}
