package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.Window;

/** The derivative of {@link Directional}'s estimate by its network's outputs. */
final class DirectionalFit {
  final Backpropagation gradient;

  private final Window[] windows = new Window[2];
  private final Directional[] models = new Directional[2];

  DirectionalFit(Network network, int directionCount) {
    gradient =
        new Backpropagation(network, GradientKernels.padded(Chords.capacity(16, directionCount)));
    for (int i = 0; i < 2; i++) {
      windows[i] = new Window(8 << i, Directional.margin(8 << i));
      models[i] = new Directional(windows[i], directionCount, network);
    }
  }

  /** Propagates one example and returns its loss. */
  double learn(Examples.Example example) {
    Directional model = models[example.blockSize() / 16];
    float[] truth = example.truth();
    windows[example.blockSize() / 16].load(example.damage(), example.address(), null);
    boolean used = model.estimate(example.surface());
    float[] derivative = new float[truth.length];
    double loss = Backpropagation.loss(model.estimate, truth, derivative);
    for (int i = 0; i < derivative.length; i++) {
      derivative[i] /= model.totals[i];
    }
    Chords chords = model.chords;
    for (int d = 0; d < chords.directions.length; d++) {
      for (int chord = chords.starts[d]; chord < chords.starts[d + 1]; chord++) {
        gather(model, chords.directions[d], chord, 0, derivative);
        gather(model, chords.directions[d], chord, 1, derivative);
      }
    }
    if (used) {
      gradient.propagate(model.activations, chords.count, 0);
    }
    return loss;
  }

  private void gather(Directional model, Direction direction, int chord, int end, float[] pull) {
    Chords chords = model.chords;
    int anchor = chords.ends[end][chord];
    float inverseLength = 1f / (chords.ends[1][chord] - chords.ends[0][chord]);
    float tilt = model.tilts[end][chord];
    int origin = direction.blockOrigins[chords.lines[chord]];
    float[][] out = gradient.outputGradients;
    float byTilt = 0;
    for (int reach = 0; reach < Directional.REACHES; reach++) {
      float[] table = reach == 0 ? Directional.SHORT : Directional.MIDDLE;
      float weight = model.weights[end][reach][chord];
      float value = model.values[end][reach][chord];
      float byValue = 0;
      float byLogWeight = 0;
      for (int position = chords.firsts[chord]; position <= chords.lasts[chord]; position++) {
        int distance = Math.abs(position - anchor);
        int sample = origin + direction.blockSteps[position];
        float error = direction.errors[position];
        float share =
            pull[sample] * weight * (reach == 2 ? 1 - distance * inverseLength : table[distance]);
        byValue += share;
        byTilt -= share * error;
        byLogWeight += share * (value - error * tilt - model.estimate[sample]);
      }
      int at = Directional.weightOutput(end, reach);
      float base = 1 + model.activations.outputs[at][chord] / 8;
      out[at][chord] = base > Directional.LEAST_BASE ? flush(byLogWeight * 2 / base) : 0;
      for (int term = 0; term < ChordFeatures.TERMS; term++) {
        out[at + 1 + term][chord] = flush(byValue * model.features.terms[end][term][chord]);
      }
    }
    out[Directional.tiltOutput(end)][chord] = flush(byTilt * model.features.tilts[end][chord]);
  }

  /** Subnormal numbers would slow every later step. */
  private static float flush(float gradient) {
    return Math.abs(gradient) < 1e-15f ? 0 : gradient;
  }
}
