package io.mend264.tools.internal.decode;

import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Size;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives every frame the size of the first, for formats that have one size. A frame of another size
 * is scaled to fit, keeping its shape between black bars.
 */
final class FixedSize {
  private final int black;
  private @Nullable Size size;
  private @Nullable Frame canvas;

  FixedSize(boolean fullRange) {
    this.black = fullRange ? 0 : 16;
  }

  /** Returns the frame itself, or a scaled one that is valid until the next call. */
  Frame fit(Frame frame) {
    if (size == null) {
      size = Size.of(frame);
    }
    if (size.fits(frame)) {
      return frame;
    }
    if (canvas == null) {
      Messages.warn(
          ("the size changes from " + size + " to " + Size.of(frame) + ", so pictures are scaled")
              + " to the first size; .yuv and .png keep each picture's own");
      canvas = Frame.allocate(size.width(), size.height());
    }
    double zoom =
        Math.min((double) size.width() / frame.width(), (double) size.height() / frame.height());
    int left = margin(size.width(), frame.width() * zoom);
    int top = margin(size.height(), frame.height() * zoom);
    place(frame.luma(), canvas.luma(), left, top, black);
    place(frame.cb(), canvas.cb(), left / 2, top / 2, 128);
    place(frame.cr(), canvas.cr(), left / 2, top / 2, 128);
    return canvas;
  }

  /** Even, so that chroma has the same margin; and under half, so that a picture remains. */
  private static int margin(int whole, double used) {
    return Math.max(0, whole - (int) Math.max(1, Math.round(used))) / 4 * 2;
  }

  private static void place(Plane source, Plane canvas, int left, int top, int background) {
    canvas.fill(background);
    Plane target = canvas.crop(left, top, canvas.width() - 2 * left, canvas.height() - 2 * top);
    Taps[] columns = Taps.along(source.width(), target.width());
    Taps[] rows = Taps.along(source.height(), target.height());
    float[] line = new float[source.width()];
    for (int y = 0; y < rows.length; y++) {
      Arrays.fill(line, 0);
      for (int tap = 0; tap < rows[y].weights.length; tap++) {
        int start = source.offset() + (rows[y].first + tap) * source.stride();
        for (int x = 0; x < line.length; x++) {
          line[x] += rows[y].weights[tap] * (source.data()[start + x] & 0xff);
        }
      }
      for (int x = 0; x < columns.length; x++) {
        target.set(x, y, Math.round(columns[x].apply(line)));
      }
    }
  }

  /** One output sample's triangle filter, which widens when shrinking so as not to alias. */
  private static final class Taps {
    final int first;
    final float[] weights;

    Taps(double centre, double radius, int length) {
      first = Math.max(0, (int) Math.floor(centre - radius) + 1);
      weights = new float[Math.min(length, (int) Math.ceil(centre + radius)) - first];
      float sum = 0;
      for (int tap = 0; tap < weights.length; tap++) {
        weights[tap] = (float) (1 - Math.abs(first + tap - centre) / radius);
        sum += weights[tap];
      }
      for (int tap = 0; tap < weights.length; tap++) {
        weights[tap] /= sum;
      }
    }

    static Taps[] along(int from, int to) {
      double step = (double) from / to;
      Taps[] taps = new Taps[to];
      Arrays.setAll(taps, index -> new Taps((index + 0.5) * step - 0.5, Math.max(1, step), from));
      return taps;
    }

    float apply(float[] line) {
      float sum = 0;
      for (int tap = 0; tap < weights.length; tap++) {
        sum += weights[tap] * line[first + tap];
      }
      return sum;
    }
  }
}
