package io.mend264.core.internal.preset;

import io.mend264.core.Plane;
import io.mend264.core.internal.spatial.DamagedPlane;
import io.mend264.core.internal.spatial.Grey;

/**
 * A smooth surface stretched over all holes of a plane. It has one value at each corner of a lost
 * block: the mean of the received samples around that corner or, where there are none, the solution
 * of Laplace's equation. Between corners it is bilinear.
 */
final class Membrane {
  private static final byte UNUSED = 0;
  private static final byte WAITING = 1;
  private static final byte FREE = 2;
  private static final byte FIXED = 3;
  private static final int MAX_SWEEPS = 64;
  private static final float OVER_RELAXATION = 1.7f;

  private final DamagedPlane damage;

  /** The grid of corners has a ring of unused ones around it, so each has four neighbours. */
  private final int stride;

  private final int[] steps;
  private final float[] levels;
  private final byte[] kinds;

  Membrane(DamagedPlane damage) {
    this.damage = damage;
    this.stride = damage.columns() + 3;
    this.steps = new int[] {-1, 1, -stride, stride};
    this.levels = new float[stride * (damage.rows() + 3)];
    this.kinds = new byte[levels.length];
    int[] free = new int[Math.min(levels.length, 4 * damage.lostBlocks().length)];
    int count = 0;
    for (int address : damage.lostBlocks()) {
      for (int i = 0; i < 4; i++) {
        int column = address % damage.columns() + i % 2;
        int row = address / damage.columns() + i / 2;
        if (kinds[corner(column, row)] == UNUSED && !measure(column, row)) {
          free[count++] = corner(column, row);
        }
      }
    }
    if (count > 0) {
      relax(free, count);
    }
  }

  private int corner(int column, int row) {
    return (row + 1) * stride + column + 1;
  }

  /** Gives a corner the mean of what was received within half a block; false if nothing was. */
  private boolean measure(int column, int row) {
    Plane plane = damage.plane();
    int size = damage.blockSize();
    boolean aligned = damage.mask().isBlockAligned();
    int step = aligned ? 2 : 1;
    int sum = 0;
    int count = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int c = column - quadrant % 2;
      int r = row - quadrant / 2;
      if (aligned ? !damage.isIntact(c, r) : !damage.contains(c, r)) {
        continue;
      }
      int left = (column + c) * size / 2;
      int top = (row + r) * size / 2;
      for (int y = top; y < Math.min(top + size / 2, plane.height()); y += step) {
        for (int x = left; x < Math.min(left + size / 2, plane.width()); x += step) {
          if (aligned || !damage.mask().isLost(x, y)) {
            sum += plane.get(x, y);
            count++;
          }
        }
      }
    }
    levels[corner(column, row)] = count == 0 ? Grey.LEVEL : (float) sum / count;
    kinds[corner(column, row)] = count == 0 ? WAITING : FIXED;
    return count > 0;
  }

  /** Guesses the free corners from the rim inwards, then smooths them a bounded number of times. */
  private void relax(int[] free, int freeCount) {
    int[] queue = new int[freeCount];
    int count = 0;
    for (int i = 0; i < freeCount; i++) {
      if (neighbourMean(free[i], FIXED) >= 0) {
        kinds[free[i]] = FREE;
        levels[free[i]] = neighbourMean(free[i], FIXED);
        queue[count++] = free[i];
      }
    }
    for (int head = 0; head < count; head++) {
      for (int step : steps) {
        int next = queue[head] + step;
        if (kinds[next] == WAITING) {
          levels[next] = neighbourMean(next, FREE);
          kinds[next] = FREE;
          queue[count++] = next;
        }
      }
    }
    int sweeps = Math.min(MAX_SWEEPS, 4 + count);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      // The last sweeps are plain ones, which remove the ripple that over-relaxation leaves.
      float factor = sweep < sweeps - 4 ? OVER_RELAXATION : 1;
      for (int i = 0; i < count; i++) {
        levels[queue[i]] += factor * (neighbourMean(queue[i], FREE) - levels[queue[i]]);
      }
    }
  }

  /** Returns the mean of the neighbours of at least some kind, or -1 if there are none. */
  private float neighbourMean(int corner, byte leastKind) {
    float sum = 0;
    int count = 0;
    for (int step : steps) {
      if (kinds[corner + step] >= leastKind) {
        sum += levels[corner + step];
        count++;
      }
    }
    return count == 0 ? -1 : sum / count;
  }

  /** Returns whether a lost block is in a hole's interior, with nothing received near it. */
  boolean isInterior(int address) {
    return isInteriorAt(topLeft(address));
  }

  private int topLeft(int address) {
    return corner(address % damage.columns(), address / damage.columns());
  }

  private boolean isInteriorAt(int topLeft) {
    return isFree(topLeft)
        && isFree(topLeft + 1)
        && isFree(topLeft + stride)
        && isFree(topLeft + stride + 1);
  }

  private boolean isFree(int corner) {
    return kinds[corner] == FREE || kinds[corner] == WAITING;
  }

  /** Writes the surface over a lost block, row by row. */
  void render(int address, float[] block) {
    int at = topLeft(address);
    int size = damage.blockSize();
    for (int y = 0; y < size; y++) {
      float down = (y + 0.5f) / size;
      float left = mix(levels[at], levels[at + stride], down);
      float step = (mix(levels[at + 1], levels[at + stride + 1], down) - left) / size;
      for (int x = 0; x < size; x++) {
        block[y * size + x] = left + step * (x + 0.5f);
      }
    }
  }

  /** Fades an estimate into the surface towards interior blocks, so that no seam shows there. */
  void fade(int address, float[] surface, float[] estimate) {
    int at = topLeft(address);
    float topLeft = touchesInterior(at);
    float topRight = touchesInterior(at + 1);
    float bottomLeft = touchesInterior(at + stride);
    float bottomRight = touchesInterior(at + stride + 1);
    if (topLeft + topRight + bottomLeft + bottomRight == 0) {
      return;
    }
    int size = damage.blockSize();
    for (int i = 0; i < size * size; i++) {
      int y = i / size;
      float down = (y + 0.5f) / size;
      float across = (i % size + 0.5f) / size;
      float depth = mix(mix(topLeft, bottomLeft, down), mix(topRight, bottomRight, down), across);
      estimate[i] = mix(estimate[i], surface[i], depth * depth);
    }
  }

  private float touchesInterior(int corner) {
    boolean touches =
        isInteriorAt(corner)
            || isInteriorAt(corner - 1)
            || isInteriorAt(corner - stride)
            || isInteriorAt(corner - stride - 1);
    return touches ? 1 : 0;
  }

  private static float mix(float from, float to, float share) {
    return from + share * (to - from);
  }
}
