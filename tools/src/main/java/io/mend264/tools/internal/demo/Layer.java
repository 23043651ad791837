package io.mend264.tools.internal.demo;

/** A sheet of the scene that is painted once and then slid over the others by parts of a pixel. */
final class Layer {
  /** Red, green and blue, already multiplied by the alpha that follows them. */
  private static final int CHANNELS = 4;

  private final int width;
  private final int height;
  private final float[] samples;

  /** Gives the colour at a point. */
  interface Painter {
    Colour at(double x, double y);
  }

  Layer(int width, int height, Painter painter) {
    this.width = width;
    this.height = height;
    this.samples = new float[width * height * CHANNELS];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        Colour colour = painter.at(x, y);
        int index = (y * width + x) * CHANNELS;
        samples[index] = (float) (colour.red() * colour.alpha());
        samples[index + 1] = (float) (colour.green() * colour.alpha());
        samples[index + 2] = (float) (colour.blue() * colour.alpha());
        samples[index + 3] = (float) colour.alpha();
      }
    }
  }

  /** Lays this sheet's colour at a point over {@code rgb}. Outside the sheet, it does nothing. */
  void cover(double x, double y, float[] rgb) {
    if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) {
      return;
    }
    int column = (int) x;
    int row = (int) y;
    int index = (row * width + column) * CHANNELS;
    float across = (float) (x - column);
    float down = (float) (y - row);
    float alpha = interpolate(index + 3, across, down);
    if (alpha > 0) {
      for (int channel = 0; channel < 3; channel++) {
        rgb[channel] = rgb[channel] * (1 - alpha) + interpolate(index + channel, across, down);
      }
    }
  }

  private float interpolate(int index, float across, float down) {
    int below = index + width * CHANNELS;
    float upper = samples[index] + (samples[index + CHANNELS] - samples[index]) * across;
    float lower = samples[below] + (samples[below + CHANNELS] - samples[below]) * across;
    return upper + (lower - upper) * down;
  }
}
