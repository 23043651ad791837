package io.mend264.core.internal.template;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The weights, none negative and together at most 1, with which the candidates' contexts come
 * closest to the patch's own (Koloda et al. 2012, equation 12).
 *
 * <p>With a thousand candidates for a context of a dozen samples, many sets of weights often fit
 * exactly, and the sparse ones predict worst. A small ridge λ‖w‖² picks the most even one, and
 * raises the squared error by at most λ. An all-black candidate takes up the slack of the sum.
 *
 * <p>Let v be a candidate's context less the patch's, a = (-v, 1), and z = (r, ν). The dual problem
 * minimises λ(‖r‖²/2 - ν) + Σ max(0, a·z)²/2, and then w = max(0, a·z)/λ. That is piecewise
 * quadratic, so Newton's method with a line search ends on the exact active set.
 */
final class ConvexWeighting implements MatchWeighting {
  /** Guards against cycling through rounding; a few dozen steps are usual. */
  private static final int MOST_STEPS = 500;

  private static final int MOST_LINE_STEPS = 50;

  private final double ridge;

  /** For each dimension of a, and each candidate; the black one is the last. */
  private final double[][] vectors;

  private final int[] candidates;
  private int count;
  private int dimensions;

  /** For each candidate: a·z, its change over a whole Newton step, and whether it is in the sum. */
  private final double[] scores;

  private final double[] changes;
  private final boolean[] active;

  /** A list of the candidates that the current step concerns. */
  private final int[] involved;

  /** The lower half of Σ aaᵀ over the active candidates: whole numbers, so updates are exact. */
  private final int[][] products;

  /** The vectors that enter or leave the sum, and one dimension of them with that sign. */
  private final int[][] flipped;

  private final int[] signed;

  private final double[] point;
  private final DMatrixRMaj hessian = new DMatrixRMaj(1, 1);
  private final DMatrixRMaj target = new DMatrixRMaj(1, 1);
  private final DMatrixRMaj step = new DMatrixRMaj(1, 1);
  private final LinearSolverDense<DMatrixRMaj> solver;

  ConvexWeighting(Matches matches, double ridge) {
    this.ridge = ridge;
    int mostDimensions = matches.shape.length + 1;
    int capacity = matches.errors.length + 1;
    vectors = new double[mostDimensions][capacity];
    candidates = new int[capacity];
    scores = new double[capacity];
    changes = new double[capacity];
    active = new boolean[capacity];
    involved = new int[capacity];
    products = new int[mostDimensions][mostDimensions];
    point = new double[mostDimensions];
    flipped = new int[mostDimensions][capacity];
    signed = new int[capacity];
    solver = LinearSolverFactory_DDRM.chol(mostDimensions);
  }

