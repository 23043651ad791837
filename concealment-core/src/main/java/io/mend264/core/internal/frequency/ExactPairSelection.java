package io.mend264.core.internal.frequency;

/**
 * Adds the whole least-squares share of the best pair of basis functions, allowing for the overlap
 * of a function with its conjugate (Meisinger and Kaup 2004, equations 21 and 22).
 */
final class ExactPairSelection implements Selection {
  /** Below this share of W(0, 0)², the known samples cannot tell a cosine from its sine. */
  private static final float SINGULAR = 1e-4f;

  private final Extrapolator engine;
  private final double leastDecrease;

  ExactPairSelection(Extrapolator engine, double leastDecrease) {
    this.engine = engine;
    this.leastDecrease = leastDecrease;
  }

  @Override
  public boolean iterate() {
    int size = engine.size;
    float total = engine.totalWeight();
    int best = -1;
    float most = 0;
    float bestReal = 0;
    float bestImaginary = 0;
    for (int k = 0, bin = 0; k <= size / 2; k++) {
      for (int l = 0; l < size; l++, bin++) {
        float re = engine.real[bin];
        float im = engine.imaginary[bin];
        // Both are relative to W(0, 0), which may be too small to square.
        float overlapReal = engine.weightReal(2 * k, 2 * l) / total;
        float overlapImaginary = engine.weightImaginary(2 * k, 2 * l) / total;
        float determinant = 1 - overlapReal * overlapReal - overlapImaginary * overlapImaginary;
        float a = 0;
        float b = 0;
        if (determinant > SINGULAR) {
          float scale = 1 / (determinant * total);
          a = (re - re * overlapReal - im * overlapImaginary) * scale;
          b = (im + im * overlapReal - re * overlapImaginary) * scale;
        } else if (engine.isReal(bin)) {
          a = re / total;
        }
        float decrease = 2 * (a * re + b * im);
        if (decrease > most) {
          most = decrease;
          best = bin;
          bestReal = a;
          bestImaginary = b;
        }
      }
    }
    // The first step is always taken, or a dark block would come out black.
    if (best < 0 || (most < leastDecrease && !engine.isModelEmpty())) {
      return false;
    }
    engine.add(best, bestReal, bestImaginary);
    return true;
  }
}
