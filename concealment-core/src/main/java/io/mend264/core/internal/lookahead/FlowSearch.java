package io.mend264.core.internal.lookahead;

import io.mend264.core.Plane;
import io.mend264.core.internal.temporal.PackedSamples;

/**
 * Finds where a macroblock of one picture is in the next, where no coded vector says so. The
 * macroblock may be wrong, and a free search would then follow its errors and hide them. So a
 * vector must match better the further it strays from the one that is expected. One thread at a
 * time.
 */
final class FlowSearch {
  private static final int SIDE = 16;
  private static final int MAX_MOVES = 6;
  private static final float MOST_GAIN = 1;
  private static final float LEAST_DETAIL = 0.6f;

  /** With less weight than this, no match could move a vector. */
  private static final float LEAST_TRUST = 0.03f;

  /** Keeps differences positive; it does not change their variance. */
  private static final int BIAS = 16 * 256;

  private static final long HALVES = 0x0000ffff0000ffffL;

  private final Plane from;
  private final Plane to;

  /** Large pictures are matched on every second sample. */
  private final int step;

  /** The samples that are matched, times 16, four in each element. */
  private final long[] block = new long[SIDE * SIDE / 4];

  private int left;
  private int top;
  private int shift;
  private float expectedX;
  private float expectedY;
  private float doubt;
  private float trust;
  private float bestCost;
  private float bestMismatch;

  /** The best vector so far, in quarter samples. */
  int bestX;

  int bestY;

  FlowSearch(Plane from, Plane to) {
    this.from = from;
    this.to = to;
    step = from.width() * from.height() > 720 * 576 ? 2 : 1;
  }

  /**
   * Searches for a macroblock.
   *
   * @param elsewhere how many macroblocks to the right of its own place the search is made
   * @param matchWeight how much a good match counts against straying
   */
  void search(int column, int row, FlowPrior prior, int elsewhere, float matchWeight) {
    left = SIDE * column;
    top = SIDE * row;
    shift = SIDE * elsewhere;
    for (int y = 0, i = 0; y < SIDE; y += step) {
      int line = from.offset() + (top + y) * from.stride() + left;
      for (int x = 0; x < SIDE; x += 8) {
        for (int odd = 0; odd < 2; odd += step) {
          block[i++] =
              16 * PackedSamples.even(PackedSamples.load(from.data(), line + x) >>> (8 * odd));
        }
      }
    }
    trust = matchWeight;
    expectedX = 4 * prior.x;
    expectedY = 4 * prior.y;
    doubt = 4 * prior.doubt;
    bestCost = Float.MAX_VALUE;
    if (trust < LEAST_TRUST) {
      bestX = Math.round(expectedX);
      bestY = Math.round(expectedY);
      return;
    }
    offer(Math.round(expectedX), Math.round(expectedY));
    for (int i = 0; i < prior.count; i++) {
      offer(Math.round(4 * prior.candidatesX[i]), Math.round(4 * prior.candidatesY[i]));
    }
    offer(0, 0);
    for (int reach = doubt > 12 ? 8 : doubt > 4 ? 4 : 2; reach > 0; reach /= 2) {
      descend(reach);
    }
  }

  private void descend(int reach) {
    for (int move = 0; move < MAX_MOVES; move++) {
      int x = bestX;
      int y = bestY;
      offer(x - reach, y);
      if (bestX == x) {
        offer(x + reach, y);
      }
      offer(bestX, y - reach);
      if (bestY == y) {
        offer(bestX, y + reach);
      }
      if (x == bestX && y == bestY) {
        return;
      }
    }
  }

