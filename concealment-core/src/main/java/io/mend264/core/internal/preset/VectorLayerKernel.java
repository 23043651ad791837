package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.KernelSelector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Keeps the sums of four outputs, two vectors each, in registers across all inputs. */
public final class VectorLayerKernel implements LayerKernel, KernelSelector.ProcessorAware {
  private static final VectorSpecies<Float> FLOATS =
      2 * FloatVector.SPECIES_PREFERRED.length() > RUN
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  /** Creates the kernel, for {@code KernelSelector} to find. */
  public VectorLayerKernel() {}

  /** With narrower vectors the JIT does as well on the plain loop. */
  @Override
  public boolean canWin() {
    return FLOATS.vectorBitSize() >= 512;
  }

  @Override
  public void combine(float[][] inputs, float[][] weights, float[][] outputs, int count) {
    for (int at = 0; at < count; at += 2 * FLOATS.length()) {
      for (int output = 0; output < weights.length; output += 4) {
        combineTile(inputs, weights, outputs, output, at);
      }
    }
  }

  private static void combineTile(
      float[][] inputs, float[][] weights, float[][] outputs, int first, int at) {
    int next = at + FLOATS.length();
    float[] wa = weights[first];
    float[] wb = weights[first + 1];
    float[] wc = weights[first + 2];
    float[] wd = weights[first + 3];
    FloatVector a0 = FloatVector.broadcast(FLOATS, wa[inputs.length]);
    FloatVector b0 = FloatVector.broadcast(FLOATS, wb[inputs.length]);
    FloatVector c0 = FloatVector.broadcast(FLOATS, wc[inputs.length]);
    FloatVector d0 = FloatVector.broadcast(FLOATS, wd[inputs.length]);
    FloatVector a1 = a0;
    FloatVector b1 = b0;
    FloatVector c1 = c0;
    FloatVector d1 = d0;
    for (int k = 0; k < inputs.length; k++) {
      FloatVector x0 = FloatVector.fromArray(FLOATS, inputs[k], at);
      FloatVector x1 = FloatVector.fromArray(FLOATS, inputs[k], next);
      FloatVector a = FloatVector.broadcast(FLOATS, wa[k]);
      FloatVector b = FloatVector.broadcast(FLOATS, wb[k]);
      FloatVector c = FloatVector.broadcast(FLOATS, wc[k]);
      FloatVector d = FloatVector.broadcast(FLOATS, wd[k]);
      a0 = a0.add(x0.mul(a));
      a1 = a1.add(x1.mul(a));
      b0 = b0.add(x0.mul(b));
      b1 = b1.add(x1.mul(b));
      c0 = c0.add(x0.mul(c));
      c1 = c1.add(x1.mul(c));
      d0 = d0.add(x0.mul(d));
      d1 = d1.add(x1.mul(d));
    }
    a0.intoArray(outputs[first], at);
    a1.intoArray(outputs[first], next);
    b0.intoArray(outputs[first + 1], at);
    b1.intoArray(outputs[first + 1], next);
    c0.intoArray(outputs[first + 2], at);
    c1.intoArray(outputs[first + 2], next);
    d0.intoArray(outputs[first + 3], at);
    d1.intoArray(outputs[first + 3], next);
  }
}
