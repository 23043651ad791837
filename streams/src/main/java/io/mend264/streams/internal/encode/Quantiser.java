package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.syntax.Parameters;
import java.util.Arrays;

/**
 * Turns a block's coefficients into levels, under flat scaling lists. Costs are in squared
 * quantiser steps, in which the price of a bit is the same at every QP. A QP here includes the
 * offset for bit depth.
 */
final class Quantiser {
  /** The Lagrange multiplier: what a bit is worth, in squared steps. */
  static final float BIT_COST = 0.11f;

  /** How levels are chosen. */
  enum Rounding {
    /** By a dead zone. */
    DEAD_ZONE,
    /** By their error and an estimate of their bits, which suits both entropy coders. */
    ESTIMATED,
    /** By their error and their true bits under CAVLC; for 4x4 blocks only. */
    EXACT
  }

  /** normAdjust4x4 (8.5.9) at the DC, by QP % 6. */
  private static final int[] STEPS = {10, 11, 13, 14, 16, 18};

  /** What the forward and the inverse 4x4 transform together multiply by, by odd coordinates. */
  private static final int[] GAINS = {16, 20, 25};

  /** The squared lengths of the 8x8 transform's basis vectors, by their number modulo 4. */
  private static final float[] LENGTHS = {8, 9.03125f, 5, 9.03125f};

  private static final int PRECISION = 15;

  /** The bits of a level of 1 after so many zeros, fitted to CABAC's. */
  private static final float[] RUN_BITS = new float[128];

  private static final float BLOCK_BITS = 2f;
  private static final int OFFSET = 13;

  static {
    for (int run = 0; run < RUN_BITS.length; run++) {
      RUN_BITS[run] = (float) (3.5f + 2f * StrictMath.log(1 + run));
    }
  }

  private final Rounding rounding;
  private final BlockLayout layout;

  /** By QP % 6 and place. */
  private final int[][] multipliers4x4 = new int[6][16];

  private final int[][] multipliers8x8 = new int[6][64];
  private final int[][] multipliersDc = new int[6][16];
  private final Cavlc cavlc = new Cavlc();
  private final float[] exact = new float[64];
  private final int[] places = new int[64];
  private float saving;
  private float energy;

  Quantiser(Parameters parameters, BlockLayout layout, Rounding rounding) {
    this.rounding = rounding;
    this.layout = layout;
    for (int row = 0; row < 6; row++) {
      for (int place = 0; place < 16; place++) {
        int at = layout.scan4x4[place];
        int norm = parameters.levelScale4x4(true, 0, row)[at] / 16;
        int gain = GAINS[(at & 1) + (at >> 2 & 1)];
        multipliers4x4[row][place] = Math.round((64f * (1 << PRECISION)) / (gain * norm));
      }
      Arrays.fill(multipliersDc[row], multipliers4x4[row][0]);
      for (int place = 0; place < 64; place++) {
        int at = layout.scan8x8[place];
        int norm = parameters.levelScale8x8(true, 0, row)[at] / 16;
        float gain = LENGTHS[at & 3] * LENGTHS[at >> 3 & 3];
        multipliers8x8[row][place] = Math.round((512f * (1 << PRECISION)) / (gain * norm));
      }
    }
  }

  /** Returns what a bit is worth in squared differences of 8-bit samples. */
  static float lambda(int qp) {
    float step = (STEPS[qp % 6] << (qp / 6)) / 16f;
    return BIT_COST * step * step;
  }

  Rounding rounding() {
    return rounding;
  }

  /** Returns how much lower the last block's cost is than that of leaving it out of the stream. */
  float saving() {
    return saving;
  }

  /** Returns the cost of leaving the last block out. */
  float energy() {
    return energy;
  }

  /** Quantises places {@code first} to 15 into {@code levels[to + place]}; returns TotalCoeff. */
  int block4x4(int[] coefficients, int first, int qp, int context, int[] levels, int to) {
    int shift = PRECISION + qp / 6;
    int count =
        round(coefficients, layout.scan4x4, first, multipliers4x4[qp % 6], shift, levels, to);
    return count - improve(levels, to, first, 16, context, count);
  }

  /** Quantises an 8x8 block into scan order, and returns the number of levels that are not 0. */
  int block8x8(int[] coefficients, int qp, int[] levels) {
    int shift = PRECISION + 1 + qp / 6;
    int count = round(coefficients, layout.scan8x8, 0, multipliers8x8[qp % 6], shift, levels, 0);
    return count - improve(levels, 0, 0, 64, 0, count);
  }

  /** Quantises the transformed DC coefficients of a plane into scan order. */
  void dcBlock(int[] coefficients, int[] scan, int qp, int context, int[] levels) {
    int dcQp = scan.length == 8 ? qp + 3 : qp;
    int shift = PRECISION + dcQp / 6 + (scan.length == 16 ? 2 : 1);
    int count = round(coefficients, scan, 0, multipliersDc[dcQp % 6], shift, levels, 0);
    improve(levels, 0, 0, scan.length, context, count);
  }

  private int round(
      int[] coefficients,
      int[] scan,
      int first,
      int[] multipliers,
      int shift,
      int[] levels,
      int to) {
    long one = 1L << shift;
    long offset =
        switch (rounding) {
          case DEAD_ZONE -> one / 3;
          case ESTIMATED -> OFFSET * one / 32;
          case EXACT -> 7 * one / 16;
        };
    float unit = 1f / one;
    float sum = 0;
    int count = 0;
    for (int place = first; place < scan.length; place++) {
      int coefficient = coefficients[scan[place]];
      int sign = coefficient >> 31;
      long scaled = (long) Math.abs(coefficient) * multipliers[place];
      int magnitude = Math.min(Cavlc.MAX_LEVEL, (int) ((scaled + offset) >> shift));
      float value = scaled * unit;
      exact[place] = value;
      sum += value * value;
      levels[to + place] = (magnitude ^ sign) - sign;
      places[count] = place;
      count += -magnitude >>> 31;
    }
    energy = sum;
    return count;
  }

  /** Returns how many levels became 0. */
  private int improve(int[] levels, int to, int first, int end, int context, int count) {
    return switch (rounding) {
      case DEAD_ZONE -> 0;
      case ESTIMATED -> prune(levels, to, first, count);
      case EXACT -> lower(levels, to, first, end, context, count);
    };
  }

  /** Drops the levels of 1 that do not pay for the runs of zeros that they divide or end. */
  private int prune(int[] levels, int to, int first, int count) {
    int kept = 0;
    int nextPlace = -1;
    float gain = 0;
    float bits = 0;
    for (int i = count - 1; i >= 0; i--) {
      int place = places[i];
      int run = place - (i > 0 ? places[i - 1] + 1 : first);
      int magnitude = Math.abs(levels[to + place]);
      float benefit = magnitude * (2 * exact[place] - magnitude);
      float added = RUN_BITS[run];
      if (kept > 0) {
        added += RUN_BITS[nextPlace - place - 1] - RUN_BITS[nextPlace - place + run];
      }
      if (magnitude == 1 && benefit < BIT_COST * added) {
        levels[to + place] = 0;
      } else {
        gain += benefit;
        bits += added + 2 * (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(magnitude));
        nextPlace = place;
        kept++;
      }
    }
    saving = kept == 0 ? 0 : gain - BIT_COST * (bits + BLOCK_BITS);
    if (saving < 0) {
      for (int i = 0; i < count; i++) {
        levels[to + places[i]] = 0;
      }
      saving = 0;
      kept = 0;
    }
    return count - kept;
  }

  /** Lowers each level by one where the true bits saved pay for it. */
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
}
