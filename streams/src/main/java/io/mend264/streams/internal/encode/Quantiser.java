package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.parse.BlockKind;
import java.util.Arrays;

/**
 * Turns a block's coefficients into levels, under flat scaling lists. Costs are in squared
 * quantiser steps, in which the price of a bit is the same at every QP.
 */
final class Quantiser {
  /** The Lagrange multiplier: what a bit is worth, in squared steps. */
  static final float BIT_COST = 0.11f;

  /** How levels are chosen. */
  enum Rounding {
    /** By a dead zone. */
    DEAD_ZONE,
    /** By their error and their bits under CABAC, which serve as an estimate for CAVLC too. */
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

  private final Rounding rounding;
  private final DecoderMirror mirror;
  private final BlockLayout layout;

  /** By QP % 6 and place. */
  private final int[][] multipliers4x4 = new int[6][16];

  private final int[][] multipliers8x8 = new int[6][64];
  private final int[][] multipliersDc = new int[6][16];
  private final Cavlc cavlc = new Cavlc();
  private final float[] exact = new float[16];
  private final LevelOptimiser optimiser;

  /** The nC of the block in hand. */
  private int context;

  private float saving;
  private float energy;

  Quantiser(DecoderMirror mirror, Rounding rounding) {
    this.mirror = mirror;
    this.rounding = rounding;
    layout = mirror.layout;
    optimiser = new LevelOptimiser(mirror.history.contexts);
    for (int row = 0; row < 6; row++) {
      for (int place = 0; place < 16; place++) {
        int at = layout.scan4x4[place];
        int norm = mirror.parameters.levelScale4x4(true, 0, row)[at] / 16;
        int gain = GAINS[(at & 1) + (at >> 2 & 1)];
        multipliers4x4[row][place] = Math.round((64f * (1 << PRECISION)) / (gain * norm));
      }
      Arrays.fill(multipliersDc[row], multipliers4x4[row][0]);
      for (int place = 0; place < 64; place++) {
        int at = layout.scan8x8[place];
        int norm = mirror.parameters.levelScale8x8(true, 0, row)[at] / 16;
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

  /** Quantises a block of a candidate, without a separate DC, and returns TotalCoeff. */
  int block4x4(int[] coefficients, Candidate candidate, int block) {
    int plane = layout.planeOf(block);
    int qp = mirror.parameters.planeQp(plane, candidate.qp);
    int type = candidate.separatesDc(plane) ? BlockKind.AC : BlockKind.SMALL;
    context = rounding == Rounding.EXACT ? mirror.history.context(candidate, block) : 0;
    BlockKind kind = layout.kind(plane, type);
    int shift = PRECISION + qp / 6;
    return quantise(
        coefficients,
        layout.scan4x4,
        multipliers4x4[qp % 6],
        shift,
        kind,
        candidate.levels,
        16 * block);
  }

  /** Quantises an 8x8 block of luma into scan order, and returns how many levels are not 0. */
  int block8x8(int[] coefficients, Candidate candidate, int[] levels) {
    int qp = mirror.parameters.planeQp(0, candidate.qp);
    BlockKind kind = layout.kind(0, BlockKind.LARGE);
    int shift = PRECISION + 1 + qp / 6;
    return quantise(coefficients, layout.scan8x8, multipliers8x8[qp % 6], shift, kind, levels, 0);
  }

  /** Quantises the transformed DC coefficients of a plane into scan order. */
  void dcBlock(int[] coefficients, int[] scan, Candidate candidate, int plane, int[] levels) {
    int qp = mirror.parameters.planeQp(plane, candidate.qp) + (scan.length == 8 ? 3 : 0);
    int shift = PRECISION + qp / 6 + (scan.length == 16 ? 2 : 1);
    context = scan.length == 16 ? mirror.history.context(candidate, layout.start(plane)) : 0;
    BlockKind kind = layout.kind(plane, BlockKind.DC);
    quantise(coefficients, scan, multipliersDc[qp % 6], shift, kind, levels, 0);
  }

  private int quantise(
      int[] coefficients,
      int[] scan,
      int[] multipliers,
      int shift,
      BlockKind kind,
      int[] levels,
      int to) {
    long one = 1L << shift;
    float unit = 1f / one;
    if (rounding == Rounding.ESTIMATED) {
      int count = optimiser.choose(coefficients, scan, multipliers, unit, kind, levels, to);
      energy = optimiser.energy();
      saving = optimiser.saving();
      return count;
    }
    long offset = rounding == Rounding.EXACT ? 7 * one / 16 : one / 3;
    int first = scan.length - kind.scan.length;
    int count = 0;
    for (int place = first; place < scan.length; place++) {
      int coefficient = coefficients[scan[place]];
      int sign = coefficient >> 31;
      long scaled = (long) Math.abs(coefficient) * multipliers[place];
      int magnitude = Math.min(Cavlc.MAX_LEVEL, (int) ((scaled + offset) >> shift));
      if (rounding == Rounding.EXACT) {
        exact[place] = scaled * unit;
      }
      levels[to + place] = (magnitude ^ sign) - sign;
      count += -magnitude >>> 31;
    }
    return rounding == Rounding.EXACT
        ? count - lower(levels, to, first, scan.length, count)
        : count;
  }

  /** Lowers each level by one where the true bits saved pay for it; returns how many became 0. */
  private int lower(int[] levels, int to, int first, int end, int count) {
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
    energy = 0;
    for (int place = first; place < end; place++) {
      energy += exact[place] * exact[place];
    }
    return emptied;
  }
}
