package io.mend264.tools.internal.common;

import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.streams.internal.image.SampleRows;
import java.util.Arrays;

/** Converts samples to another size, chroma format or depth. */
public final class Resampler {
  private static final double KR = 0.299;
  private static final double KB = 0.114;

  private Resampler() {}

  /**
   * Returns a frame in another format, or the frame itself if that is its own. RGB becomes YCbCr by
   * BT.601, in the same range; there is no conversion to RGB.
   */
  public static SampleFrame convert(
      SampleFrame frame, PixelFormat from, PixelFormat to, boolean fullRange) {
    if (from.rgb() && !to.rgb()) {
      SampleFrame ycbcr = toYcbcr(frame, fullRange);
      return convert(ycbcr, PixelFormat.of(ycbcr, VideoInfo.BT601), to, fullRange);
    }
    if (from.equals(to)) {
      return frame;
    }
    SampleFrame result = to.allocate(new Size(frame.width(), frame.height()));
    for (int plane = 0; plane < 3; plane++) {
      scale(frame.planes().get(plane), result.planes().get(plane));
    }
    return result;
  }

  private static SampleFrame toYcbcr(SampleFrame gbr, boolean fullRange) {
    int depth = Math.max(gbr.luma().bitDepth(), gbr.cb().bitDepth());
    int width = gbr.width();
    SampleFrame result = SampleFrame.allocate(width, gbr.height(), gbr.chroma(), depth, depth);
    double chromaGain = fullRange ? 0.5 : 0.5 * 224 / 219;
    int[][] rows = new int[3][width];
    for (int y = 0; y < gbr.height(); y++) {
      for (int plane = 0; plane < 3; plane++) {
        SampleRows.read(gbr.planes().get(plane), y, rows[plane]);
      }
      for (int x = 0; x < width; x++) {
        int green = rows[0][x] << (depth - gbr.luma().bitDepth());
        int blue = rows[1][x] << (depth - gbr.cb().bitDepth());
        int red = rows[2][x] << (depth - gbr.cb().bitDepth());
        double luma = KR * red + (1 - KR - KB) * green + KB * blue;
        rows[0][x] = (int) Math.round(luma);
        rows[1][x] = (1 << (depth - 1)) + (int) Math.round((blue - luma) * chromaGain / (1 - KB));
        rows[2][x] = (1 << (depth - 1)) + (int) Math.round((red - luma) * chromaGain / (1 - KR));
      }
      for (int plane = 0; plane < 3; plane++) {
        SampleRows.write(rows[plane], result.planes().get(plane), y);
      }
    }
    return result;
  }

  /** Fills {@code target} with {@code source}, scaled to its size and depth. */
  public static void scale(SamplePlane source, SamplePlane target) {
    if (source.width() == target.width() && source.height() == target.height()) {
      source.copyTo(target);
      return;
    }
    Taps[] columns = Taps.along(source.width(), target.width());
    Taps[] rows = Taps.along(source.height(), target.height());
    float gain = Math.scalb(1f, target.bitDepth() - source.bitDepth());
    int[] in = new int[source.width()];
    int[] out = new int[target.width()];
    float[] line = new float[source.width()];
    for (int y = 0; y < rows.length; y++) {
      Arrays.fill(line, 0);
      for (int tap = 0; tap < rows[y].weights.length; tap++) {
        SampleRows.read(source, rows[y].first + tap, in);
        for (int x = 0; x < line.length; x++) {
          line[x] += rows[y].weights[tap] * in[x];
        }
      }
      for (int x = 0; x < out.length; x++) {
        out[x] = Math.round(gain * columns[x].apply(line));
      }
      SampleRows.write(out, target, y);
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
