package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.parse.BlockKind;

/**
 * Chooses a block's levels by their error and by their bits under the slice's present CABAC
 * probabilities: each level in coding order, then where the block ends. Costs are in {@link
 * Quantiser}'s units.
 */
final class LevelOptimiser {
  /** Roughly what saying that a block has levels adds to saying that it has none. */
  private static final float BLOCK_BITS = 1f;

  /** Lower than the price of other bits, since later pictures are predicted from these levels. */
  private static final float LEVEL_BIT_COST = 0.085f;

  /** A coefficient under so many steps never pays for a level. */
  private static final float LEAST = 0.55f;

  private final CabacContexts contexts;
  private final float[] exact = new float[64];
  private final int[] places = new int[64];
  private final int[] chosen = new int[64];
  private final float[] gains = new float[64];
  private float energy;
  private float saving;

  LevelOptimiser(CabacContexts contexts) {
    this.contexts = contexts;
  }

  float energy() {
    return energy;
  }

  float saving() {
    return saving;
  }

  /** Stores levels in scan order, and returns how many are not 0. A step is multiplier * unit. */
  int choose(
      int[] coefficients,
      int[] scan,
      int[] multipliers,
      float unit,
      BlockKind kind,
      int[] levels,
      int to) {
    int count = 0;
    float sum = 0;
    int first = scan.length - kind.scan.length;
    for (int place = first; place < scan.length; place++) {
      float value = Math.abs((float) coefficients[scan[place]]) * (multipliers[place] * unit);
      sum += value * value;
      exact[count] = value;
      places[count] = place - first;
      count += Float.floatToRawIntBits(LEAST - value) >>> 31;
      levels[to + place] = 0;
    }
    energy = sum;
    chooseLevels(kind, count);
    int end = chooseEnd(kind, count);
    int kept = 0;
    for (int i = 0; i < end; i++) {
      int sign = coefficients[scan[first + places[i]]] >> 31;
      levels[to + first + places[i]] = (chosen[i] ^ sign) - sign;
      kept += -chosen[i] >>> 31;
    }
    return kept;
  }

  /** Finds what each level gains over a zero within the block. */
  private void chooseLevels(BlockKind kind, int count) {
    int ones = 0;
    int larger = 0;
    for (int i = count - 1; i >= 0; i--) {
      float value = exact[i];
      int place = places[i];
      float bits = 1; // the sign
      if (place < kind.lastContexts.length) {
        int context = kind.significantContexts[place];
        bits +=
            contexts.bits(context, 1)
                - contexts.bits(context, 0)
                + contexts.bits(kind.lastContexts[place], 0);
      }
      int nearest = Math.min(Cavlc.MAX_LEVEL, (int) (value + 0.5f));
      int level = nearest;
      float gain = gain(value, nearest, bits + levelBits(kind, nearest, ones, larger));
      if (nearest > 1 && value < nearest) {
        float lower = gain(value, nearest - 1, bits + levelBits(kind, nearest - 1, ones, larger));
        level = lower > gain ? nearest - 1 : nearest;
        gain = Math.max(gain, lower);
      }
      chosen[i] = gain > 0 ? level : 0;
      gains[i] = gain > 0 ? gain : 0;
      ones += chosen[i] == 1 ? 1 : 0;
      larger += chosen[i] > 1 ? 1 : 0;
    }
  }

  private static float gain(float value, int level, float bits) {
    return level * (2 * value - level) - LEVEL_BIT_COST * bits;
  }

  private float levelBits(BlockKind kind, int level, int ones, int larger) {
    if (level == 1) {
      return contexts.bits(CabacContexts.firstBin(kind, ones, larger), 0);
    }
    int context = CabacContexts.laterBins(kind, larger);
    int prefix = Math.min(level - 1, CabacContexts.PREFIX_LIMIT);
    float end =
        prefix < CabacContexts.PREFIX_LIMIT
            ? contexts.bits(context, 0)
            : BitSink.ueLength(level - 1 - prefix);
    return contexts.bits(CabacContexts.firstBin(kind, ones, larger), 1)
        + (prefix - 1) * contexts.bits(context, 1)
        + end;
  }

  /** Returns how many of the candidates the block keeps. */
  private int chooseEnd(BlockKind kind, int count) {
    int end = 0;
    float best = 0;
    float gain = 0;
    float bits = BLOCK_BITS;
    int place = 0;
    for (int i = 0; i < count; i++) {
      if (chosen[i] == 0) {
        continue;
      }
      for (; place <= places[i] && place < kind.lastContexts.length; place++) {
        bits += contexts.bits(kind.significantContexts[place], 0);
      }
      gain += gains[i];
      float ending =
          places[i] < kind.lastContexts.length
              ? contexts.bits(kind.lastContexts[places[i]], 1)
                  - contexts.bits(kind.lastContexts[places[i]], 0)
              : 0;
      float total = gain - LEVEL_BIT_COST * (bits + ending);
      if (total > best) {
        best = total;
        end = i + 1;
      }
    }
    saving = best;
    return end;
  }
}
