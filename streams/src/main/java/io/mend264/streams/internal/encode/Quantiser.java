package io.mend264.streams.internal.encode;

/**
 * Turns a block's coefficients into levels. Costs are in squared quantiser steps, in which the
 * price of a bit is the same at every QP.
 */
final class Quantiser {
  /** The Lagrange multiplier: what a bit is worth, in squared steps. */
  static final float BIT_COST = 0.11f;

  /** normAdjust4x4 (8.5.9) by QP % 6, for positions with no, one and two odd coordinates. */
  private static final int[][] SCALES = {
    {10, 13, 16}, {11, 14, 18}, {13, 16, 20}, {14, 18, 23}, {16, 20, 25}, {18, 23, 29}
  };

  /** What the forward and the inverse transform together multiply by, in the same order. */
  private static final int[] GAINS = {16, 20, 25};

  private static final int PRECISION = 15;
  private static final int[][] MULTIPLIERS = multipliers();

  private final boolean optimises;
  private final Cavlc cavlc = new Cavlc();
  private final float[] exact = new float[16];
  private float saving;

  /** With {@code optimises}, levels are chosen by rate and distortion, else by a dead zone. */
  Quantiser(boolean optimises) {
    this.optimises = optimises;
  }

  private static int oddCoordinates(int place) {
    return (Candidate.ZIGZAG[place] & 1) + (Candidate.ZIGZAG[place] >> 2 & 1);
  }

  /** Rows 0 to 5 are by place; rows 6 to 11 repeat the DC's, for blocks of DC coefficients. */
  private static int[][] multipliers() {
    int[][] table = new int[12][16];
    for (int row = 0; row < table.length; row++) {
      for (int place = 0; place < 16; place++) {
        int kind = row < 6 ? oddCoordinates(place) : 0;
        table[row][place] =
            Math.round((64f * (1 << PRECISION)) / (GAINS[kind] * SCALES[row % 6][kind]));
      }
    }
    return table;
  }

  /** Returns what a bit is worth in squared sample differences. */
  static float lambda(int qp) {
    float step = (SCALES[qp % 6][0] << (qp / 6)) / 16f;
    return BIT_COST * step * step;
  }

  /** Scales levels in scan order into coefficients in raster order, as a decoder does. */
  static void rescale(int[] levels, int from, int qp, int[] out) {
    for (int place = 0; place < 16; place++) {
      out[Candidate.ZIGZAG[place]] =
          (levels[from + place] * SCALES[qp % 6][oddCoordinates(place)]) << (qp / 6);
    }
  }

  boolean optimises() {
    return optimises;
  }

  /** Returns how much lower the last block's cost is than that of leaving it out of the stream. */
  float saving() {
    return saving;
  }

  /** Quantises places {@code first} to 15 into {@code levels[to + place]}; returns TotalCoeff. */
  int block(int[] coefficients, int first, int qp, int context, int[] levels, int to) {
    int shift = PRECISION + qp / 6;
    int count = round(coefficients, first, 16, MULTIPLIERS[qp % 6], shift, levels, to);
    return optimises ? count - lower(levels, to, first, 16, context, count) : count;
  }

  /** Quantises a block of 4 chroma or 16 luma DC coefficients, whose transforms gain 2 and 4. */
  void dcBlock(int[] coefficients, int size, int qp, int context, int[] levels) {
    int shift = PRECISION + qp / 6 + (size == 4 ? 1 : 2);
    int count = round(coefficients, 0, size, MULTIPLIERS[6 + qp % 6], shift, levels, 0);
    if (optimises) {
      lower(levels, 0, 0, size, context, count);
    }
  }

  private int round(
      int[] coefficients, int first, int end, int[] multipliers, int shift, int[] levels, int to) {
    int offset = optimises ? (7 << shift) / 16 : (1 << shift) / 3;
    float unit = 1f / (1 << shift);
    int count = 0;
    for (int place = first; place < end; place++) {
      int sign = coefficients[place] >> 31;
      int scaled = Math.abs(coefficients[place]) * multipliers[place];
      int magnitude = Math.min(Cavlc.MAX_LEVEL, (scaled + offset) >> shift);
      if (optimises) {
        exact[place] = scaled * unit;
      }
      levels[to + place] = (magnitude ^ sign) - sign;
      count += -magnitude >>> 31;
    }
    return count;
  }

  /** Lowers each level by one where the true bits saved pay for it; returns how many became 0. */
  private int lower(int[] levels, int to, int first, int end, int context, int count) {
    int bits = cavlc.bits(levels, to + first, end - first, context);
    int emptied = 0;
    float gain = 0;
    for (int place = end - 1; count > 0 && place >= first; place--) {
      int level = levels[to + place];
      if (level == 0) {
        continue;
      }
      float harm = 1 + 2 * (exact[place] - Math.abs(level));
      if (Math.abs(level) == 1 || harm < 1) {
        levels[to + place] = level - Integer.signum(level);
        int fewer = cavlc.bits(levels, to + first, end - first, context);
        if (harm < BIT_COST * (bits - fewer)) {
          bits = fewer;
          level = levels[to + place];
          emptied += level == 0 ? 1 : 0;
        }
        levels[to + place] = level;
      }
      gain += Math.abs(level) * (2 * exact[place] - Math.abs(level));
    }
    saving = gain - BIT_COST * bits;
    return emptied;
  }

  /** Returns the whole cost of the last 16-place block, if levels are optimised. */
  float cost() {
    float energy = 0;
    for (float value : exact) {
      energy += value * value;
    }
    return energy - saving;
  }
}
