package io.mend264.codec.internal.output;

import io.mend264.codec.VideoFormat;
import io.mend264.core.ChromaFormat;
import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;

/** Gives any picture as the 8-bit 4:2:0 YCbCr that {@code DecodedPicture.frame} promises. */
final class EightBitFrames {
  private static final double RED_SHARE = 0.299;
  private static final double BLUE_SHARE = 0.114;

  private EightBitFrames() {}

  static Frame of(SampleFrame samples, VideoFormat format) {
    boolean rgb = format.matrixCoefficients() == 0 && samples.chroma() == ChromaFormat.YUV444;
    return (rgb ? fromRgb(samples) : samples).toFrame();
  }

  /** Applies the matrix of BT.601, which keeps the samples' range. */
  private static SampleFrame fromRgb(SampleFrame gbr) {
    SampleFrame out = SampleFrame.allocate(gbr.width(), gbr.height(), ChromaFormat.YUV444, 8, 8);
    double greenScale = 1.0 / (1 << (gbr.luma().bitDepth() - 8));
    double otherScale = 1.0 / (1 << (gbr.cb().bitDepth() - 8));
    for (int y = 0; y < gbr.height(); y++) {
      for (int x = 0; x < gbr.width(); x++) {
        double green = greenScale * gbr.luma().get(x, y);
        double blue = otherScale * gbr.cb().get(x, y);
        double red = otherScale * gbr.cr().get(x, y);
        double luma = green + RED_SHARE * (red - green) + BLUE_SHARE * (blue - green);
        out.luma().set(x, y, toSample(luma));
        out.cb().set(x, y, toSample(128 + (blue - luma) / (2 - 2 * BLUE_SHARE)));
        out.cr().set(x, y, toSample(128 + (red - luma) / (2 - 2 * RED_SHARE)));
      }
    }
    return out;
  }

  private static int toSample(double value) {
    return Math.max(0, Math.min(255, (int) (value + 0.5)));
  }
}
