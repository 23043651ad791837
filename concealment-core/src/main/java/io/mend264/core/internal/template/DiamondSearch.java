package io.mend264.core.internal.template;

import io.mend264.core.internal.spatial.Window;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the place whose diamond of samples best matches that around a lost sample, by the weighted
 * mean absolute difference (Liu, Wang and Zhang 2010, equation 2). Of equal places the nearest
 * wins.
 */
final class DiamondSearch {
  /** The shape's point that is the lost sample itself. */
  static final int CENTRE = 0;

  /** Costs count in these units, which leaves their low bits to the distance that settles ties. */
  private static final int UNIT = 64;

  private static final int RECEIVED_WEIGHT = 8 * UNIT;

  /** With 25 points at most, one unknown sample costs more than this, and no true match does. */
  private static final int NO_MATCH = 1 << 22;

  private static final int UNKNOWN = 1 << 17;

  final int[][] shape;
  final ShiftedGrid grid;

  /** The last match's weighted mean absolute difference. */
  float distance;

  private final Window window;
  private final int concealedWeight;

  /** The starting costs of the places from the search square's first to its last. */
  private final int[] tieBreakers;

  private final int[] costs;

  DiamondSearch(Window window, int range, int order, double delta) {
    this.window = window;
    List<int[]> points = new ArrayList<>();
    points.add(new int[] {0, 0});
    for (int y = -order; y <= order; y++) {
      for (int x = Math.abs(y) - order; x <= order - Math.abs(y); x++) {
        if (x != 0 || y != 0) {
          points.add(new int[] {x, y});
        }
      }
    }
    shape = points.toArray(new int[0][]);
    grid = new ShiftedGrid(window, shape, order, UNKNOWN);
    concealedWeight = (int) Math.round(delta * RECEIVED_WEIGHT / UNIT) * UNIT;
    costs = new int[grid.places()];
    tieBreakers = new int[2 * range * (grid.stride + 1) + 1];
    for (int i = 0; i < tieBreakers.length; i++) {
      int dx = i % grid.stride - range;
      int dy = i / grid.stride - range;
      tieBreakers[i] = dx > range ? NO_MATCH : Math.min(UNIT - 1, Math.abs(dx) + Math.abs(dy));
    }
  }

  /** Returns the best place for the sample at (x, y) of the block, or -1 if there is none. */
  int find(int x, int y) {
    int place = grid.place(x, y);
    int from = place - tieBreakers.length / 2;
    int to = from + tieBreakers.length;
    System.arraycopy(tieBreakers, 0, costs, from, tieBreakers.length);
    forbidUnknown(grid.views[CENTRE], costs, from, to);
    int totalWeight = 0;
    for (int point = 1; point < shape.length; point++) {
      if (grid.isKnown(point, place)) {
        int index = window.index(x + shape[point][0], y + shape[point][1]);
        int weight = window.states[index] == Window.RECEIVED ? RECEIVED_WEIGHT : concealedWeight;
        addDifferences(grid.views[point], grid.sample(point, place), weight, costs, from, to);
        totalWeight += weight;
      }
    }
    int best = totalWeight == 0 ? -1 : cheapest(costs, from, to);
    distance = best < 0 ? 255 : (float) (costs[best] & -UNIT) / totalWeight;
    return best;
  }

  /** Returns the mean of the known samples in the diamond at (x, y), if there are any. */
  int contextMean(int x, int y, int otherwise) {
    int place = grid.place(x, y);
    int sum = 0;
    int count = 0;
    for (int point = 1; point < shape.length; point++) {
      if (grid.isKnown(point, place)) {
        sum += grid.sample(point, place);
        count++;
      }
    }
    return count == 0 ? otherwise : (sum + count / 2) / count;
  }

  private static void forbidUnknown(int[] view, int[] costs, int from, int to) {
    for (int i = from; i < to; i++) {
      costs[i] += (view[i] & UNKNOWN) << 5;
    }
  }

  private static void addDifferences(
      int[] view, int value, int weight, int[] costs, int from, int to) {
    for (int i = from; i < to; i++) {
      costs[i] += Math.abs(view[i] - value) * weight;
    }
  }

  private static int cheapest(int[] costs, int from, int to) {
    int best = -1;
    int least = NO_MATCH;
    for (int i = from; i < to; i++) {
      if (costs[i] < least) {
        least = costs[i];
        best = i;
      }
    }
    return best;
  }
}
