package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.picture.FrameBuffer;

/** Makes a frame of a field that has no partner, by repeating each of its lines. */
public final class UnpairedField {
  private UnpairedField() {}

  /** Fills a field, whose other field is finished. */
  public static void complete(FrameBuffer absent) {
    FrameBuffer present = absent.other();
    for (int plane = 0; plane < 3; plane++) {
      present.samples.view.planes().get(plane).copyTo(absent.samples.view.planes().get(plane));
    }
    if (present.isTainted()) {
      absent.addTaint(present);
    }
  }
}
