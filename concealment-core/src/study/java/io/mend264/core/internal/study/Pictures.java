package io.mend264.core.internal.study;

import io.mend264.core.Plane;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;

/** Grey planes from image files. */
final class Pictures {
  /** The loss patterns need five macroblocks each way. */
  private static final int LEAST_SIDE = 80;

  private Pictures() {}

  /** Reads each file, cropped to whole macroblocks. */
  static List<Plane> read(List<String> files) throws IOException {
    List<Plane> planes = new ArrayList<>();
    for (String name : files) {
      BufferedImage image = new File(name).isFile() ? ImageIO.read(new File(name)) : null;
      if (image == null || Math.min(image.getWidth(), image.getHeight()) < LEAST_SIDE) {
        throw new IOException(name + " is not an image of at least 80x80 pixels");
      }
      planes.add(grey(image));
    }
    return planes;
  }

  static Plane grey(BufferedImage image) {
    int width = image.getWidth() / 16 * 16;
    int height = image.getHeight() / 16 * 16;
    BufferedImage grey = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY);
    Graphics2D graphics = grey.createGraphics();
    graphics.drawImage(image, 0, 0, null);
    graphics.dispose();
    return view(grey);
  }

  /** Returns the samples of a grey image, shared with it. */
  static Plane view(BufferedImage grey) {
    byte[] data = ((DataBufferByte) grey.getRaster().getDataBuffer()).getData();
    return Plane.wrap(data, 0, grey.getWidth(), grey.getWidth(), grey.getHeight());
  }
}
