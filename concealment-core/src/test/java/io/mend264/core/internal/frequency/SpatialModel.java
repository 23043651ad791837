package io.mend264.core.internal.frequency;

import io.mend264.core.Plane;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Frequency selective extrapolation straight from the papers' sums over samples, with no transform.
 * It models the 8x8 block in the middle of a 24x24 picture, with 32x32 basis functions.
 */
final class SpatialModel {
  static final int SIZE = 32;

  private static final int SIDE = 24;
  private static final double[] COSINES = new double[SIZE];

  static {
    for (int i = 0; i < SIZE; i++) {
      COSINES[i] = Math.cos(2 * Math.PI * i / SIZE);
    }
  }

  private final double[] weights = new double[SIDE * SIDE];
  private final double[] residual = new double[SIDE * SIDE];
  private final double[] model = new double[SIDE * SIDE];
  private double totalWeight;

  /** One of each conjugate pair of frequencies. */
  record Frequency(int k, int l) {
    boolean isReal() {
      return 2 * k % SIZE == 0 && 2 * l % SIZE == 0;
    }

    /** Returns the cosine (part 0) or sine (part 1) at a sample. */
    double at(int sample, int part) {
      return COSINES[(k * (sample % SIDE) + l * (sample / SIDE) - part * SIZE / 4) & (SIZE - 1)];
    }
  }

  /** Ranks frequencies. */
  interface Score {
    double of(Frequency frequency);
  }

  SpatialModel(Plane picture, int frame, double rho) {
    for (int i = 0; i < weights.length; i++) {
      int row = i / SIDE;
      double dx = Math.abs(i % SIDE - 11.5);
      double dy = Math.abs(row - 11.5);
      if (Math.max(dx, dy) > 4 && Math.max(dx, dy) < 4 + frame) {
        weights[i] = Math.pow(rho, Math.hypot(dx, dy));
        residual[i] = picture.get(i % SIDE, row);
        totalWeight += weights[i];
      }
    }
  }

  static List<Frequency> ranked(Score score) {
    List<Frequency> all = new ArrayList<>();
    double[][] scores = new double[SIZE][SIZE];
    for (int k = 0; k <= SIZE / 2; k++) {
      for (int l = 0; l < (2 * k % SIZE == 0 ? SIZE / 2 + 1 : SIZE); l++) {
        all.add(new Frequency(k, l));
        scores[k][l] = score.of(new Frequency(k, l));
      }
    }
    all.sort(Comparator.comparingDouble(f -> -scores[f.k()][f.l()]));
    return all;
  }

  private double projection(Frequency frequency, int part) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * residual[i] * frequency.at(i, part);
    }
    return sum;
  }

  /** Returns the squared magnitude of the weighted projection onto one complex function. */
  double energy(Frequency frequency) {
    return Math.pow(projection(frequency, 0), 2) + Math.pow(projection(frequency, 1), 2);
  }

  /** Adds a share of the projection onto one complex function, and its conjugate. */
  void addProjection(Frequency frequency, double share) {
    double scale = share * (frequency.isReal() ? 1 : 2) / totalWeight;
    add(frequency, scale * projection(frequency, 0), scale * projection(frequency, 1));
  }

  /** Returns the least-squares amplitudes of each frequency's cosine and sine. */
  private DMatrixRMaj solve(List<Frequency> set) {
    int count = 2 * set.size();
    DMatrixRMaj gram = new DMatrixRMaj(count, count);
    DMatrixRMaj projections = new DMatrixRMaj(count, 1);
    for (int a = 0; a < count; a++) {
      projections.set(a, projection(set.get(a / 2), a % 2));
      for (int b = 0; b < count; b++) {
        double sum = a == b ? 1e-9 : 0;
        for (int i = 0; i < weights.length; i++) {
          sum += weights[i] * set.get(a / 2).at(i, a % 2) * set.get(b / 2).at(i, b % 2);
        }
        gram.set(a, b, sum);
      }
    }
    DMatrixRMaj amplitudes = new DMatrixRMaj(count, 1);
    CommonOps_DDRM.solve(gram, projections, amplitudes);
    return amplitudes;
  }

  /** Returns by how much the least-squares fit of one frequency lowers the weighted error. */
  double decrease(Frequency frequency) {
    DMatrixRMaj fit = solve(List.of(frequency));
    return fit.get(0) * projection(frequency, 0) + fit.get(1) * projection(frequency, 1);
  }

  /** Adds a share of the joint least-squares fit of several frequencies. */
  void addJointFit(List<Frequency> set, double share) {
    DMatrixRMaj fit = solve(set);
    for (int i = 0; i < set.size(); i++) {
      add(set.get(i), share * fit.get(2 * i), share * fit.get(2 * i + 1));
    }
  }

  private void add(Frequency frequency, double cosine, double sine) {
    for (int i = 0; i < model.length; i++) {
      double value = cosine * frequency.at(i, 0) + sine * frequency.at(i, 1);
      model[i] += value;
      residual[i] -= value;
    }
  }

  /** Returns the largest difference between the model and a picture, over the block. */
  double distanceTo(Plane picture) {
    double most = 0;
    for (int y = 8; y < 16; y++) {
      for (int x = 8; x < 16; x++) {
        most = Math.max(most, Math.abs(model[y * SIDE + x] - picture.get(x, y)));
      }
    }
    return most;
  }
}
