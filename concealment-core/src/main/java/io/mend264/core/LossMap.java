package io.mend264.core;

import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Which macroblocks of a picture are lost. A macroblock's address is {@code row * columns() +
 * column}. Immutable.
 */
public final class LossMap {
  private final int columns;
  private final int rows;
  private final BitSet lost;

  private LossMap(int columns, int rows, BitSet lost) {
    if (columns <= 0 || rows <= 0) {
      throw new IllegalArgumentException("a loss map cannot be " + columns + "x" + rows);
    }
    this.columns = columns;
    this.rows = rows;
    this.lost = lost;
  }

  /** Returns a map in which nothing is lost. */
  public static LossMap none(int columns, int rows) {
    return new LossMap(columns, rows, new BitSet(0));
  }

  /** Returns the map of the addresses that {@code isLost} accepts, asked in rising order. */
  public static LossMap of(int columns, int rows, IntPredicate isLost) {
    BitSet lost = new BitSet();
    for (int address = 0; address < columns * rows; address++) {
      if (isLost.test(address)) {
        lost.set(address);
      }
    }
    return new LossMap(columns, rows, lost);
  }

  /** Returns the picture's width in macroblocks. */
  public int columns() {
    return columns;
  }

  /** Returns the picture's height in macroblocks. */
  public int rows() {
    return rows;
  }

  /** Returns whether the macroblock at a column and row is lost. */
  public boolean isLost(int column, int row) {
    return lost.get(Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns));
  }

  /** Returns whether the macroblock at an address is lost. */
  public boolean isLost(int address) {
    return lost.get(Objects.checkIndex(address, columns * rows));
  }

  /** Returns how many macroblocks are lost. */
  public int lostCount() {
    return lost.cardinality();
  }

  /** Returns whether nothing is lost. */
  public boolean isEmpty() {
    return lost.isEmpty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LossMap map
        && columns == map.columns
        && rows == map.rows
        && lost.equals(map.lost);
  }

  @Override
  public int hashCode() {
    return Objects.hash(columns, rows, lost);
  }

  @Override
  public String toString() {
    return "LossMap " + columns + "x" + rows + " " + lost;
  }
}
