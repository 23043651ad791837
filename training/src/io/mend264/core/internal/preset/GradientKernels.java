package io.mend264.core.internal.preset;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The inner loops of back-propagation. They need the Vector API, as the JIT does not vectorise a
 * sum of floats. They run on to a whole vector, so arrays must be padded to a multiple of 16. The
 * width is fixed, so that every processor rounds alike.
 */
final class GradientKernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_256;
  private static final int LANES = SPECIES.length();

  private GradientKernels() {}

  static int padded(int count) {
    return (count + 15) / 16 * 16;
  }

  private static FloatVector load(float[] array, int index) {
    return FloatVector.fromArray(SPECIES, array, index);
  }

  /** Adds the dot product of {@code delta} with each source to a sum, and its total to one more. */
  static void addDots(float[] delta, float[][] sources, float[] sums, int count) {
    float[] lanes = new float[LANES];
    Arrays.fill(delta, count, padded(count), 0);
    for (int k = 0; k < sources.length; k += 4) {
      addFourDots(delta, sources, k, sums, count, lanes);
    }
    FloatVector all = FloatVector.zero(SPECIES);
    for (int i = 0; i < count; i += LANES) {
      all = all.add(load(delta, i));
    }
    sums[sources.length] += total(all, lanes);
  }

  /** The Vector API's own sum adds in an order that changes when the JIT compiles it. */
  private static float total(FloatVector vector, float[] lanes) {
    vector.intoArray(lanes, 0);
    return ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3]))
        + ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
  }

  private static void addFourDots(
      float[] delta, float[][] from, int k, float[] sums, int count, float[] lanes) {
    FloatVector a = FloatVector.zero(SPECIES);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    float[] first = from[k];
    float[] second = from[k + 1];
    float[] third = from[k + 2];
    float[] fourth = from[k + 3];
    for (int i = 0; i < count; i += LANES) {
      FloatVector factor = load(delta, i);
      a = factor.fma(load(first, i), a);
      b = factor.fma(load(second, i), b);
      c = factor.fma(load(third, i), c);
      d = factor.fma(load(fourth, i), d);
    }
    sums[k] += total(a, lanes);
    sums[k + 1] += total(b, lanes);
    sums[k + 2] += total(c, lanes);
    sums[k + 3] += total(d, lanes);
  }

  /** Sums the deltas, each times its row's weight in one column. */
  static void combineColumn(float[][] deltas, float[][] rows, int column, float[] sum, int count) {
    Arrays.fill(sum, 0, padded(count), 0);
    for (int k = 0; k < rows.length; k += 4) {
      float[] first = deltas[k];
      float[] second = deltas[k + 1];
      float[] third = deltas[k + 2];
      float[] fourth = deltas[k + 3];
      FloatVector a = FloatVector.broadcast(SPECIES, rows[k][column]);
      FloatVector b = FloatVector.broadcast(SPECIES, rows[k + 1][column]);
      FloatVector c = FloatVector.broadcast(SPECIES, rows[k + 2][column]);
      FloatVector d = FloatVector.broadcast(SPECIES, rows[k + 3][column]);
      for (int i = 0; i < count; i += LANES) {
        FloatVector half = b.fma(load(second, i), a.fma(load(first, i), load(sum, i)));
        d.fma(load(fourth, i), c.fma(load(third, i), half)).intoArray(sum, i);
      }
    }
  }

  /**
   * Copies the deltas at which {@code result} exceeds the weighted {@code skip}; zeroes the rest.
   */
  static void gate(
      float[] delta, float[] result, float[] skip, float skipWeight, float[] out, int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector floor = load(skip, i).mul(skipWeight);
      FloatVector.zero(SPECIES).blend(load(delta, i), floor.lt(load(result, i))).intoArray(out, i);
    }
  }

  static void add(float[] values, float[] sum, int count) {
    for (int i = 0; i < count; i++) {
      sum[i] += values[i];
    }
  }
}
