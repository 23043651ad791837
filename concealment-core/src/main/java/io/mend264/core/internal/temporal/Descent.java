package io.mend264.core.internal.temporal;

/** A search for the vector of least cost: seeds first, then downhill in shrinking steps. */
abstract class Descent {
  private static final int REMEMBERED = 64;
  private static final int MAX_MOVES_PER_STEP = 6;

  private final int[] tried = new int[REMEMBERED];
  private int triedCount;
  private int best;
  private int bestCost;

  abstract int cost(int vector);

  final void restart() {
    triedCount = 0;
    best = 0;
    bestCost = Integer.MAX_VALUE;
  }

  /** Tries a vector, unless it has been tried. Of equal costs the first wins. */
  final void offer(int vector) {
    for (int i = Math.min(triedCount, REMEMBERED) - 1; i >= 0; i--) {
      if (tried[i] == vector) {
        return;
      }
    }
    tried[triedCount++ % REMEMBERED] = vector;
    int cost = cost(vector);
    if (cost < bestCost) {
      bestCost = cost;
      best = vector;
    }
  }

  /** Walks downhill with steps from {@code widest} to {@code finest} quarter samples. */
  final void descend(int widest, int finest) {
    for (int step = widest; step >= finest; step >>= 1) {
      for (int move = 0; move < MAX_MOVES_PER_STEP; move++) {
        int centre = best;
        offer(MotionVectors.add(centre, MotionVectors.of(step, 0)));
        offer(MotionVectors.add(centre, MotionVectors.of(-step, 0)));
        offer(MotionVectors.add(best, MotionVectors.of(0, step)));
        offer(MotionVectors.add(best, MotionVectors.of(0, -step)));
        if (best == centre) {
          break;
        }
      }
    }
  }

  final int best() {
    return best;
  }

  final int bestCost() {
    return bestCost;
  }
}
