package io.mend264.core.internal.temporal;

import java.util.Arrays;

/**
 * The hypotheses for one macroblock. Each has a weight at nine nodes, the corners, the edges'
 * middles and the centre, numbered in raster order; between them weights are interpolated, so
 * neighbouring motions overlap.
 */
final class MotionCandidates {
  static final int NODES = 9;
  static final int CAPACITY = 64;

  /** A reach that is the same at every node. */
  static final float[] EVERYWHERE = {1, 1, 1, 1, 1, 1, 1, 1, 1};

  final long[] hypotheses = new long[CAPACITY];

  /** The weight of candidate {@code k} at a node is at {@code k * NODES + node}. */
  final float[] weights = new float[CAPACITY * NODES];

  int count;

  static int nodeX(int node) {
    return node % 3 * 8;
  }

  static int nodeY(int node) {
    return node / 3 * 8;
  }

  /** Adds weight to a hypothesis, and returns its index; -1 if there is no room for it. */
  int vote(long hypothesis, float weight, float[] reach) {
    int index = indexOf(hypothesis);
    if (index < 0) {
      if (count == CAPACITY) {
        return -1;
      }
      index = count++;
      hypotheses[index] = hypothesis;
      Arrays.fill(weights, index * NODES, (index + 1) * NODES, 0);
    }
    for (int node = 0; node < NODES; node++) {
      weights[index * NODES + node] += weight * reach[node];
    }
    return index;
  }

  int indexOf(long hypothesis) {
    for (int index = 0; index < count; index++) {
      if (hypotheses[index] == hypothesis) {
        return index;
      }
    }
    return -1;
  }

  /** Scales the weights of the first {@code n} candidates in {@code order} to sum to 1. */
  void normalise(int[] order, int n) {
    for (int node = 0; node < NODES; node++) {
      float sum = 0;
      for (int i = 0; i < n; i++) {
        sum += weights[order[i] * NODES + node] += Float.MIN_NORMAL;
      }
      for (int i = 0; i < n; i++) {
        weights[order[i] * NODES + node] /= sum;
      }
    }
  }

  /**
   * Puts the indices of the heaviest candidates at the start of {@code order}, heaviest first, and
   * scales their weights to sum to 1 at each node. Returns how many there are.
   */
  int select(int most, int[] order, float[] totals) {
    for (int index = 0; index < count; index++) {
      order[index] = index;
    }
    normalise(order, count);
    for (int index = 0; index < count; index++) {
      totals[index] = 0;
      for (int node = 0; node < NODES; node++) {
        totals[index] += weights[index * NODES + node];
      }
    }
    int chosen = 0;
    while (chosen < Math.min(most, count)) {
      int heaviest = chosen;
      for (int i = chosen + 1; i < count; i++) {
        heaviest = totals[order[i]] > totals[order[heaviest]] ? i : heaviest;
      }
      int index = order[heaviest];
      if (totals[index] < 0.01f * NODES) {
        break;
      }
      order[heaviest] = order[chosen];
      order[chosen++] = index;
    }
    normalise(order, chosen);
    return chosen;
  }
}
