package io.mend264.streams.internal.image;

import io.mend264.core.ChromaFormat;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;

/** Converts samples of any depth and chroma format to 8-bit RGB, with a matrix of table E-5. */
public final class RgbConverter {
  private static final int FRACTION_BITS = 20;
  private static final int STANDARD_DEFINITION_ROWS = 576;
  private static final int STANDARD_DEFINITION_COLUMNS = 1024;
  private static final int GBR = 0;
  private static final int YCGCO = 8;

  private final SampleFrame frame;
  private final Weights red;
  private final Weights green;
  private final Weights blue;

  /** One output channel as a sum over the three planes, in fixed point. */
  private record Weights(int first, int second, int third, int bias) {
    int apply(int a, int b, int c) {
      int value = (a * first + b * second + c * third + bias) >> FRACTION_BITS;
      return Math.max(0, Math.min(255, value));
    }
  }

  /** What a plane's samples mean: the value of zero, and the span of its whole signal. */
  private record Scale(int zero, int span) {
    static Scale ofLuma(SamplePlane plane, boolean fullRange) {
      int extra = plane.bitDepth() - 8;
      return fullRange ? new Scale(0, plane.maxValue()) : new Scale(16 << extra, 219 << extra);
    }

    static Scale ofChroma(SamplePlane plane, boolean fullRange, int videoSpan) {
      int extra = plane.bitDepth() - 8;
      return new Scale(128 << extra, fullRange ? plane.maxValue() : videoSpan << extra);
    }

    int fixed(double weight) {
      return (int) Math.round(weight * 255 * (1 << FRACTION_BITS) / span);
    }
  }

  /**
   * Prepares the conversion of a frame. Where {@code matrix} names none, BT.601 is used up to
   * 1024x576 and BT.709 above, as players do.
   */
  public RgbConverter(SampleFrame frame, int matrix, boolean fullRange) {
    this.frame = frame;
    boolean gbr = matrix == GBR && frame.chroma() == ChromaFormat.YUV444;
    Scale luma = Scale.ofLuma(frame.luma(), fullRange);
    Scale chroma =
        gbr
            ? Scale.ofLuma(frame.cb(), fullRange)
            : Scale.ofChroma(frame.cb(), fullRange, matrix == YCGCO ? 219 : 224);
    double[][] rows =
        gbr ? new double[][] {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}} : inverse(matrix, frame);
    red = weights(rows[0], luma, chroma);
    green = weights(rows[1], luma, chroma);
    blue = weights(rows[2], luma, chroma);
  }

  private static double[][] inverse(int matrix, SampleFrame frame) {
    return switch (matrix) {
      case 1 -> inverse(0.2126, 0.0722);
      case 4 -> inverse(0.30, 0.11);
      case 5, 6 -> inverse(0.299, 0.114);
      case 7 -> inverse(0.212, 0.087);
      case YCGCO -> new double[][] {{1, -1, 1}, {1, 1, 0}, {1, -1, -1}};
      case 9, 10 -> inverse(0.2627, 0.0593);
      default -> {
        boolean small =
            frame.width() <= STANDARD_DEFINITION_COLUMNS
                && frame.height() <= STANDARD_DEFINITION_ROWS;
        yield inverse(small ? 6 : 1, frame);
      }
    };
  }

  private static double[][] inverse(double kr, double kb) {
    double kg = 1 - kr - kb;
    return new double[][] {
      {1, 0, 2 * (1 - kr)},
      {1, -2 * (1 - kb) * kb / kg, -2 * (1 - kr) * kr / kg},
      {1, 2 * (1 - kb), 0}
    };
  }

  private static Weights weights(double[] row, Scale luma, Scale chroma) {
    int first = luma.fixed(row[0]);
    int second = chroma.fixed(row[1]);
    int third = chroma.fixed(row[2]);
    int bias = (1 << (FRACTION_BITS - 1)) - first * luma.zero - (second + third) * chroma.zero;
    return new Weights(first, second, third, bias);
  }

  /**
   * Writes every pixel as {@code 0xRRGGBB}, row after row.
   *
   * @param woven whether the rows of 4:2:0 chroma alternate between two fields
   */
  public void convert(boolean woven, int[] pixels) {
    int width = frame.width();
    int shiftX = frame.chroma().shiftX();
    int[] luma = new int[width];
    int[] cb = new int[width];
    int[] cr = new int[width];
    for (int y = 0; y < frame.height(); y++) {
      int chromaY = y >> frame.chroma().shiftY();
      if (woven && frame.chroma().shiftY() == 1) {
        chromaY = Math.min(frame.cb().height() - 1, (chromaY & ~1) | (y & 1));
      }
      SampleRows.read(frame.luma(), y, luma);
      SampleRows.read(frame.cb(), chromaY, cb);
      SampleRows.read(frame.cr(), chromaY, cr);
      for (int x = 0; x < width; x++) {
        int a = luma[x];
        int b = cb[x >> shiftX];
        int c = cr[x >> shiftX];
        pixels[y * width + x] =
            red.apply(a, b, c) << 16 | green.apply(a, b, c) << 8 | blue.apply(a, b, c);
      }
    }
  }
}
