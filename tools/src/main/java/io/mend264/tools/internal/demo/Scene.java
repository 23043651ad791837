package io.mend264.tools.internal.demo;

import io.mend264.core.Frame;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;

/**
 * The sample's moving picture: balloons over a mountain lake, seen from a camera that travels
 * sideways, so that near things pass faster than far ones.
 */
final class Scene {
  static final int WIDTH = 480;
  static final int HEIGHT = 288;
  static final int PICTURES = 24;

  private static final double SKY_SPEED = 0.4;
  private static final double MOUNTAIN_SPEED = 0.9;
  private static final double FOREST_SPEED = 2.2;

  /** Room at each side of a sheet for the ripples' displacement. */
  private static final int MARGIN = 12;

  private final Layer sky = sheet(SKY_SPEED, Scenery::sky);
  private final Layer mountains = sheet(MOUNTAIN_SPEED, Scenery::mountains);
  private final Layer forest = sheet(FOREST_SPEED, Scenery::forest);
  private final Layer balloon =
      new Layer(Scenery.BALLOON_WIDTH, Scenery.BALLOON_HEIGHT, Scenery::balloon);

  private static Layer sheet(double speed, Layer.Painter painter) {
    return new Layer(WIDTH + 2 * MARGIN + (int) (speed * PICTURES), Scenery.SHORE + 2, painter);
  }

  /** Returns a picture in full-range BT.601. */
  Frame picture(int time) throws IOException {
    StillImage image = StillImage.allocate(WIDTH, HEIGHT, 3, 1);
    float[] rgb = new float[3];
    for (int y = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++) {
        if (y < Scenery.SHORE) {
          land(x, y, time, rgb);
        } else {
          lake(x, y - Scenery.SHORE, time, rgb);
        }
        for (int channel = 0; channel < 3; channel++) {
          image.set(y * WIDTH + x, channel, Math.min(255, Math.round(rgb[channel])));
        }
      }
    }
    return image.toFrame();
  }

  private void land(double x, double y, int time, float[] rgb) {
    sky.cover(x + MARGIN + SKY_SPEED * time, y, rgb);
    mountains.cover(x + MARGIN + MOUNTAIN_SPEED * time, y, rgb);
    balloon.cover((x - 390 + 0.5 * time) * 2.2, (y - 38 + 0.2 * time) * 2.2, rgb);
    forest.cover(x + MARGIN + FOREST_SPEED * time, y, rgb);
    balloon.cover(x - 110 - 1.3 * time, y - 52 + 0.7 * time, rgb);
  }

  /** Mirrors the land in ripples that grow towards the viewer. */
  private void lake(int x, int depth, int time, float[] rgb) {
    double distance = 900.0 / (depth + 22);
    double across = (x + FOREST_SPEED * time) / 26.0;
    double ripple = Noise.fractal(across, distance * 1.7 + 0.03 * time, 2) - 0.5;
    double strength = 2 + depth / 7.0;
    double mirrored = Scenery.SHORE - 1 - depth * 1.35 + ripple * strength;
    land(x + ripple * strength, Math.min(mirrored, Scenery.SHORE), time, rgb);
    float murk = (float) (0.26 + depth / 330.0 + 0.12 * ripple);
    rgb[0] += (14 - rgb[0]) * murk;
    rgb[1] += (78 - rgb[1]) * murk;
    rgb[2] += (104 - rgb[2]) * murk;
  }
}
