package io.mend264.tools.internal.repair;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.VideoFormat;
import io.mend264.core.LossMap;
import io.mend264.streams.PictureImages;
import io.mend264.streams.track.DisplayData;
import io.mend264.tools.internal.image.LossOverlay;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * Keeps the report's before-and-after pictures: the worst of each damaged second, up to a bound.
 */
final class Snapshots {
  private static final int MOST_IN_A_FILE = 12;
  private static final int MOST_IN_A_REPORT = 120;
  private static final long SPACING_US = 1_000_000;
  private static final int LONGEST_SIDE = 960;
  private static final int MACROBLOCK = 16;
  private static final float JPEG_QUALITY = 0.85f;

  /** A picture as it arrived and as it was repaired, both as JPEG. */
  @SuppressWarnings("ArrayRecordComponent")
  record Snapshot(long timeUs, double lostShare, byte[] before, byte[] after) {}

  private final List<Snapshot> kept = new ArrayList<>();
  private final int limit;
  private final DisplayData display;

  Snapshots(boolean wanted, int files, DisplayData display) {
    limit = wanted ? Math.max(1, Math.min(MOST_IN_A_FILE, MOST_IN_A_REPORT / files)) : 0;
    this.display = display;
  }

  void offer(DecodedPicture picture, long timeUs) {
    if (limit == 0 || !picture.damage().isDamaged()) {
      return;
    }
    LossMap lost = picture.damage().lossMap();
    double share = (double) lost.lostCount() / (lost.columns() * lost.rows());
    Snapshot rival = null;
    if (!kept.isEmpty() && timeUs - kept.get(kept.size() - 1).timeUs < SPACING_US) {
      rival = kept.get(kept.size() - 1);
    } else if (kept.size() == limit) {
      rival =
          kept.stream().min(Comparator.comparingDouble(each -> rank(each.lostShare))).orElseThrow();
    }
    if (rival != null && rank(rival.lostShare) >= rank(share)) {
      return;
    }
    kept.remove(rival);
    BufferedImage image =
        PictureImages.toBufferedImage(picture, display.withRotation(0, false), true);
    byte[] after = jpeg(image);
    blank(image, lost, picture.format());
    LossOverlay.draw(image, picture.damage(), picture.format());
    kept.add(new Snapshot(timeUs, share, jpeg(image), after));
  }

  List<Snapshot> inOrder() {
    return List.copyOf(kept);
  }

  /** A picture that is missing whole has the least to show. */
  private static double rank(double lostShare) {
    return lostShare < 1 ? lostShare : 0;
  }

  private static void blank(BufferedImage image, LossMap lost, VideoFormat format) {
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        if (lost.isLost(
            (x + format.cropLeft()) / MACROBLOCK, (y + format.cropTop()) / MACROBLOCK)) {
          image.setRGB(x, y, 0);
        }
      }
    }
  }

  private byte[] jpeg(BufferedImage image) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    settings.setCompressionQuality(JPEG_QUALITY);
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      BufferedImage shown = PictureImages.upright(shrink(image), display);
      writer.write(null, new IIOImage(shown, null, null), settings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  /** Averages squares of pixels, by the least whole factor that makes the image small enough. */
  private static BufferedImage shrink(BufferedImage image) {
    int side = Math.max(image.getWidth(), image.getHeight());
    int factor =
        Math.min((side - 1) / LONGEST_SIDE + 1, Math.min(image.getWidth(), image.getHeight()));
    BufferedImage small =
        new BufferedImage(
            image.getWidth() / factor, image.getHeight() / factor, BufferedImage.TYPE_INT_RGB);
    int[] square = new int[factor * factor];
    for (int y = 0; y < small.getHeight(); y++) {
      for (int x = 0; x < small.getWidth(); x++) {
        image.getRaster().getDataElements(x * factor, y * factor, factor, factor, square);
        int mean = 0;
        for (int shift = 0; shift < 24; shift += 8) {
          int sum = 0;
          for (int pixel : square) {
            sum += pixel >> shift & 0xff;
          }
          mean |= (sum / square.length) << shift;
        }
        small.setRGB(x, y, mean);
      }
    }
    return small;
  }
}
