package io.mend264.tools.internal.decode;

import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.Resampler;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.VideoInfo;
import org.jspecify.annotations.Nullable;

/**
 * Gives every frame the size of the first, for formats that have one size. A frame of another size
 * is scaled to fit, keeping its shape between black bars.
 */
final class FixedSize {
  private final int black;
  private @Nullable Size size;
  private @Nullable SampleFrame canvas;

  FixedSize(boolean fullRange) {
    this.black = fullRange ? 0 : 16;
  }

  /** Returns the frame itself, or a scaled one that is valid until the next call. */
  Frame fit(Frame frame) {
    SampleFrame samples = SampleFrame.of(frame);
    SampleFrame fitted = fit(samples);
    return fitted.luma().equals(samples.luma()) ? frame : fitted.toFrame();
  }

  /** The same for YCbCr frames that all have one chroma format and depth. */
  SampleFrame fit(SampleFrame frame) {
    Size own = new Size(frame.width(), frame.height());
    if (size == null) {
      size = own;
    }
    if (size.equals(own)) {
      return frame;
    }
    if (canvas == null) {
      Messages.warn(
          ("the size changes from " + size + " to " + own + ", so pictures are scaled")
              + " to the first size; .yuv and .png keep each picture's own");
      canvas = PixelFormat.of(frame, VideoInfo.BT601).allocate(size);
    }
    double zoom =
        Math.min((double) size.width() / frame.width(), (double) size.height() / frame.height());
    int left = margin(size.width(), frame.width() * zoom);
    int top = margin(size.height(), frame.height() * zoom);
    SampleFrame target = canvas.crop(left, top, size.width() - 2 * left, size.height() - 2 * top);
    for (int plane = 0; plane < 3; plane++) {
      SamplePlane whole = canvas.planes().get(plane);
      whole.fill((plane == 0 ? black : 128) << (whole.bitDepth() - 8));
      Resampler.scale(frame.planes().get(plane), target.planes().get(plane));
    }
    return canvas;
  }

  /** Even, so that chroma has the same margin; and under half, so that a picture remains. */
  private static int margin(int whole, double used) {
    return Math.max(0, whole - (int) Math.max(1, Math.round(used))) / 4 * 2;
  }
}
