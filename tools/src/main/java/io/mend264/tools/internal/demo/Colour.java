package io.mend264.tools.internal.demo;

/**
 * A colour with coverage.
 *
 * @param red from 0 to 255
 * @param green from 0 to 255
 * @param blue from 0 to 255
 * @param alpha from 0 for clear to 1 for opaque
 */
record Colour(double red, double green, double blue, double alpha) {
  static final Colour CLEAR = new Colour(0, 0, 0, 0);

  static Colour of(int rgb) {
    return new Colour(rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff, 1);
  }

  Colour towards(int rgb, double share) {
    return towards(of(rgb), share);
  }

  Colour towards(Colour other, double share) {
    return new Colour(
        Noise.mix(red, other.red, share),
        Noise.mix(green, other.green, share),
        Noise.mix(blue, other.blue, share),
        alpha);
  }

  Colour lit(double gain) {
    return new Colour(red * gain, green * gain, blue * gain, alpha);
  }

  Colour covering(double share) {
    return new Colour(red, green, blue, share);
  }
}
