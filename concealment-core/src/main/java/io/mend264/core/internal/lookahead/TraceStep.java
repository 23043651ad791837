package io.mend264.core.internal.lookahead;

import io.mend264.core.Workers;
import java.util.Arrays;

/**
 * How a picture's correction follows from the next one's. Each 8x8 block takes a share of the
 * correction at the place that it moves to, and adds the error that was observed in it, if any.
 */
final class TraceStep {
  private static final short[] NOTHING = {};
  private static final int WHOLE = 127;

  /** The times of the earlier and of the later picture. */
  final long time;

  final long laterTime;

  private final int columns;
  private final int rows;

  /** In {@link BlockSampler#PHASES}: x, then y. */
  private final short[] vectors;

  /** In parts of {@link #WHOLE}; negative where the correction is taken blurred. */
  private final byte[] shares;

  /** For each row, its observed blocks from the left: the column, then the samples. */
  private final short[][] observations;

  private final int[] lengths;
  private boolean cut;

  TraceStep(long time, long laterTime, int columns, int rows) {
    this.laterTime = laterTime;
    this.time = time;
    this.columns = columns;
    this.rows = rows;
    vectors = new short[2 * columns * rows];
    shares = new byte[columns * rows];
    observations = new short[rows][];
    Arrays.fill(observations, NOTHING);
    lengths = new int[rows];
  }

  /** Sets where a block moves to, in samples. */
  void link(int block, float x, float y) {
    vectors[2 * block] = toPhases(x);
    vectors[2 * block + 1] = toPhases(y);
  }

  private static short toPhases(float samples) {
    return (short)
        Math.max(
            -Short.MAX_VALUE, Math.min(Short.MAX_VALUE, Math.round(BlockSampler.PHASES * samples)));
  }

  /** Returns where a block's corner moves to, in {@link BlockSampler#PHASES}. */
  int targetX(int column, int row) {
    return 8 * BlockSampler.PHASES * column + vectors[2 * (row * columns + column)];
  }

  int targetY(int column, int row) {
    return 8 * BlockSampler.PHASES * row + vectors[2 * (row * columns + column) + 1];
  }

  /**
   * Sets how much of the next picture's error was already there, from 0 to 1.
   *
   * @param blurred whether the block's own content is gone there, so that no detail may be taken
   */
  void setShare(int block, float share, boolean blurred) {
    shares[block] = (byte) ((blurred ? -1 : 1) * Math.round(WHOLE * share));
  }

  /** Adds an observed error in {@link Correction#UNIT}s. A row's blocks must come in order. */
  void observe(int column, int row, int[] samples) {
    int at = lengths[row];
    lengths[row] += 1 + samples.length;
    if (lengths[row] > observations[row].length) {
      int most = columns * (1 + samples.length);
      observations[row] = Arrays.copyOf(observations[row], Math.min(most, lengths[row] * 3 / 2));
    }
    observations[row][at++] = (short) column;
    for (int sample : samples) {
      observations[row][at++] = (short) sample;
    }
  }

  void markCut() {
    cut = true;
  }

  boolean isCut() {
    return cut;
  }

  boolean hasObservations() {
    return Arrays.stream(lengths).anyMatch(length -> length > 0);
  }

  long sizeBytes() {
    return 5L * shares.length + 2 * Arrays.stream(observations).mapToLong(row -> row.length).sum();
  }

  /** Works out the earlier picture's correction from the later one's. */
  void carryBack(Correction later, Correction earlier, Workers workers) {
    workers.forEach(rows, row -> carryRow(later, earlier, row));
  }

  private void carryRow(Correction later, Correction earlier, int row) {
    BlockSampler sampler = new BlockSampler();
    int[] sum = new int[Correction.BLOCK_SAMPLES];

    short[] observed = observations[row];
    int at = 0;
    for (int column = 0; column < columns; column++) {
      int share = (shares[row * columns + column] << Correction.WEIGHT_BITS) / WHOLE;
      boolean any =
          share < 0
              ? later.addBlurredTo(sum, targetX(column, row), targetY(column, row), -share)
              : share > 0
                  && later.addTo(sum, targetX(column, row), targetY(column, row), share, sampler);
      if (at < lengths[row] && observed[at] == column) {
        any = true;
        at++;
        for (int i = 0; i < sum.length; i++) {
          sum[i] += observed[at++];
        }
      }
      if (any) {
        earlier.set(column, row, sum);
        Arrays.fill(sum, 0);
      } else {
        earlier.clear(column, row);
      }
    }
  }
}
