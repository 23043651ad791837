package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.VideoFormat;
import io.mend264.core.Frame;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;

/**
 * Converts pictures to RGB images. This is the only class of the library that needs AWT. Its
 * methods may be called from any thread.
 */
public final class PictureImages {
  private static final int FRACTION_BITS = 16;
  private static final int STANDARD_DEFINITION_ROWS = 576;
  private static final int STANDARD_DEFINITION_COLUMNS = 1024;

  private PictureImages() {}

  /**
   * Returns a new {@link BufferedImage#TYPE_INT_RGB} image, converted with the stream's matrix and
   * range. It has one pixel for each luma sample, whatever the aspect ratio.
   */
  public static BufferedImage toBufferedImage(DecodedPicture picture) {
    VideoFormat format = picture.format();
    return toBufferedImage(picture.frame(), format.matrixCoefficients(), format.isFullRange());
  }

  /**
   * Returns a new {@link BufferedImage#TYPE_INT_RGB} image of a frame.
   *
   * @param frame the samples
   * @param matrixCoefficients as {@link VideoFormat#matrixCoefficients}; where that names no
   *     matrix, BT.601 is used up to 1024x576 and BT.709 above, as players do
   * @param fullRange whether samples use 0 to 255 and not the video range
   */
  public static BufferedImage toBufferedImage(
      Frame frame, int matrixCoefficients, boolean fullRange) {
    Matrix matrix = matrix(matrixCoefficients, fullRange, frame);
    int width = frame.width();
    BufferedImage image = new BufferedImage(width, frame.height(), BufferedImage.TYPE_INT_RGB);
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    byte[] luma = frame.luma().data();
    byte[] cb = frame.cb().data();
    byte[] cr = frame.cr().data();
    for (int y = 0; y < frame.height(); y++) {
      int lumaRow = frame.luma().offset() + y * frame.luma().stride();
      int cbRow = frame.cb().offset() + (y >> 1) * frame.cb().stride();
      int crRow = frame.cr().offset() + (y >> 1) * frame.cr().stride();
      for (int x = 0; x < width; x++) {
        pixels[y * width + x] =
            matrix.rgb(
                luma[lumaRow + x] & 0xff,
                (cb[cbRow + (x >> 1)] & 0xff) - 128,
                (cr[crRow + (x >> 1)] & 0xff) - 128);
      }
    }
    return image;
  }

  /** Chooses the weights of red and blue in luma, from table E-5. */
  private static Matrix matrix(int coefficients, boolean fullRange, Frame frame) {
    return switch (coefficients) {
      case 1 -> Matrix.of(0.2126, 0.0722, fullRange);
      case 4 -> Matrix.of(0.30, 0.11, fullRange);
      case 5, 6 -> Matrix.of(0.299, 0.114, fullRange);
      case 7 -> Matrix.of(0.212, 0.087, fullRange);
      case 9, 10 -> Matrix.of(0.2627, 0.0593, fullRange);
      default -> {
        boolean small =
            frame.width() <= STANDARD_DEFINITION_COLUMNS
                && frame.height() <= STANDARD_DEFINITION_ROWS;
        yield matrix(small ? 6 : 1, fullRange, frame);
      }
    };
  }

  /** The inverse matrix in fixed point, with the range's scaling folded in. */
  private record Matrix(int black, int gain, int redCr, int greenCb, int greenCr, int blueCb) {
    static Matrix of(double kr, double kb, boolean fullRange) {
      double kg = 1 - kr - kb;
      double chromaGain = fullRange ? 2 : 2 * 255.0 / 224;
      return new Matrix(
          fullRange ? 0 : 16,
          fixed(fullRange ? 1 : 255.0 / 219),
          fixed(chromaGain * (1 - kr)),
          fixed(chromaGain * (1 - kb) * kb / kg),
          fixed(chromaGain * (1 - kr) * kr / kg),
          fixed(chromaGain * (1 - kb)));
    }

    int rgb(int luma, int cb, int cr) {
      int grey = (luma - black) * gain + (1 << (FRACTION_BITS - 1));
      return (clip(grey + redCr * cr) << 16)
          | (clip(grey - greenCb * cb - greenCr * cr) << 8)
          | clip(grey + blueCb * cb);
    }

    private static int fixed(double value) {
      return (int) Math.round(value * (1 << FRACTION_BITS));
    }

    private static int clip(int fixed) {
      return Math.max(0, Math.min(255, fixed >> FRACTION_BITS));
    }
  }
}
