package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.Window;
import java.util.Arrays;

/**
 * Interpolation along all directions at once, for one thread. Each end of each chord casts its
 * value onto the chord's samples, and a sample is the weighted mean of all that is cast onto it.
 * The network decides, for each end, how much to cast over a short, a middle and the whole
 * distance, and how to smooth the value first. What no chord claims falls back to the {@link
 * Membrane}.
 */
final class Directional {
  /** Short, middle and whole distance. */
  static final int REACHES = 3;

  /** For each end: a weight per reach, a gate per reach and term, and the gate of the tilt. */
  static final int OUTPUTS_PER_END = REACHES * (1 + ChordFeatures.TERMS) + 1;

  static final float SURFACE_WEIGHT = 0.25f;

  /** The least base of {@link #exponential}, which keeps weights clear of subnormal numbers. */
  static final float LEAST_BASE = 0.125f;

  /** By distance from the end, the falloff of the short and of the middle reach. */
  static final float[] SHORT = falloff(8, 0.4f);

  static final float[] MIDDLE = falloff(1, 0.8f);

  final Chords chords;
  final ChordFeatures features;
  final Activations activations;

  /** For each end, reach and chord. */
  final float[][][] weights;

  final float[][][] values;

  /** For each end and chord, the gated change of value from one line to the next. */
  final float[][] tilts;

  /** For each sample of the block: the result, and the sum of the weights behind it. */
  final float[] estimate;

  final float[] totals;

  private final Window window;

  Directional(Window window, int directionCount, Network network) {
    int capacity = Chords.capacity(window.blockSize, directionCount);
    this.window = window;
    chords = new Chords(window, directionCount, capacity);
    features = new ChordFeatures(chords, capacity);
    activations = new Activations(network, capacity);
    weights = new float[2][REACHES][capacity];
    values = new float[2][REACHES][capacity];
    tilts = new float[2][capacity];
    estimate = new float[window.blockSize * window.blockSize];
    totals = new float[estimate.length];
  }

  /** Returns the margin that lets a chord cross two lost rows. */
  static int margin(int blockSize) {
    return blockSize + 8;
  }

  private static float[] falloff(float first, float ratio) {
    float[] table = new float[2 * Chords.OPEN_LENGTH];
    for (int distance = 1; distance < table.length; distance++) {
      float weight = distance == 1 ? first : table[distance - 1] * ratio;
      table[distance] = weight < 1e-6f ? 0 : weight;
    }
    return table;
  }

  /**
   * Estimates the lost samples of the loaded window's block.
   *
   * @param surface the membrane over the block
   * @return false if no chord has an end, in which case the estimate is the surface
   */
  boolean estimate(float[] surface) {
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = SURFACE_WEIGHT * surface[i];
    }
    Arrays.fill(totals, SURFACE_WEIGHT);
    chords.trace(window.isBlockWhollyLost());
    if (chords.count > 0) {
      features.describe(activations.inputs);
      activations.run(chords.count, 0);
      readOutputs(0);
      readOutputs(1);
      for (int d = 0; d < chords.directions.length; d++) {
        for (int chord = chords.starts[d]; chord < chords.starts[d + 1]; chord++) {
          cast(chords.directions[d], chord);
        }
      }
    }
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] /= totals[i];
    }
    return chords.count > 0;
  }

  static int weightOutput(int end, int reach) {
    return end * OUTPUTS_PER_END + reach * (1 + ChordFeatures.TERMS);
  }

  static int tiltOutput(int end) {
    return (end + 1) * OUTPUTS_PER_END - 1;
  }

  private void readOutputs(int end) {
    float[][] outputs = activations.outputs;
    int count = chords.count;
    for (int reach = 0; reach < REACHES; reach++) {
      int at = weightOutput(end, reach);
      exponential(outputs[at], chords.support[end], weights[end][reach], count);
      float[] value = values[end][reach];
      System.arraycopy(chords.samples[end][0], 0, value, 0, count);
      for (int term = 0; term < ChordFeatures.TERMS; term++) {
        Rows.addProduct(outputs[at + 1 + term], features.terms[end][term], value, count);
      }
    }
    Rows.product(outputs[tiltOutput(end)], features.tilts[end], tilts[end], count);
  }

  /** Uses (1 + x/8)^16, close to e^2x, which unlike Math.exp is the same on every JVM. */
  private static void exponential(float[] scores, float[] support, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      float base = Math.max(LEAST_BASE, 1 + scores[i] * 0.125f);
      base *= base;
      base *= base;
      base *= base;
      out[i] = base * base * support[i];
    }
  }

  private void cast(Direction direction, int chord) {
    int start = chords.ends[0][chord];
    int finish = chords.ends[1][chord];
    float inverseLength = 1f / (finish - start);
    float shortA = weights[0][0][chord];
    float middleA = weights[0][1][chord];
    float wholeA = weights[0][2][chord] * inverseLength;
    float shortB = weights[1][0][chord];
    float middleB = weights[1][1][chord];
    float wholeB = weights[1][2][chord] * inverseLength;
    float shortValueA = values[0][0][chord];
    float middleValueA = values[0][1][chord];
    float wholeValueA = values[0][2][chord];
    float shortValueB = values[1][0][chord];
    float middleValueB = values[1][1][chord];
    float wholeValueB = values[1][2][chord];
    float tiltA = tilts[0][chord];
    float tiltB = tilts[1][chord];
    int origin = direction.blockOrigins[chords.lines[chord]];
    for (int position = chords.firsts[chord]; position <= chords.lasts[chord]; position++) {
      int fromA = position - start;
      int fromB = finish - position;
      float a0 = shortA * SHORT[fromA];
      float a1 = middleA * MIDDLE[fromA];
      float a2 = wholeA * fromB;
      float b0 = shortB * SHORT[fromB];
      float b1 = middleB * MIDDLE[fromB];
      float b2 = wholeB * fromA;
      float weightA = a0 + a1 + a2;
      float weightB = b0 + b1 + b2;
      int sample = origin + direction.blockSteps[position];
      totals[sample] += weightA + weightB;
      estimate[sample] +=
          (a0 * shortValueA + a1 * middleValueA + a2 * wholeValueA)
              + (b0 * shortValueB + b1 * middleValueB + b2 * wholeValueB)
              - direction.errors[position] * (weightA * tiltA + weightB * tiltB);
    }
  }
}
