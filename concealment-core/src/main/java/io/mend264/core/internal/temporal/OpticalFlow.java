package io.mend264.core.internal.temporal;

import io.mend264.core.LossMap;
import io.mend264.core.Workers;
import io.mend264.core.internal.temporal.LumaPyramid.Level;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Dense motion between two pictures, coarse to fine. At each size, cells first take over a better
 * displacement from a neighbour or a seed, which finds large motion of small things; then the
 * linearised differences are minimised together with the field's total variation (after Bruhn,
 * Weickert and Schnörr 2005).
 */
final class OpticalFlow {
  /** The side of a cell in samples of its level. */
  private static final int CELL = 4;

  private static final float SMOOTHNESS = 12f;
  private static final float KNEE = 0.05f;

  /** The difference between samples that is noise rather than a sign of wrong motion. */
  private static final float NOISE = 4f;

  /** The step, in samples of a level, beyond which the linearisation is doubted. */
  private static final float DAMPING = 0.5f;

  /** A candidate must cost less than this share of the present displacement's cost. */
  private static final float TAKE_OVER = 0.8f;

  private static final float MARGIN = 250f;
  private static final int WARPS = 3;
  private static final int FINEST_WARPS = 1;
  private static final int ROUNDS = 2;

  private final LumaPyramid from;
  private final LumaPyramid to;
  private final float anchor;
  private final @Nullable LossMap lost;
  private final Workers workers;

  private final float[] own = new float[(CELL + 2) * (CELL + 2) / 2];
  private final float[] moved = new float[own.length];

  private int cellOfOwn;
  private int shift;
  private Level first;
  private Level second;
  private FlowField flow;
  private FlowEvidence evidence = new FlowEvidence(0);
  private boolean[] usable = {};
  private float[] gains = {};

  /**
   * @param anchor where on the way from one picture to the other the cells lie, from 0 to 1
   * @param lost the macroblocks of {@code from} that must not be looked at
   */
  OpticalFlow(
      LumaPyramid from, LumaPyramid to, float anchor, @Nullable LossMap lost, Workers workers) {
    this.from = from;
    this.to = to;
    this.anchor = anchor;
    this.lost = lost;
    this.workers = workers;
    this.first = from.level(from.coarsest());
    this.second = first;
    this.flow = new FlowField(1, 1, 1);
  }

  /**
   * Returns the displacements from the first picture to the second. It starts at the first seed.
   */
  FlowField estimate(List<FlowField> seeds) {
    flow = seeds.get(0);
    for (shift = from.coarsest(); shift >= from.finest; shift--) {
      first = from.level(shift);
      second = to.level(shift);
      FlowField coarser = flow;
      flow = new FlowField(first.width() << shift, first.height() << shift, CELL << shift);
      flow.add(coarser, 1);
      evidence = new FlowEvidence(flow.dx.length);
      gains = new float[flow.dx.length];
      findUsable();
      propagate(seeds, 1);
      propagate(List.of(), -1);
      float[] warpedFirst = anchor == 0 ? first.samples() : new float[first.samples().length];
      float[] warpedSecond = new float[first.samples().length];
      for (int warp = shift == from.finest ? FINEST_WARPS : WARPS; warp > 0; warp--) {
        workers.forEach(flow.rows, row -> warp(row, warpedFirst, warpedSecond));
        workers.forEach(flow.rows, row -> linearise(row, warpedFirst, warpedSecond));
        evidence.solve(flow, SMOOTHNESS / (1 << shift), KNEE * (1 << shift), ROUNDS);
      }
    }
    float hold = DAMPING / (1 << (2 * from.finest));
    for (int i = 0; i < flow.dx.length; i++) {
      evidence.observe(i, flow.dx[i], flow.dy[i], -hold);
    }
    return flow;
  }

  /** Returns the last estimate. */
  FlowField flow() {
    return flow;
  }

  /** Returns how much brighter each cell of the first picture is than its match in the second. */
  float[] gains() {
    return gains;
  }

  /** Returns how firmly the samples held each cell of the last estimate. */
  FlowEvidence evidence() {
    return evidence;
  }

  private void findUsable() {
    usable = new boolean[flow.dx.length];
    // The pyramid's filters and the gradients reach beyond a cell.
    int margin = shift == from.finest ? 0 : 1 << shift;
    for (int i = 0; i < usable.length; i++) {
      int x = i % flow.columns * flow.cell;
      int y = i / flow.columns * flow.cell;
      usable[i] = lost == null || isReceived(lost, x - margin, y - margin, flow.cell + 2 * margin);
    }
  }

