package io.mend264.core.internal.preset;

import java.util.Arrays;

/**
 * Blends {@link Drafts} sample by sample, for one thread. The families of methods err in different
 * places, and a network that sees where they agree and how each rates itself decides how far to
 * move from the directional estimate towards each other one, and how much to smooth.
 */
final class Blend {
  private static final int OWN_INPUTS = 10;
  private static final int INPUTS_PER_METHOD = 4;
  private static final int OWN_TERMS = 4;

  final Activations activations;

  /** The moves on offer, in units of contrast; each output of the network scales one. */
  final float[][] terms;

  /** The sum of the scaled moves. */
  final float[] correction;

  private final int stride;
  private final int count;
  private final float[] smooth;
  private final float[] smoother;
  private final float[] zero;

  Blend(Network network, int blockSize, int methods) {
    stride = blockSize + 2;
    count = stride * stride;
    activations = new Activations(network, capacity(blockSize));
    terms = new float[outputs(methods)][count];
    Arrays.fill(terms[0], 0.25f);
    correction = new float[count];
    smooth = new float[count];
    smoother = new float[count];
    zero = new float[count];
  }

  /** Returns the number of positions, rounded up to whole vectors. */
  static int capacity(int blockSize) {
    return ((blockSize + 2) * (blockSize + 2) + 15) / 16 * 16;
  }

  static int inputs(int methods) {
    return multipleOfFour(OWN_INPUTS + INPUTS_PER_METHOD * methods + methods * (methods - 1) / 2);
  }

  static int outputs(int methods) {
    return multipleOfFour(OWN_TERMS + 2 * methods);
  }

  private static int multipleOfFour(int count) {
    return (count + 3) / 4 * 4;
  }

  /** Turns the block's directional estimate into the blend. */
  void apply(Drafts drafts, float[] estimate) {
    correct(drafts);
    for (int y = 0; y < drafts.blockSize; y++) {
      for (int x = 0; x < drafts.blockSize; x++) {
        estimate[y * drafts.blockSize + x] += drafts.contrast * correction[drafts.index(x, y)];
      }
    }
  }

  /** Computes {@link #correction}. */
  void correct(Drafts drafts) {
    describeDirectional(drafts);
    describeOthers(drafts);
    activations.run(count, stride);
    Arrays.fill(correction, 0);
    for (int term = 0; term < terms.length; term++) {
      Rows.addProduct(activations.outputs[term], terms[term], correction, count);
    }
  }

  private void describeDirectional(Drafts drafts) {
    float[][] inputs = activations.inputs;
    float[] level = drafts.maps[Drafts.LEVEL];
    blur(level, smooth);
    blur(smooth, smoother);
    Rows.difference(smooth, level, terms[1], count);
    Rows.difference(smoother, smooth, terms[2], count);
    System.arraycopy(drafts.maps[Drafts.SURFACE], 0, terms[3], 0, count);
    System.arraycopy(drafts.maps[Drafts.LOST], 0, inputs[0], 0, count);
    System.arraycopy(drafts.maps[Drafts.RECEIVED], 0, inputs[1], 0, count);
    System.arraycopy(drafts.maps[Drafts.SURENESS], 0, inputs[2], 0, count);
    Arrays.fill(inputs[3], (float) Math.sqrt(drafts.contrast) / 6);
    Rows.squash(level, 1, inputs[4], count);
    Rows.squash(terms[1], 6, inputs[5], count);
    Rows.squash(terms[3], 1, inputs[6], count);
    Rows.rootDistance(terms[1], zero, 4, inputs[7], count);
    Rows.rootDistance(terms[2], zero, 4, inputs[8], count);
    Rows.rootDistance(terms[3], zero, 1, inputs[9], count);
  }

  private void describeOthers(Drafts drafts) {
    float[][] inputs = activations.inputs;
    int input = OWN_INPUTS;
    for (int method = 0; method < drafts.methods; method++) {
      float[] difference = drafts.maps[Drafts.difference(method)];
      float[] blurred = terms[OWN_TERMS + 2 * method + 1];
      System.arraycopy(difference, 0, terms[OWN_TERMS + 2 * method], 0, count);
      blur(difference, blurred);
      Rows.squash(difference, 2, inputs[input++], count);
      Rows.rootDistance(difference, zero, 2, inputs[input++], count);
      Rows.rootDistance(difference, blurred, 4, inputs[input++], count);
      Rows.rootDistance(drafts.maps[Drafts.mismatch(method)], zero, 2, inputs[input++], count);
      for (int other = 0; other < method; other++) {
        float[] otherDifference = drafts.maps[Drafts.difference(other)];
        Rows.rootDistance(difference, otherDifference, 2, inputs[input++], count);
      }
    }
  }

  /** Smooths the block with a 3x3 binomial kernel, and copies the ring. */
  private void blur(float[] from, float[] to) {
    System.arraycopy(from, 0, to, 0, count);
    for (int row = stride; row < count - stride; row += stride) {
      float left = columnSum(from, row);
      float middle = columnSum(from, row + 1);
      for (int i = row + 1; i < row + stride - 1; i++) {
        float right = columnSum(from, i + 1);
        to[i] = (left + 2 * middle + right) / 16;
        left = middle;
        middle = right;
      }
    }
  }

  private float columnSum(float[] values, int index) {
    return values[index - stride] + 2 * values[index] + values[index + stride];
  }
}
