package io.mend264.streams;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.FieldOrder;
import io.mend264.codec.VideoFormat;
import io.mend264.core.Frame;
import io.mend264.core.SampleFrame;
import io.mend264.streams.internal.image.Deinterlacer;
import io.mend264.streams.internal.image.RgbConverter;
import io.mend264.streams.track.DisplayData;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;

/**
 * Converts pictures to RGB images. This is the only class of the library that needs AWT. Its
 * methods may be called from any thread.
 */
public final class PictureImages {
  private PictureImages() {}

  /**
   * Returns a new {@link BufferedImage#TYPE_INT_RGB} image, converted with the stream's matrix and
   * range, and deinterlaced if the picture is interlaced. It has one pixel for each luma sample,
   * whatever the aspect ratio.
   */
  public static BufferedImage toBufferedImage(DecodedPicture picture) {
    return toBufferedImage(picture, DisplayData.NONE, true);
  }

  /**
   * Returns a new {@link BufferedImage#TYPE_INT_RGB} image, turned upright.
   *
   * @param picture a picture of any format
   * @param display what {@link UnitSource#display} says; its matrix and range overrule the stream's
   * @param deinterlace whether an interlaced picture is to show the moment of its first field, and
   *     not both fields woven together
   */
  public static BufferedImage toBufferedImage(
      DecodedPicture picture, DisplayData display, boolean deinterlace) {
    VideoFormat format = picture.format();
    SampleFrame samples = picture.samples();
    boolean interlaced = picture.fieldOrder() != FieldOrder.PROGRESSIVE;
    if (interlaced && deinterlace) {
      samples = Deinterlacer.apply(samples, picture.fieldOrder() == FieldOrder.TOP_FIRST ? 0 : 1);
    }
    int matrix =
        display.matrix() == DisplayData.UNSPECIFIED
            ? format.matrixCoefficients()
            : display.matrix();
    boolean fullRange =
        display.range() == DisplayData.Range.UNSTATED
            ? format.isFullRange()
            : display.range() == DisplayData.Range.FULL;
    return upright(convert(samples, matrix, fullRange, interlaced && !deinterlace), display);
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
    // The frame of an RGB picture was made with BT.601.
    int matrix = matrixCoefficients == 0 ? 6 : matrixCoefficients;
    return convert(SampleFrame.of(frame), matrix, fullRange, false);
  }

  /**
   * Returns an image mirrored and turned as {@code display} says, or the image itself if it needs
   * neither. It serves a caller that first draws on the picture as it was coded.
   */
  public static BufferedImage upright(BufferedImage image, DisplayData display) {
    int turns = display.rotationDegrees() / 90;
    if (turns == 0 && !display.isMirrored()) {
      return image;
    }
    int width = image.getWidth();
    int height = image.getHeight();
    BufferedImage turned =
        turns % 2 == 0
            ? new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB)
            : new BufferedImage(height, width, BufferedImage.TYPE_INT_RGB);
    int[] pixels = pixelsOf(turned);
    int[] row = new int[width];
    for (int y = 0; y < height; y++) {
      if (image.getType() == BufferedImage.TYPE_INT_RGB) {
        image.getRaster().getDataElements(0, y, width, 1, row);
      } else {
        image.getRGB(0, y, width, 1, row, 0, width);
      }
      for (int x = 0; x < width; x++) {
        int index =
            switch (turns) {
              case 0 -> y * width + x;
              case 1 -> x * height + height - 1 - y;
              case 2 -> (height - y) * width - 1 - x;
              default -> (width - 1 - x) * height + y;
            };
        pixels[index] = row[display.isMirrored() ? width - 1 - x : x];
      }
    }
    return turned;
  }

  private static BufferedImage convert(
      SampleFrame samples, int matrix, boolean fullRange, boolean woven) {
    BufferedImage image =
        new BufferedImage(samples.width(), samples.height(), BufferedImage.TYPE_INT_RGB);
    new RgbConverter(samples, matrix, fullRange).convert(woven, pixelsOf(image));
    return image;
  }

  private static int[] pixelsOf(BufferedImage image) {
    return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
  }
}
