package io.mend264.tools.internal.image;

import io.mend264.core.Plane;
import java.util.ArrayList;
import java.util.List;

/**
 * Converts between an image's samples and full-size 8-bit planes: luma alone for grey, and luma, Cb
 * and Cr of full-range BT.601 for colour. The samples from {@code low} to {@code high} map to 0 to
 * 255.
 */
public final class ColourPlanes {
  private static final float RED = 0.299f;
  private static final float BLUE = 0.114f;
  private static final float GREEN = 1 - RED - BLUE;
  private static final float CB_SPAN = 2 * (1 - BLUE);
  private static final float CR_SPAN = 2 * (1 - RED);

  private ColourPlanes() {}

  /** Returns the first {@code count} planes, which is 1, or 3 for a colour image. */
  public static List<Plane> split(StillImage image, int low, int high, int count) {
    List<Plane> planes = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      planes.add(Plane.allocate(image.width(), image.height()));
    }
    float scale = 255f / (high - low);
    boolean colour = image.colourChannels() == 3;
    byte[] luma = planes.get(0).data();
    for (int pixel = 0; pixel < luma.length; pixel++) {
      float red = (image.get(pixel, 0) - low) * scale;
      float green = colour ? (image.get(pixel, 1) - low) * scale : red;
      float blue = colour ? (image.get(pixel, 2) - low) * scale : red;
      float y = RED * red + GREEN * green + BLUE * blue;
      luma[pixel] = (byte) round(y, 255);
      if (count == 3) {
        planes.get(1).data()[pixel] = (byte) round(128 + (blue - y) / CB_SPAN, 255);
        planes.get(2).data()[pixel] = (byte) round(128 + (red - y) / CR_SPAN, 255);
      }
    }
    return planes;
  }

  /** Sets one pixel of the image from the planes that {@link #split} gave. */
  public static void merge(List<Plane> planes, int pixel, StillImage image, int low, int high) {
    float scale = (high - low) / 255f;
    float y = planes.get(0).data()[pixel] & 0xff;
    if (planes.size() == 1) {
      image.set(pixel, 0, round(low + y * scale, image.maxValue()));
      return;
    }
    float blue = y + CB_SPAN * ((planes.get(1).data()[pixel] & 0xff) - 128);
    float red = y + CR_SPAN * ((planes.get(2).data()[pixel] & 0xff) - 128);
    float green = (y - RED * red - BLUE * blue) / GREEN;
    image.set(pixel, 0, round(low + red * scale, image.maxValue()));
    image.set(pixel, 1, round(low + green * scale, image.maxValue()));
    image.set(pixel, 2, round(low + blue * scale, image.maxValue()));
  }

  private static int round(float value, int max) {
    return Math.max(0, Math.min(max, (int) (value + 0.5f)));
  }
}