  @Override
  public int weigh(Matches matches, int[] places, float[] weights) {
    start(gatherCandidates(matches));
    double length = 0;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      boolean changed = updateActiveSet();
      if ((length == 1 && !changed) || !solveForStep()) {
        break;
      }
      length = searchLine();
      addScaled(changes, length, scores, count);
      addScaled(step.data, length, point, dimensions);
    }
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += Math.max(0, scores[i]);
    }
    int used = 0;
    for (int i = 0; i < count - 1; i++) {
      if (scores[i] > 0) {
        places[used] = candidates[i];
        weights[used++] = (float) (scores[i] / total);
      }
    }
    return used;
  }

  /** Lists the candidates with their vectors, and returns the index of the best one. */
  private int gatherCandidates(Matches matches) {
    int real = 0;
    int best = 0;
    for (int place = 0; place < matches.errors.length; place++) {
      if (matches.errors[place] < Matches.NO_MATCH) {
        best = matches.errors[place] == matches.leastError ? real : best;
        candidates[real++] = place;
      }
    }
    count = real + 1;
    dimensions = matches.contextCount + 1;
    for (int k = 0; k < matches.contextCount; k++) {
      int[] view = matches.grid.views[matches.context[k]];
      int own = matches.contextSample(k);
      for (int i = 0; i < real; i++) {
        vectors[k][i] = own - view[candidates[i]];
      }
      vectors[k][real] = own;
    }
    Arrays.fill(vectors[dimensions - 1], 0, count, 1);
    return best;
  }

  /** Starts from the best candidate's residual, with ν just high enough for one to be active. */
  private void start(int best) {
    Arrays.fill(scores, 0, count, 0);
    for (int k = 0; k < dimensions - 1; k++) {
      point[k] = -vectors[k][best];
      addScaled(vectors[k], point[k], scores, count);
    }
    double highest = scores[0];
    for (int i = 1; i < count; i++) {
      highest = Math.max(highest, scores[i]);
    }
    point[dimensions - 1] = ridge - highest;
    addScaled(vectors[dimensions - 1], point[dimensions - 1], scores, count);
    Arrays.fill(active, 0, count, false);
    for (int[] row : products) {
      Arrays.fill(row, 0);
    }
  }

  private boolean updateActiveSet() {
    int flips = 0;
    for (int i = 0; i < count; i++) {
      if (active[i] != (scores[i] > 0)) {
        active[i] = !active[i];
        involved[flips++] = i;
      }
    }
    for (int k = 0; k < dimensions && flips > 0; k++) {
      for (int flip = 0; flip < flips; flip++) {
        int value = (int) vectors[k][involved[flip]];
        flipped[k][flip] = value;
        signed[flip] = active[involved[flip]] ? value : -value;
      }
      for (int j = 0; j <= k; j++) {
        products[k][j] += dot(signed, flipped[j], flips);
      }
    }
    return flips > 0;
  }

  private static int dot(int[] a, int[] b, int length) {
    int sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Finds the step to the minimum of the quadratic that the active set defines. */
  private boolean solveForStep() {
    hessian.reshape(dimensions, dimensions);
    target.reshape(dimensions, 1);
    step.reshape(dimensions, 1);
    for (int k = 0; k < dimensions; k++) {
      for (int j = 0; j <= k; j++) {
        hessian.unsafe_set(k, j, products[k][j]);
        hessian.unsafe_set(j, k, products[k][j]);
      }
      // The trace of a ridge on ν keeps the matrix regular should no candidate be active.
      hessian.add(k, k, k < dimensions - 1 ? ridge : 1e-9);
      target.set(k, k < dimensions - 1 ? 0 : ridge);
    }
    if (!solver.setA(hessian)) {
      return false;
    }
    solver.solve(target, step);
    Arrays.fill(changes, 0, count, 0);
    for (int k = 0; k < dimensions; k++) {
      step.minus(k, point[k]);
      addScaled(vectors[k], step.get(k), changes, count);
    }
    return true;
  }

  /** Returns the share of the step, at most 1, at which the objective stops falling. */
  private double searchLine() {
    double ownSlope = -ridge * step.get(dimensions - 1);
    double ownCurvature = 0;
    for (int k = 0; k < dimensions - 1; k++) {
      ownSlope += ridge * point[k] * step.get(k);
      ownCurvature += ridge * step.get(k) * step.get(k);
    }
    int remaining = 0;
    boolean crossing = false;
    for (int i = 0; i < count; i++) {
      boolean endsActive = scores[i] + changes[i] > 0;
      if (active[i] || endsActive) {
        involved[remaining++] = i;
        crossing |= active[i] != endsActive;
      }
    }
    double length = 1;
    for (int tries = 0; crossing && tries < MOST_LINE_STEPS; tries++) {
      double slope = ownSlope + length * ownCurvature;
      double curvature = ownCurvature;
      int kept = 0;
      for (int j = 0; j < remaining; j++) {
        int i = involved[j];
        double score = scores[i] + length * changes[i];
        // The length only falls, so this overstates the curvature and never overshoots.
        if (score > 0 || active[i]) {
          slope += Math.max(0, score) * changes[i];
          curvature += changes[i] * changes[i];
          involved[kept++] = i;
        }
      }
      remaining = kept;
      if (slope <= 1e-3 * length * curvature) {
        break;
      }
      length -= slope / curvature;
    }
    return length;
  }

  private static void addScaled(double[] values, double scale, double[] sums, int length) {
    for (int i = 0; i < length; i++) {
      sums[i] += scale * values[i];
    }
  }
}
