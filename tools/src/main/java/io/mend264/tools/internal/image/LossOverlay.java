package io.mend264.tools.internal.image;

import io.mend264.codec.DamageReport;
import io.mend264.codec.LossCause;
import io.mend264.codec.VideoFormat;
import io.mend264.core.LossMap;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;

/** Tints and outlines a picture's lost macroblocks, in a colour for each cause. */
public final class LossOverlay {
  /** Says which colour stands for which cause. */
  public static final String LEGEND =
      "red: missing slice, orange: truncated or missing partition, yellow: corrupt, purple: missing"
          + " picture or field, blue: missing reference, green: simulated";

  private static final int MACROBLOCK = 16;

  private LossOverlay() {}

  /** Draws on a picture's {@link BufferedImage#TYPE_INT_RGB} image. */
  public static void draw(BufferedImage image, DamageReport damage, VideoFormat format) {
    damage.causes().forEach((cause, map) -> draw(image, map, format, colour(cause)));
  }

  private static int colour(LossCause cause) {
    return switch (cause) {
      case MISSING_SLICE -> 0xff2020;
      case TRUNCATED_SLICE, MISSING_PARTITION -> 0xff8c00;
      case CORRUPT_SLICE -> 0xffee00;
      case MISSING_PICTURE, MISSING_FIELD -> 0xc030ff;
      case MISSING_REFERENCE -> 0x2080ff;
      case SIMULATED -> 0x10e060;
    };
  }

  private static void draw(BufferedImage image, LossMap map, VideoFormat format, int colour) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    for (int y = 0; y < image.getHeight(); y++) {
      int gridY = y + format.cropTop();
      for (int x = 0; x < image.getWidth(); x++) {
        int gridX = x + format.cropLeft();
        if (isLost(map, gridX, gridY)) {
          boolean inside =
              isLost(map, gridX - 1, gridY)
                  && isLost(map, gridX + 1, gridY)
                  && isLost(map, gridX, gridY - 1)
                  && isLost(map, gridX, gridY + 1);
          int index = y * image.getWidth() + x;
          pixels[index] = inside ? tint(pixels[index], colour) : colour;
        }
      }
    }
  }

  private static boolean isLost(LossMap map, int x, int y) {
    return x >= 0
        && y >= 0
        && x < map.columns() * MACROBLOCK
        && y < map.rows() * MACROBLOCK
        && map.isLost(x / MACROBLOCK, y / MACROBLOCK);
  }

  /** Mixes in three eighths of the colour, in all three channels at once. */
  private static int tint(int pixel, int colour) {
    return (pixel >> 3 & 0x1f1f1f) * 5 + (colour >> 3 & 0x1f1f1f) * 3;
  }
}
