package io.mend264.core.internal.temporal;

/**
 * A displacement for each square cell of a picture, in luma samples, taken at the cell's centre.
 */
final class FlowField {
  final int columns;
  final int rows;

  /** The side of a cell, in luma samples. */
  final int cell;

  final float[] dx;
  final float[] dy;

  /** Cells per sample; exact, as their side is a power of two. */
  private final float density;

  /** Creates a field of zeros that covers a picture. */
  FlowField(int width, int height, int cell) {
    this.columns = (width + cell - 1) / cell;
    this.rows = (height + cell - 1) / cell;
    this.cell = cell;
    this.density = 1f / cell;
    this.dx = new float[columns * rows];
    this.dy = new float[columns * rows];
  }

  /** Returns a field of zeros on the same grid. */
  FlowField blank() {
    return new FlowField(columns * cell, rows * cell, cell);
  }

  /** Returns the position of the centre of a column or row of cells. */
  float centre(int index) {
    return (index + 0.5f) * cell;
  }

  /** Returns the cell that holds a position, or the nearest one. */
  int cellAt(float x, float y) {
    return clamp((int) (y * density), rows) * columns + clamp((int) (x * density), columns);
  }

  /** Returns the cell in a column and row, or the nearest one. */
  int cell(int column, int row) {
    return clamp(row, rows) * columns + clamp(column, columns);
  }

  /** Interpolates values on this grid at a position. */
  float at(float[] values, float x, float y) {
    float column = x * density - 0.5f;
    float row = y * density - 0.5f;
    int left = clamp((int) column, columns);
    int top = clamp((int) row, rows);
    float across = column < 0 ? 0 : column - left;
    float down = row < 0 ? 0 : row - top;
    int first = top * columns + left;
    int right = left + 1 < columns ? 1 : 0;
    int below = top + 1 < rows ? columns : 0;
    float upper = values[first] + across * (values[first + right] - values[first]);
    float lower =
        values[first + below] + across * (values[first + below + right] - values[first + below]);
    return upper + down * (lower - upper);
  }

  /** Returns the displacement at a position, packed as in {@link MotionVectors}. */
  int vectorAt(float x, float y) {
    return MotionVectors.of(Math.round(4 * at(dx, x, y)), Math.round(4 * at(dy, x, y)));
  }

  /** Adds a multiple of a field on any grid. */
  void add(FlowField other, float factor) {
    boolean sameGrid = other.cell == cell && other.dx.length == dx.length;
    for (int row = 0, i = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, i++) {
        dx[i] +=
            factor * (sameGrid ? other.dx[i] : other.at(other.dx, centre(column), centre(row)));
        dy[i] +=
            factor * (sameGrid ? other.dy[i] : other.at(other.dy, centre(column), centre(row)));
      }
    }
  }

  /** Returns a multiple of this field. */
  FlowField times(float factor) {
    FlowField product = blank();
    product.add(this, factor);
    return product;
  }

  private static int clamp(int index, int count) {
    return Math.max(0, Math.min(count - 1, index));
  }
}
