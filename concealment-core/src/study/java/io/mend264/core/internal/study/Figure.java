package io.mend264.core.internal.study;

import io.mend264.core.Concealers;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;

/** Draws a small scene of edges, stripes and shading, and what each method makes of its losses. */
final class Figure {
  private static final List<String> METHODS =
      List.of(
          "none",
          "bilinear",
          "fse2004",
          "fse",
          "muse",
          "xfse",
          "esfe",
          "wte",
          "wtc",
          "patch",
          "fast",
          "balanced",
          "best");

  private static final int SIDE = 112;
  private static final int ZOOM = 2;
  private static final int COLUMNS = 5;
  private static final int GAP = 6;
  private static final int CAPTION = 22;

  private Figure() {}

  static void write(Path file) throws IOException {
    Plane scene = scene();
    // Three isolated macroblocks, three more below them, and a whole row.
    LossMap map = LossMap.of(7, 7, at -> at / 7 == 5 || (at / 7 % 2 == 1 && at % 7 % 2 == 1));
    LossMask mask = LossMask.ofBlocks(map, 16, SIDE, SIDE);
    BufferedImage sheet =
        new BufferedImage(
            COLUMNS * (SIDE * ZOOM + GAP) + GAP,
            3 * (SIDE * ZOOM + CAPTION + GAP) + GAP,
            BufferedImage.TYPE_BYTE_GRAY);
    Pictures.view(sheet).fill(255);
    place(sheet, 0, scene, "original");
    for (int i = 0; i < METHODS.size(); i++) {
      Plane result = Scores.concealed(Concealers.named(METHODS.get(i)), mask, scene);
      double psnr = Quality.psnr(scene, result);
      place(sheet, i + 1, result, String.format(Locale.ROOT, "%s, %.1f dB", METHODS.get(i), psnr));
    }
    ImageIO.write(sheet, "png", file.toFile());
  }

  private static Plane scene() {
    SplittableRandom grain = new SplittableRandom(1);
    Plane scene = Plane.allocate(SIDE, SIDE);
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        double value = 215 - 0.7 * y;
        double stripes = 125 + 50 * Math.sin(0.85 * x - 0.45 * y + 0.003 * x * y);
        value = cover(value, stripes, 0.9 * (x - 62) + 0.3 * (y - 40));
        double ball = 60 + 0.9 * Math.hypot(x - 28, y - 25);
        value = cover(value, ball, 27 - Math.hypot(x - 37, y - 42));
        value = cover(value, 245, 2 - Math.abs(0.85 * (x - 24) + 0.53 * (y - 88)));
        value = cover(value, 35, 1.5 - Math.abs(0.93 * (x - 46) - 0.37 * (y - 88)));
        scene.set(x, y, (int) (value + grain.nextDouble(4)));
      }
    }
    return scene;
  }

  /** Lays a shape over a background; {@code depth} is the distance inside its soft outline. */
  private static double cover(double background, double shape, double depth) {
    return background + (shape - background) * (1 + Math.tanh(1.3 * depth)) / 2;
  }

  private static void place(BufferedImage sheet, int cell, Plane picture, String caption) {
    int left = GAP + cell % COLUMNS * (SIDE * ZOOM + GAP);
    int top = GAP + cell / COLUMNS * (SIDE * ZOOM + CAPTION + GAP);
    Plane samples = Pictures.view(sheet);
    for (int y = 0; y < SIDE * ZOOM; y++) {
      for (int x = 0; x < SIDE * ZOOM; x++) {
        samples.set(left + x, top + y, picture.get(x / ZOOM, y / ZOOM));
      }
    }
    Graphics2D graphics = sheet.createGraphics();
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 15));
    graphics.setColor(Color.BLACK);
    graphics.drawString(caption, left, top + SIDE * ZOOM + CAPTION - GAP);
    graphics.dispose();
  }
}
