package io.mend264.core.internal.frequency;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Picks several strong basis functions in each iteration and projects the residual onto the space
 * that they span together (Seiler and Kaup, section III). The unknowns are the amplitudes of each
 * bin's cosine and sine, and their weighted products are all entries of W.
 */
final class MultipleSelection implements Selection {
  /** Covers the rounding in W, and the missing sine of a real basis function. */
  private static final double RIDGE = 1e-5;

  private final Extrapolator engine;
  private final double gamma;
  private final float tau;
  private final float[] gains;
  private final float[] energies;
  private final int[] chosen;
  private final DMatrixRMaj gram = new DMatrixRMaj(2, 2);
  private final DMatrixRMaj projections = new DMatrixRMaj(2, 1);
  private final DMatrixRMaj amplitudes = new DMatrixRMaj(2, 1);
  private final LinearSolverDense<DMatrixRMaj> solver;

  MultipleSelection(Extrapolator engine, double gamma, double tau, int mostFunctions) {
    this.engine = engine;
    this.gamma = gamma;
    this.tau = (float) tau;
    gains = new float[engine.real.length];
    energies = new float[gains.length];
    chosen = new int[mostFunctions];
    solver = LinearSolverFactory_DDRM.lu(2 * mostFunctions);
    for (int bin = 0; bin < gains.length; bin++) {
      gains[bin] = engine.isDuplicate(bin) ? 0 : 1;
    }
  }

  @Override
  public boolean iterate() {
    float most = energies[engine.strongest(gains, energies)];
    float total = engine.totalWeight();
    if (most <= NEGLIGIBLE * total * total) {
      return false;
    }
    int count = choose(tau * most);
    gram.reshape(2 * count, 2 * count);
    projections.reshape(2 * count, 1);
    amplitudes.reshape(2 * count, 1);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        setProducts(i, j);
      }
      gram.add(2 * i, 2 * i, RIDGE * total);
      gram.add(2 * i + 1, 2 * i + 1, RIDGE * total);
      projections.set(2 * i, engine.real[chosen[i]]);
      projections.set(2 * i + 1, -engine.imaginary[chosen[i]]);
    }
    if (!solver.setA(gram)) {
      return false;
    }
    solver.solve(projections, amplitudes);
    for (int i = 0; i < count; i++) {
      double share = engine.isReal(chosen[i]) ? gamma : gamma / 2;
      engine.add(
          chosen[i],
          (float) (share * amplitudes.get(2 * i)),
          (float) (-share * amplitudes.get(2 * i + 1)));
    }
    return true;
  }

  /** Keeps the strongest bins at or above a threshold, in falling order; returns how many. */
  private int choose(float threshold) {
    int count = 0;
    for (int bin = 0; bin < energies.length; bin++) {
      if (energies[bin] >= threshold
          && (count < chosen.length || energies[bin] > energies[chosen[count - 1]])) {
        count = Math.min(count + 1, chosen.length);
        int place = count - 1;
        for (; place > 0 && energies[chosen[place - 1]] < energies[bin]; place--) {
          chosen[place] = chosen[place - 1];
        }
        chosen[place] = bin;
      }
    }
    return count;
  }

  private void setProducts(int i, int j) {
    int size = engine.size;
    int ki = chosen[i] / size;
    int li = chosen[i] % size;
    int kj = chosen[j] / size;
    int lj = chosen[j] % size;
    double differenceCos = engine.weightReal(ki - kj, li - lj) / 2.0;
    double differenceSin = -engine.weightImaginary(ki - kj, li - lj) / 2.0;
    double sumCos = engine.weightReal(ki + kj, li + lj) / 2.0;
    double sumSin = -engine.weightImaginary(ki + kj, li + lj) / 2.0;
    gram.set(2 * i, 2 * j, differenceCos + sumCos);
    gram.set(2 * i, 2 * j + 1, sumSin - differenceSin);
    gram.set(2 * i + 1, 2 * j, sumSin + differenceSin);
    gram.set(2 * i + 1, 2 * j + 1, differenceCos - sumCos);
  }
}
