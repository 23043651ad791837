package io.mend264.core.internal.temporal;

/**
 * What is known of each cell's displacement d, as the quadratic cost {@code d'Jd - 2b'd}. J is a
 * structure tensor: an edge fixes only the motion across it, and a flat cell fixes nothing.
 */
final class FlowEvidence {
  private static final float OVER_RELAXATION = 1.6f;
  private static final int SWEEPS_PER_WEIGHTING = 4;

  final float[] xx;
  final float[] xy;
  final float[] yy;
  final float[] bx;
  final float[] by;

  FlowEvidence(int cells) {
    xx = new float[cells];
    xy = new float[cells];
    yy = new float[cells];
    bx = new float[cells];
    by = new float[cells];
  }

  /** Returns how firmly a cell is held. */
  float strength(int cell) {
    return xx[cell] + yy[cell];
  }

  /** Returns roughly how firmly a cell is held in its weakest direction. */
  float corner(int cell) {
    return (xx[cell] * yy[cell] - xy[cell] * xy[cell]) / (strength(cell) + Float.MIN_NORMAL);
  }

  /** Adds the belief that a cell moves by (dx, dy), with a multiple of another cell's tensor. */
  void observe(int cell, float dx, float dy, FlowEvidence shapes, int shape, float weight) {
    float a = weight * shapes.xx[shape];
    float b = weight * shapes.xy[shape];
    float c = weight * shapes.yy[shape];
    xx[cell] += a;
    xy[cell] += b;
    yy[cell] += c;
    bx[cell] += a * dx + b * dy;
    by[cell] += b * dx + c * dy;
  }

  /** Adds the belief that a cell moves by (dx, dy), equally firm in all directions. */
  void observe(int cell, float dx, float dy, float weight) {
    xx[cell] += weight;
    yy[cell] += weight;
    bx[cell] += weight * dx;
    by[cell] += weight * dy;
  }

  /**
   * Moves a field towards the least sum of this cost and its own total variation.
   *
   * @param smoothness the cost of each sample of difference between neighbouring cells
   * @param knee the difference below which that cost is quadratic
   * @param rounds how often the weights of the differences are renewed
   */
  void solve(FlowField flow, float smoothness, float knee, int rounds) {
    int columns = flow.columns;
    // Padded in front, so that the first row and column find a weight of zero before them.
    float[] right = new float[flow.dx.length + 1];
    float[] below = new float[flow.dx.length + columns];
    for (int round = 0; round < rounds; round++) {
      for (int row = 0, i = 0; row < flow.rows; row++) {
        for (int column = 0; column < columns; column++, i++) {
          right[i + 1] = column + 1 < columns ? smoothness / gap(flow, i, i + 1, knee) : 0;
          below[i + columns] =
              row + 1 < flow.rows ? smoothness / gap(flow, i, i + columns, knee) : 0;
        }
      }
      for (int sweep = 0; sweep < 2 * SWEEPS_PER_WEIGHTING; sweep++) {
        for (int row = 0; row < flow.rows; row++) {
          relaxRow(flow, row, (row + sweep) & 1, right, below);
        }
      }
    }
  }

  private static float gap(FlowField flow, int a, int b, float knee) {
    return knee + Math.abs(flow.dx[a] - flow.dx[b]) + Math.abs(flow.dy[a] - flow.dy[b]);
  }

  /** Updates every second cell of a row, as in red-black Gauss-Seidel. */
  private void relaxRow(FlowField flow, int row, int first, float[] right, float[] below) {
    float[] dx = flow.dx;
    float[] dy = flow.dy;
    int columns = flow.columns;
    int up = row > 0 ? columns : 0;
    int down = row + 1 < flow.rows ? columns : 0;
    int last = dx.length - 1;
    for (int i = row * columns + first; i < (row + 1) * columns; i += 2) {
      int west = Math.max(0, i - 1);
      int east = Math.min(last, i + 1);
      float w = right[i];
      float e = right[i + 1];
      float n = below[i];
      float s = below[i + columns];
      float total = w + e + n + s + 1e-6f;
      float x = bx[i] + w * dx[west] + e * dx[east] + n * dx[i - up] + s * dx[i + down];
      float y = by[i] + w * dy[west] + e * dy[east] + n * dy[i - up] + s * dy[i + down];
      float a = xx[i] + total;
      float c = yy[i] + total;
      // Rounding must not take the determinant below what the neighbours alone give it.
      float determinant = a * c - xy[i] * xy[i];
      float least = total * total;
      float inverse = 1 / (determinant > least ? determinant : least);
      dx[i] += OVER_RELAXATION * ((c * x - xy[i] * y) * inverse - dx[i]);
      dy[i] += OVER_RELAXATION * ((a * y - xy[i] * x) * inverse - dy[i]);
    }
  }
}
