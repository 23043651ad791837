package io.mend264.tools.internal.image;

import io.mend264.tools.internal.common.Messages;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * The bridge to ImageIO. Grey samples go through the raster, never through {@code getRGB}, which
 * takes them for linear light and would brighten them.
 */
public final class AwtImages {
  private static final float JPEG_QUALITY = 0.95f;

  private AwtImages() {}

  /** Returns a copy of an image's samples. A palette is expanded, to grey if it has no colour. */
  public static StillImage toStill(BufferedImage source) throws IOException {
    ColorModel model = source.getColorModel();
    int space = model.getColorSpace().getType();
    if (model instanceof ComponentColorModel
        && (space == ColorSpace.TYPE_GRAY || space == ColorSpace.TYPE_RGB)
        && !model.isAlphaPremultiplied()) {
      return fromRaster(source.getRaster(), model);
    }
    if (space == ColorSpace.TYPE_CMYK && model.getPixelSize() == 32) {
      return fromInks(source.getRaster());
    }
    boolean grey = model instanceof IndexColorModel palette && isGrey(palette);
    int colours = grey ? 1 : 3;
    int width = source.getWidth();
    StillImage image =
        StillImage.allocate(width, source.getHeight(), colours + (model.hasAlpha() ? 1 : 0), 1);
    int[] row = new int[width];
    for (int y = 0; y < image.height(); y++) {
      source.getRGB(0, y, width, 1, row, 0, width);
      for (int x = 0; x < width; x++) {
        for (int channel = 0; channel < image.channels(); channel++) {
          image.set(y * width + x, channel, row[x] >> (channel == colours ? 24 : 16 - 8 * channel));
        }
      }
    }
    return image;
  }

  static StillImage read(byte[] file, String name) throws IOException {
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new IOException("its format is unknown");
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in, true, true);
        StillImage.requireSize(reader.getWidth(0), reader.getHeight(0), 1);
        reader.addIIOReadWarningListener(
            (source, warning) -> {
              if (warning.startsWith("Truncated") || warning.startsWith("Corrupt")) {
                Messages.warn(name + " is damaged (" + warning + "); check the result");
              }
            });
        return ExifOrientation.apply(file, toStill(reader.read(0)));
      } catch (RuntimeException e) {
        // ImageIO's readers report some malformed files with whatever they happen to throw.
        throw new IOException("it is corrupt or of a kind that Java cannot read", e);
      } finally {
        reader.dispose();
      }
    }
  }

  /** Only TIFF keeps alpha and 16 bits. */
  static void write(StillImage image, String format, OutputStream target) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    if (format.equals("jpeg")) {
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionQuality(JPEG_QUALITY);
    }
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(target)) {
      writer.setOutput(out);
      BufferedImage samples = toBuffered(image, format.equals("tiff"));
      writer.write(null, new IIOImage(samples, null, null), settings);
    } finally {
      writer.dispose();
    }
  }

  private static StillImage fromRaster(Raster raster, ColorModel model) throws IOException {
    int bits = model.getComponentSize(0);
    int type = raster.getTransferType();
    if (type != DataBuffer.TYPE_BYTE && type != DataBuffer.TYPE_USHORT) {
      throw new IOException("its samples are signed, 32-bit or floating point");
    }
    int width = raster.getWidth();
    int channels = model.getNumComponents();
    StillImage image = StillImage.allocate(width, raster.getHeight(), channels, bits > 8 ? 2 : 1);
    long max = (1L << bits) - 1;
    int[] row = new int[width];
    for (int y = 0; y < image.height(); y++) {
      for (int channel = 0; channel < channels; channel++) {
        raster.getSamples(0, y, width, 1, channel, row);
        for (int x = 0; x < width; x++) {
          image.set(y * width + x, channel, (int) (Math.min(row[x], max) * image.maxValue() / max));
        }
      }
    }
    return image;
  }

  /** Java's own conversion of CMYK has the same gamma as its conversion of grey. */
  private static StillImage fromInks(Raster raster) throws IOException {
    StillImage image = StillImage.allocate(raster.getWidth(), raster.getHeight(), 3, 1);
    int[] inks = new int[4];
    for (int pixel = 0; pixel < image.width() * image.height(); pixel++) {
      raster.getPixel(pixel % image.width(), pixel / image.width(), inks);
      for (int channel = 0; channel < 3; channel++) {
        image.set(pixel, channel, ((255 - inks[channel]) * (255 - inks[3]) + 127) / 255);
      }
    }
    return image;
  }

  private static BufferedImage toBuffered(StillImage image, boolean complete) {
    boolean alpha = complete && image.hasAlpha();
    boolean deep = complete && image.sampleBytes() == 2;
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(
                image.colourChannels() == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            alpha,
            false,
            alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            deep ? DataBuffer.TYPE_USHORT : DataBuffer.TYPE_BYTE);
    WritableRaster raster = model.createCompatibleWritableRaster(image.width(), image.height());
    for (int y = 0; y < image.height(); y++) {
      for (int x = 0; x < image.width(); x++) {
        int pixel = y * image.width() + x;
        for (int band = 0; band < raster.getNumBands(); band++) {
          raster.setSample(x, y, band, deep ? image.get(pixel, band) : image.get8(pixel, band));
        }
      }
    }
    return new BufferedImage(model, raster, false, null);
  }

  private static boolean isGrey(IndexColorModel palette) {
    return IntStream.range(0, palette.getMapSize())
        .allMatch(
            i ->
                palette.getRed(i) == palette.getGreen(i)
                    && palette.getRed(i) == palette.getBlue(i));
  }
}
