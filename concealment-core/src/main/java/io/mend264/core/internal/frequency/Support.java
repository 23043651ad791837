package io.mend264.core.internal.frequency;

import io.mend264.core.internal.spatial.Window;

/** The square that a model is fitted to: samples, and weights that fall off from the centre. */
final class Support {
  final int side;
  final float[] samples;
  final float[] weights;

  /** For each sample, ρ to the power of its distance from the centre. */
  final float[] decay;

  private final float[] stateWeights = new float[Window.RECEIVED + 1];

  /** Makes a square in which samples that were concealed earlier count {@code delta} times. */
  Support(int side, double rho, double delta) {
    this.side = side;
    samples = new float[side * side];
    weights = new float[side * side];
    decay = new float[side * side];
    double centre = (side - 1) / 2.0;
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        double distance = Math.sqrt((x - centre) * (x - centre) + (y - centre) * (y - centre));
        decay[y * side + x] = (float) StrictMath.pow(rho, distance);
      }
    }
    stateWeights[Window.CONCEALED] = (float) delta;
    stateWeights[Window.RECEIVED] = 1;
  }

  /** Copies the square whose first sample has index {@code origin} in the window. */
  void load(Window window, int origin) {
    for (int y = 0; y < side; y++) {
      int from = origin + y * window.side;
      int to = y * side;
      for (int x = 0; x < side; x++) {
        samples[to + x] = window.samples[from + x];
        weights[to + x] = decay[to + x] * stateWeights[window.states[from + x]];
      }
    }
  }
}
