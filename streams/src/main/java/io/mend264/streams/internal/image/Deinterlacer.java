package io.mend264.streams.internal.image;

import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;

/**
 * Makes a progressive picture of the moment of one field. The other field's rows are kept where
 * they fit between this field's, as in still areas, and are interpolated where they would comb.
 */
public final class Deinterlacer {
  /** Combing is summed over this many samples to each side, which averages out noise. */
  private static final int REACH = 2;

  /** Combing of up to this amplitude, in 8-bit steps, is taken for noise and detail. */
  private static final int STILL = 1;

  /** From this amplitude on, nothing of the other field is used. */
  private static final int MOVING = 5;

  private Deinterlacer() {}

  /** Returns a new frame whose rows of one parity (0 for the top field) are those of the input. */
  public static SampleFrame apply(SampleFrame woven, int parity) {
    SampleFrame result = woven.copy();
    for (int plane = 0; plane < 3; plane++) {
      apply(woven.planes().get(plane), parity, result.planes().get(plane));
    }
    return result;
  }

  private static void apply(SamplePlane woven, int parity, SamplePlane result) {
    int width = woven.width();
    if (woven.height() < 2) {
      return;
    }
    int[][] rows = new int[7][width];
    int[] combs = new int[width + 2 * REACH + 1];
    int[] out = new int[width];
    int step = (2 * REACH + 1) << (woven.bitDepth() - 8);
    int still = STILL * step;
    int ramp = (MOVING - STILL) * step;
    for (int y = 1 - parity; y < woven.height(); y += 2) {
      for (int tap = 0; tap < rows.length; tap++) {
        SampleRows.read(woven, nearestOfItsField(y + tap - 3, woven.height()), rows[tap]);
      }
      for (int x = -REACH; x < width + REACH; x++) {
        combs[x + REACH + 1] =
            combs[x + REACH] + combing(rows, Math.max(0, Math.min(width - 1, x)));
      }
      for (int x = 0; x < width; x++) {
        int motion = Math.min(ramp, combs[x + 2 * REACH + 1] - combs[x] - still);
        int own = rows[3][x];
        if (motion > 0) {
          int cubic = (9 * (rows[2][x] + rows[4][x]) - rows[0][x] - rows[6][x] + 8) >> 4;
          own += (cubic - own) * motion / ramp;
        }
        out[x] = own;
      }
      SampleRows.write(out, result, y);
    }
  }

  /**
   * Returns how strongly five rows zigzag. It is 0 unless they alternate up and down, so that an
   * edge or a single thin line is not taken for motion.
   */
  private static int combing(int[][] rows, int x) {
    int own = rows[3][x];
    int above = rows[2][x];
    int below = rows[4][x];
    int sign = own * 2 > above + below ? 1 : -1;
    int peak = Math.min(sign * (own - above), sign * (own - below));
    int beyond = Math.max(sign * (rows[1][x] - above), sign * (rows[5][x] - below));
    return Math.max(0, Math.min(peak, beyond));
  }

  private static int nearestOfItsField(int y, int height) {
    if (y < 0) {
      return y & 1;
    }
    return y < height ? y : height - 1 - ((y - height + 1) & 1);
  }
}
