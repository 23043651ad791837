package io.mend264.tools.internal.experiment;

import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.streams.PictureImages;
import io.mend264.tools.internal.common.VideoInfo;
import io.mend264.tools.internal.experiment.RunResult.Crop;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the square of a clip in which the most texture was lost. It looks only at the input and the
 * loss maps, so every method is shown at the same place and none is favoured.
 */
final class CropFinder {
  private static final int MACROBLOCK = 16;
  private static final int SIDE_MACROBLOCKS = 6;

  /** A square with nothing received shows little of how methods differ. */
  private static final double ALL_LOST_WEIGHT = 0.1;

  /** Losses are hatched, which shows on dark and light pictures and in grey print. */
  private static final int HATCH = 0xffb02020;

  private static final int HATCH_GROUND = 0xffd8b0b0;

  private final VideoInfo info;
  private double bestScore;
  private @Nullable Choice best;

  private record Choice(int picture, int x, int y, Frame original, Frame result, LossMap lost) {}

  CropFinder(VideoInfo info) {
    this.info = info;
  }

  /** Considers a picture. Its frames must stay unchanged. */
  void offer(int picture, Frame original, Frame result, LossMap lost) {
    int across = Math.min(SIDE_MACROBLOCKS, lost.columns());
    int down = Math.min(SIDE_MACROBLOCKS, lost.rows());
    double[] texture = new double[lost.columns() * lost.rows()];
    for (int address = 0; address < texture.length; address++) {
      if (lost.isLost(address)) {
        texture[address] =
            1 + texture(original.luma(), address % lost.columns(), address / lost.columns());
      }
    }
    int lastColumn = Math.max(0, original.width() / MACROBLOCK - across);
    int lastRow = Math.max(0, original.height() / MACROBLOCK - down);
    for (int row = 0; row <= lastRow; row++) {
      for (int column = 0; column <= lastColumn; column++) {
        double score = 0;
        boolean allLost = true;
        for (int inside = 0; inside < across * down; inside++) {
          double part =
              texture[(row + inside / across) * lost.columns() + column + inside % across];
          score += part;
          allLost &= part > 0;
        }
        score *= allLost ? ALL_LOST_WEIGHT : 1;
        if (score > bestScore) {
          bestScore = score;
          best = new Choice(picture, column * MACROBLOCK, row * MACROBLOCK, original, result, lost);
        }
      }
    }
  }

  private static int texture(Plane luma, int column, int row) {
    int right = Math.min(luma.width(), (column + 1) * MACROBLOCK) - 1;
    int bottom = Math.min(luma.height(), (row + 1) * MACROBLOCK) - 1;
    int sum = 0;
    for (int y = row * MACROBLOCK; y < bottom; y++) {
      for (int x = column * MACROBLOCK; x < right; x++) {
        int here = luma.get(x, y);
        sum += Math.abs(here - luma.get(x + 1, y)) + Math.abs(here - luma.get(x, y + 1));
      }
    }
    return sum;
  }

  /** Returns the best square so far, or null if nothing was lost. */
  @Nullable Crop best() throws IOException {
    if (best == null) {
      return null;
    }
    Frame original = cut(best, best.original);
    Frame result = cut(best, best.result);
    BufferedImage damaged = image(original);
    for (int y = 0; y < damaged.getHeight(); y++) {
      for (int x = 0; x < damaged.getWidth(); x++) {
        if (best.lost.isLost((best.x + x) / MACROBLOCK, (best.y + y) / MACROBLOCK)) {
          damaged.setRGB(x, y, (x + y) % 4 == 0 ? HATCH : HATCH_GROUND);
        }
      }
    }
    double psnr = Metric.psnr(Quality.mse(original.luma(), result.luma()));
    return new Crop(
        best.picture, best.x, best.y, png(image(original)), png(damaged), png(image(result)), psnr);
  }

  private static Frame cut(Choice at, Frame frame) {
    int width = Math.min(SIDE_MACROBLOCKS * MACROBLOCK, at.original.width() - at.x);
    int height = Math.min(SIDE_MACROBLOCKS * MACROBLOCK, at.original.height() - at.y);
    return new Frame(
        frame.luma().crop(at.x, at.y, width, height),
        frame.cb().crop(at.x / 2, at.y / 2, (width + 1) / 2, (height + 1) / 2),
        frame.cr().crop(at.x / 2, at.y / 2, (width + 1) / 2, (height + 1) / 2));
  }

  private BufferedImage image(Frame frame) {
    return PictureImages.toBufferedImage(frame, info.matrix(), info.fullRange());
  }

  private static String png(BufferedImage image) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