  /** The cost is the negative logarithm of a posterior, with heavy tails in both of its parts. */
  private void offer(int x, int y) {
    if (bestCost != Float.MAX_VALUE && x == bestX && y == bestY) {
      return;
    }
    float dx = (x - expectedX) / doubt;
    float dy = (y - expectedY) / doubt;
    float straying = (float) Math.sqrt(1 + dx * dx + dy * dy);
    // No match is expected to beat the best one so far by more than a certain factor.
    if (bestCost != Float.MAX_VALUE
        && straying + trust * Math.max(0, bestMismatch - MOST_GAIN) >= bestCost) {
      return;
    }
    float mismatch = (float) StrictMath.log(mismatch(x, y) / 2 + 1);
    float cost = straying + trust * mismatch;
    if (cost < bestCost) {
      bestCost = cost;
      bestMismatch = mismatch;
      bestX = x;
      bestY = y;
    }
  }

  /** Returns the variance of the difference, which a change of brightness does not enter. */
  private float mismatch(int vectorX, int vectorY) {
    int origin = origin(vectorX, vectorY);
    int right = vectorX & 3;
    int down = vectorY & 3;
    int a = (4 - right) * (4 - down);
    int b = right * (4 - down);
    int c = (4 - right) * down;
    int d = right * down;
    byte[] data = to.data();
    int stride = to.stride();
    long sums = 0;
    long squares = 0;
    int words = 0;
    for (int y = 0; y < SIDE; y += step) {
      for (int p = origin + y * stride, end = p + SIDE; p < end; p += 8) {
        for (int odd = 0; odd < 2; odd += step) {
          long upper = PackedSamples.load(data, p + odd);
          long lower = PackedSamples.load(data, p + odd + stride);
          long lanes =
              a * PackedSamples.even(upper)
                  + b * PackedSamples.odd(upper)
                  + c * PackedSamples.even(lower)
                  + d * PackedSamples.odd(lower)
                  + BIAS * PackedSamples.ONES
                  - block[words++];
          // As two halves of two lanes each, one times its mirror image has its squares in the
          // middle.
          long first = lanes & HALVES;
          long second = lanes >>> 16 & HALVES;
          sums += first + second;
          squares +=
              (first * Long.rotateLeft(first, 32) + second * Long.rotateLeft(second, 32)) >>> 32;
        }
      }
    }
    long sum = (sums & 0xffffffffL) + (sums >>> 32);
    long count = 4L * words;
    return (count * squares - sum * sum) / (256f * count * count);
  }

  /** A block that would cross the picture's edge is matched just inside it. */
  private int origin(int vectorX, int vectorY) {
    int x = BlockSampler.clamp((left + shift) % to.width() + (vectorX >> 2), to.width() - SIDE);
    int y = BlockSampler.clamp(top + (vectorY >> 2), to.height() - SIDE);
    return to.offset() + y * to.stride() + x;
  }

  /** Returns whether a macroblock has enough fine detail to be recognised by. */
  boolean hasDetail(int column, int row) {
    float sum = 0;
    for (int i = 0; i < 4; i++) {
      sum += ErrorVariance.texture(from, 2 * column + (i & 1), 2 * row + (i >> 1));
    }
    return sum / 4 >= LEAST_DETAIL;
  }

  /** Returns how well the fine detail agrees along the best vector, from -1 to 1. */
  float detailCorrelation() {
    int source = from.offset() + top * from.stride() + left;
    int target = origin(bestX + 2, bestY + 2);
    long product = 0;
    long own = 0;
    long other = 0;
    for (int y = 0; y < SIDE - 2; y++) {
      for (int x = 0; x < SIDE - 2; x++) {
        for (int axis = 0; axis < 2; axis++) {
          long a = slope(from, source + y * from.stride() + x, axis);
          long b = slope(to, target + y * to.stride() + x, axis);
          product += a * b;
          own += a * a;
          other += b * b;
        }
      }
    }
    return (float) (product / Math.sqrt((own + 1.0) * (other + 1.0)));
  }

  private static int slope(Plane plane, int at, int axis) {
    return (plane.data()[at + 2 * (axis == 0 ? 1 : plane.stride())] & 0xff)
        - (plane.data()[at] & 0xff);
  }
}
