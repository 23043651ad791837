package io.mend264.codec.internal.dsp;

import io.mend264.core.SamplePlane;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs kernels on a patch of made-up samples, through every branch that they have: one that the JIT
 * had not seen taken would later send the compiled code back to the interpreter.
 */
final class KernelWarmUp {
  private static final int STRIDE = 64;
  private static final int AT = 8 * STRIDE + 16;
  private static final int SCENES = 16;
  private static final int PARTS = 2;

  /**
   * Rounds without a pause, which are enough where the launcher has lowered the JIT's thresholds.
   */
  private static final int EAGER_ROUNDS = 200;

  /** Later rounds leave the compiler time to work. */
  private static final long PAUSE_NANOS = 2_000_000;

  private static final int MAX_ROUNDS = 10_000;

  private static final Weights[] WEIGHTS = {
    Weights.FIRST,
    Weights.MEAN,
    Weights.implicit(20),
    Weights.implicit(-8),
    new Weights(60, 0, 6, -1)
  };

  private final Kernels scalar;
  private final Kernels vector;
  private final Surface first;
  private final Surface second;

  /** By part, the shortest time of a play, which no pause of the thread has lengthened. */
  private final long[] scalarBest = new long[PARTS];

  private final long[] vectorBest = new long[PARTS];

  KernelWarmUp(boolean wide) {
    scalar = Kernels.of(wide);
    vector = Kernels.vector(wide);
    first = patch(wide ? 10 : 8);
    second = patch(wide ? 10 : 8);
    Arrays.fill(scalarBest, Long.MAX_VALUE);
    Arrays.fill(vectorBest, Long.MAX_VALUE);
  }

  private static Surface patch(int depth) {
    Surface patch = new Surface(SamplePlane.allocate(STRIDE, 32, depth));
    for (int i = 0; i < 32 * STRIDE; i++) {
      patch.set(i, 100 + i * 7 % 11);
    }
    return patch;
  }

  /**
   * Plays until the vector kernels are faster in every part, and returns false if they never are.
   */
  boolean run() {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      boolean won = true;
      for (int part = 0; part < PARTS; part++) {
        if (vectorBest[part] >= scalarBest[part]) {
          vectorBest[part] = Math.min(vectorBest[part], play(vector, part));
          scalarBest[part] = Math.min(scalarBest[part], play(scalar, part));
          won = false;
        }
      }
      if (won) {
        return true;
      }
      if (round >= EAGER_ROUNDS) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
    return false;
  }

  private long play(Kernels kernels, int part) {
    long start = System.nanoTime();
    for (int scene = 0; scene < SCENES; scene++) {
      if (part == 0) {
        predict(kernels.inter(), scene);
      } else {
        filter(kernels.edges(), scene);
      }
    }
    return System.nanoTime() - start;
  }

  private void predict(InterKernel kernel, int scene) {
    int height = 16 >> scene % 3;
    kernel.begin(16 >> (scene % 7 / 3), height, scene % 5 == 4 ? height : height / 2);
    kernel.luma(scene & 1, first, AT, scene);
    kernel.chroma(scene & 1, first, second, AT, 3 * scene);
    Weights weights = WEIGHTS[scene % WEIGHTS.length];
    kernel.storeLuma(second, AT, weights);
    kernel.storeChroma(first, second, AT + 24, weights, scene == 0 ? WEIGHTS[4] : weights);
  }

  private void filter(EdgeKernel kernel, int scene) {
    int strengths = (scene & 6) == 0 ? EdgeKernel.STRONGEST : 0x02010302;
    kernel.luma(first, AT, (scene & 1) == 0, strengths, 36, 36);
    kernel.chroma(first, second, AT + 24, (scene & 1) == 0, strengths, 36, 36);
  }
}
