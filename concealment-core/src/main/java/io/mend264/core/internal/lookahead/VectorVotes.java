package io.mend264.core.internal.lookahead;

/**
 * Moves motion from one picture's grid of 8x8 blocks to another's. Each block is laid where it
 * lands, and votes in the blocks that it overlaps, by area. A block takes the mean of the votes
 * that agree with its heaviest one, so two objects that meet in it are not averaged.
 */
final class VectorVotes {
  /** Votes differ by at most this many samples, plus a share of their length, to agree. */
  private static final float AGREEMENT = 1.5f;

  private static final float AGREEMENT_SHARE = 0.15f;

  private final BlockVectors result;
  private final float[] weights;

  VectorVotes(int columns, int rows) {
    result = new BlockVectors(columns, rows);
    weights = new float[columns * rows];
  }

  /** Votes for the vector (dx, dy) with a block whose corner lands on the sample (x, y). */
  void cast(float x, float y, float dx, float dy, float weight) {
    int column = (int) Math.floor(x / 8);
    int row = (int) Math.floor(y / 8);
    float right = x / 8 - column;
    float below = y / 8 - row;
    add(column, row, dx, dy, weight * (1 - right) * (1 - below));
    add(column + 1, row, dx, dy, weight * right * (1 - below));
    add(column, row + 1, dx, dy, weight * (1 - right) * below);
    add(column + 1, row + 1, dx, dy, weight * right * below);
  }

  private void add(int column, int row, float dx, float dy, float weight) {
    if (weight <= 0 || column < 0 || row < 0 || column >= result.columns || row >= result.rows) {
      return;
    }
    int block = row * result.columns + column;
    float held = weights[block];
    float distance = Math.abs(dx - result.x[block]) + Math.abs(dy - result.y[block]);
    if (held > 0 && distance <= AGREEMENT + AGREEMENT_SHARE * (Math.abs(dx) + Math.abs(dy))) {
      float share = weight / (held + weight);
      result.x[block] += share * (dx - result.x[block]);
      result.y[block] += share * (dy - result.y[block]);
      weights[block] += weight;
    } else if (weight > held) {
      result.x[block] = dx;
      result.y[block] = dy;
      weights[block] = weight;
    }
  }

  /** Returns the vectors, known where their votes weigh at least {@code least}. Not a copy. */
  BlockVectors count(float least) {
    for (int block = 0; block < weights.length; block++) {
      result.known[block] = weights[block] >= least;
    }
    return result;
  }
}
