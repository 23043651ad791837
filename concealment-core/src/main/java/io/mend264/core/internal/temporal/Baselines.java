package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;

/** The two temporal methods that papers compare with. Both work in raster order on one thread. */
final class Baselines {
  private static final int SIDE_BLOCKS = 8;

  private final DamagedScene scene;
  private final Predictor predictor = new Predictor();
  private final Blender blender;

  Baselines(DamagedScene scene) {
    this.scene = scene;
    this.blender = new Blender(scene, predictor);
  }

  /** Copies each lost macroblock from the same place in the nearest picture. */
  void copy(int[] vectors) {
    for (int address = 0; address < vectors.length; address++) {
      if (scene.losses().isLost(address)) {
        blender.copy(address % scene.columns, address / scene.columns, Hypothesis.of(0, 0));
        vectors[address] = 0;
      }
    }
  }

  /** Returns whether something was received, and all of it is intra. */
  boolean isIntraPicture() {
    for (int row = 0; row < scene.rows; row++) {
      for (int column = 0; column < scene.columns; column++) {
        if (scene.isReceived(column, row) && scene.coded(2 * column, 2 * row) != Hypothesis.NONE) {
          return false;
        }
      }
    }
    return scene.losses().lostCount() < scene.columns * scene.rows;
  }

  /**
   * Boundary matching (Lam, Reibman and Liu 1993): of the zero vector and those of the adjacent
   * blocks, takes the one whose macroblock differs least from the samples just outside it.
   * Concealed neighbours count only for a macroblock that has no received one.
   */
  void matchBoundaries(int[] vectors) {
    long[] chosenAbove = new long[scene.columns];
    for (int row = 0; row < scene.rows; row++) {
      for (int column = 0; column < scene.columns; column++) {
        if (scene.isLost(column, row)) {
          chosenAbove[column] = bestAtBoundary(column, row, chosenAbove);
          blender.copy(column, row, chosenAbove[column]);
          vectors[row * scene.columns + column] = scene.towardsNearest(chosenAbove[column]);
        }
      }
    }
  }

  private long bestAtBoundary(int column, int row, long[] latest) {
    boolean enclosed = !scene.touchesReceived(column, row);
    long best = Hypothesis.of(0, 0);
    int least = sideMismatch(column, row, best, enclosed);
    for (int side = 0; side < SIDE_BLOCKS; side++) {
      int blockX = 2 * column + Border.blockX(side);
      int blockY = 2 * row + Border.blockY(side);
      if (!isUsable(column, row, blockX >> 1, blockY >> 1, enclosed)) {
        continue;
      }
      long candidate = enclosed ? latest[blockX >> 1] : scene.coded(blockX, blockY);
      if (candidate != Hypothesis.NONE && candidate != best) {
        int mismatch = sideMismatch(column, row, candidate, enclosed);
        if (mismatch < least) {
          least = mismatch;
          best = candidate;
        }
      }
    }
    return best;
  }

  private boolean isUsable(int column, int row, int otherColumn, int otherRow, boolean enclosed) {
    return enclosed
        ? scene.contains(otherColumn, otherRow) && (otherColumn < column || otherRow < row)
        : scene.isReceived(otherColumn, otherRow);
  }

  private int sideMismatch(int column, int row, long candidate, boolean enclosed) {
    blender.copy(column, row, candidate);
    Plane luma = scene.target.luma();
    int sum = 0;
    for (int side = 0; side < 4; side++) {
      int dx = side < 2 ? 0 : 2 * side - 5;
      int dy = side < 2 ? 2 * side - 1 : 0;
      if (isUsable(column, row, column + dx, row + dy, enclosed)) {
        for (int i = 0; i < 16; i++) {
          int x = 16 * column + (dx == 0 ? i : dx < 0 ? 0 : 15);
          int y = 16 * row + (dy == 0 ? i : dy < 0 ? 0 : 15);
          sum += Math.abs(luma.get(x, y) - luma.get(x + dx, y + dy));
        }
      }
    }
    return sum;
  }
}