  private static boolean isReceived(LossMap lost, int x, int y, int size) {
    int lastRow = Math.min(lost.rows() - 1, (y + size - 1) >> 4);
    int lastColumn = Math.min(lost.columns() - 1, (x + size - 1) >> 4);
    for (int row = Math.max(0, y >> 4); row <= lastRow; row++) {
      for (int column = Math.max(0, x >> 4); column <= lastColumn; column++) {
        if (lost.isLost(column, row)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Visits the cells forwards or backwards, offering each the seeds and the two just visited. */
  private void propagate(List<FlowField> seeds, int direction) {
    int cells = flow.dx.length;
    cellOfOwn = -1;
    float near = 1 << shift;
    for (int i = direction > 0 ? 0 : cells - 1; i >= 0 && i < cells; i += direction) {
      int column = i % flow.columns;
      int row = i / flow.columns;
      float least = -1;
      for (int k = 0; usable[i] && k < 2 + seeds.size(); k++) {
        FlowField field = k < 2 ? flow : seeds.get(k - 2);
        int other =
            k < 2
                ? flow.cell(k == 0 ? column - direction : column, k == 1 ? row - direction : row)
                : field.cellAt(flow.centre(column), flow.centre(row));
        float dx = field.dx[other];
        float dy = field.dy[other];
        if (Math.abs(dx - flow.dx[i]) + Math.abs(dy - flow.dy[i]) > near
            && (least < 0 || least > MARGIN)) {
          least = least < 0 ? TAKE_OVER * cost(column, row, flow.dx[i], flow.dy[i]) : least;
          float cost = least > MARGIN ? cost(column, row, dx, dy) : least;
          if (cost < least) {
            least = cost;
            flow.dx[i] = dx;
            flow.dy[i] = dy;
          }
        }
      }
    }
  }

  /** Compares half the samples of a cell and its rim. */
  private float cost(int column, int row, float dx, float dy) {
    float stepX = dx / (1 << shift);
    float stepY = dy / (1 << shift);
    int x = CELL * column - 1;
    int y = CELL * row - 1;
    int cell = row * flow.columns + column;
    if (anchor != 0 || cell != cellOfOwn) {
      first.readChequered(x - anchor * stepX, y - anchor * stepY, CELL + 2, own);
      cellOfOwn = cell;
    }
    second.readChequered(x + (1 - anchor) * stepX, y + (1 - anchor) * stepY, CELL + 2, moved);
    float sum = MARGIN;
    for (int i = 0; i < own.length; i++) {
      sum += Math.abs(own[i] - moved[i]);
    }
    return sum;
  }

  private void warp(int row, float[] warpedFirst, float[] warpedSecond) {
    int width = first.width();
    float scale = 1f / (1 << shift);
    float[] lineX = new float[flow.columns + 2];
    float[] lineY = new float[flow.columns + 2];
    for (int y = CELL * row; y < Math.min(first.height(), CELL * row + CELL); y++) {
      float down = ((y & 3) - 1.5f) / CELL;
      int here = row * flow.columns;
      int other = Math.max(0, Math.min(flow.rows - 1, down < 0 ? row - 1 : row + 1)) * flow.columns;
      for (int i = 0; i < lineX.length; i++) {
        int column = Math.max(0, Math.min(flow.columns - 1, i - 1));
        float x0 = flow.dx[here + column];
        float y0 = flow.dy[here + column];
        lineX[i] = scale * (x0 + Math.abs(down) * (flow.dx[other + column] - x0));
        lineY[i] = scale * (y0 + Math.abs(down) * (flow.dy[other + column] - y0));
      }
      for (int x = 0; x < width; x++) {
        int left = (x + 2) >> 2;
        float across = (((x + 2) & 3) + 0.5f) / CELL;
        float dx = lineX[left] + across * (lineX[left + 1] - lineX[left]);
        float dy = lineY[left] + across * (lineY[left + 1] - lineY[left]);
        warpedSecond[y * width + x] = second.at(x + (1 - anchor) * dx, y + (1 - anchor) * dy);
        if (anchor != 0) {
          warpedFirst[y * width + x] = first.at(x - anchor * dx, y - anchor * dy);
        }
      }
    }
  }

  private void linearise(int row, float[] a, float[] b) {
    int width = first.width();
    int bottom = Math.min(first.height(), CELL * row + CELL);
    float unit = 1f / (1 << shift);
    for (int column = 0; column < flow.columns; column++) {
      int cell = row * flow.columns + column;
      int right = Math.min(width, CELL * column + CELL);
      float xx = 0;
      float xy = 0;
      float yy = 0;
      float xt = 0;
      float yt = 0;
      float tt = 0;
      float sum = 0;
      // The first picture's gradient may reach into lost samples.
      float ofFirst = lost == null ? 1 : 0;
      boolean counts = usable[cell] && staysInside(column, row);
      for (int y = CELL * row; y < bottom && counts; y++) {
        int up = y > 0 ? width : 0;
        int down = y + 1 < first.height() ? width : 0;
        for (int x = CELL * column; x < right; x++) {
          int at = y * width + x;
          int west = x > 0 ? at - 1 : at;
          int east = x + 1 < width ? at + 1 : at;
          float gx = ofFirst * (a[east] - a[west]) + (2 - ofFirst) * (b[east] - b[west]);
          float gy =
              ofFirst * (a[at + down] - a[at - up]) + (2 - ofFirst) * (b[at + down] - b[at - up]);
          float change = b[at] - a[at];
          xx += gx * gx;
          xy += gx * gy;
          yy += gy * gy;
          xt += gx * change;
          yt += gy * change;
          tt += change * change;
          sum += change;
        }
      }
      gains[cell] = tt > 0 ? -sum / (CELL * CELL) : 0;
      float weight = 1 / (float) Math.sqrt(NOISE * NOISE + tt / (CELL * CELL));
      float slope = unit / 4;
      float hold = DAMPING * unit * unit;
      evidence.xx[cell] = weight * slope * slope * xx + hold;
      evidence.xy[cell] = weight * slope * slope * xy;
      evidence.yy[cell] = weight * slope * slope * yy + hold;
      float dx = flow.dx[cell];
      float dy = flow.dy[cell];
      evidence.bx[cell] = evidence.xx[cell] * dx + evidence.xy[cell] * dy - weight * slope * xt;
      evidence.by[cell] = evidence.xy[cell] * dx + evidence.yy[cell] * dy - weight * slope * yt;
    }
  }

  private boolean staysInside(int column, int row) {
    int cell = row * flow.columns + column;
    return isInside(flow.centre(column), flow.dx[cell], first.width() << shift)
        && isInside(flow.centre(row), flow.dy[cell], first.height() << shift);
  }

  private boolean isInside(float position, float displacement, int size) {
    float start = position - anchor * displacement;
    float end = start + displacement;
    return start >= 0 && start <= size && end >= 0 && end <= size;
  }
}
