package io.mend264.tools.internal.demo;

import static io.mend264.tools.internal.demo.Noise.fractal;
import static io.mend264.tools.internal.demo.Noise.hash;
import static io.mend264.tools.internal.demo.Noise.ridged;
import static io.mend264.tools.internal.demo.Noise.step;

/** The painters of the scene's sheets. Coordinates are pixels, with y growing downwards. */
final class Scenery {
  /** The row at which the land meets the lake. */
  static final int SHORE = 196;

  static final int BALLOON_WIDTH = 80;
  static final int BALLOON_HEIGHT = 104;

  private static final int HAZE = 0xd9dfe6;
  private static final int[] STRIPES = {0xe23b2e, 0xf8c630, 0xf6f1e4, 0x1f7fc4, 0xf8c630};

  private Scenery() {}

  static Colour sky(double x, double y) {
    Colour clear =
        Colour.of(0x2a68c0)
            .towards(0x8fc0ea, step(-20, 110, y))
            .towards(0xfbe6c4, step(60, 190, y - x / 20));
    double density = cloud(x, y);
    double light = step(-0.07, 0.07, density - cloud(x - 4, y - 5));
    Colour vapour = Colour.of(0xfffaf0).towards(0xb9c2d8, 0.75 * light);
    return clear.towards(vapour, 0.95 * step(0.52, 0.68, density));
  }

  private static double cloud(double x, double y) {
    return fractal(x / 95 + 3.4, y / 34 + 7, 6);
  }

  static Colour mountains(double x, double y) {
    double crest = 178 - 135 * Math.pow(ridged(x / 170 + 5.2, 0.4, 6), 1.6);
    if (y < crest - 1) {
      return Colour.CLEAR;
    }
    double relief = rock(x, y);
    double sunlit = step(-0.045, 0.045, rock(x + 1.2, y + 0.6) - relief);
    double snow = step(6, -6, y - 58 - 85 * fractal(x / 13, y / 17, 4));
    Colour sunny = Colour.of(0xb39680).towards(0xfff6ea, snow);
    Colour shady = Colour.of(0x46516e).towards(0x9db1d8, snow);
    return shady
        .towards(sunny, sunlit)
        .lit(0.86 + 0.2 * relief)
        .towards(HAZE, 0.08 + 0.62 * step(105, SHORE, y))
        .covering(step(-1, 1, y - crest));
  }

  private static double rock(double x, double y) {
    double bend = 0.45 * fractal(x / 30, y / 22, 4);
    return ridged(x / 52 + bend, y / 48 + bend, 6);
  }

  /** A wooded hill: rows of firs, the nearer ones larger, darker and lower. */
  static Colour forest(double x, double y) {
    Colour colour = Colour.CLEAR;
    for (int row = 0; row < 5 && y > 120; row++) {
      double spacing = 5 + 1.3 * row;
      int nearest = (int) Math.floor(x / spacing);
      for (int tree = nearest - 2; tree <= nearest + 2; tree++) {
        double trunk = (tree + hash(tree, row)) * spacing;
        double hill = step(0.25, 0.75, fractal(trunk / 150 + 1.7, 2.5, 2));
        double foot = SHORE + 1 - (4 - row) * (1 + 8 * hill);
        double tall = (9 + 3.2 * row) * (0.6 + 0.7 * hash(tree, row + 9)) * (0.6 + 0.6 * hill);
        double depth = y - foot + tall;
        double reach =
            0.26 * Math.min(depth, tall * 1.3) * (0.75 + 0.25 * Math.sin(depth * 2.1 + tree));
        double cover = depth < 0 ? 0 : step(0.6, -0.6, Math.abs(x - trunk) - reach);
        if (cover > 0) {
          Colour fir =
              Colour.of(hash(tree, row + 20) < 0.1 ? 0xa88434 : 0x2f5632)
                  .lit(1.1 - 0.55 * step(-2, 2, x - trunk) + 0.25 * hash(tree, row + 30))
                  .towards(0x8fa9b8, 0.07 * (4 - row));
          double alpha = colour.alpha() + cover * (1 - colour.alpha());
          colour = colour.towards(fir, cover / alpha).covering(alpha);
        }
      }
    }
    return colour;
  }

  static Colour balloon(double x, double y) {
    double across = x - BALLOON_WIDTH / 2.0;
    if (y > 83) {
      boolean basket = y > 92;
      double half = basket ? 5 : 7.5 - (y - 83) / 3;
      double edge = Math.abs(across) - half;
      double cover = basket ? step(0.6, -0.6, Math.max(edge, y - 100)) : step(1, 0, Math.abs(edge));
      return Colour.of(0x7a4a22).lit(1 - across / 14).covering(cover);
    }
    // A sphere on top, and below it the cone that touches the sphere.
    double fromCentre = Math.hypot(across, y - 38);
    double radius =
        y < 58 ? Math.sqrt(Math.max(1, 35 * 35 - (y - 38) * (y - 38))) : 28.7 - (y - 58) * 0.84;
    double outside = y < 58 ? fromCentre - 35 : (Math.abs(across) - radius) * 0.77;
    double turn = Math.asin(Math.max(-1, Math.min(1, across / radius)));
    double gore = turn * 3.6 + 10.5;
    double seam = gore - Math.floor(gore);
    Colour cloth =
        Colour.of(STRIPES[(int) gore % STRIPES.length])
            .towards(STRIPES[((int) gore + 1) % STRIPES.length], step(0.86, 1, seam));
    double light = 0.52 + 0.5 * Math.cos(turn + 0.55) * step(125, 10, y);
    return cloth
        .lit(light * (0.9 + 0.12 * Math.sin(seam * Math.PI)))
        .covering(step(0.7, -0.7, outside));
  }
}
