package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;
import io.mend264.core.Workers;
import java.util.List;
import java.util.function.IntBinaryOperator;

/**
 * Measures the dense motion around a damaged picture. Every field lies on the damaged picture's
 * grid, and holds displacements to source 0.
 */
final class SourceMotion {
  private static final int UNKNOWN = Integer.MIN_VALUE;

  private static final float PROJECTED_SMOOTHNESS = 1f;
  private static final float PROJECTED_FLOOR = 1f;
  private static final float CODED_SMOOTHNESS = 4f;
  private static final float CODED_FLOOR = 0.1f;
  private static final float CODED_OUTLIER = 2f;
  private static final float CODED_CAP = 30f;
  private static final float KNEE = 0.2f;

  private final DamagedScene scene;
  private final Workers workers;
  private final LumaPyramid nearest;
  private final FlowField grid;

  /** The texture of source 0. */
  private FlowEvidence texture;

  /** Looks at no level of more than so many samples. */
  SourceMotion(DamagedScene scene, float samples, Workers workers) {
    this.scene = scene;
    this.workers = workers;
    int level = LumaPyramid.levelFor(scene.target.luma(), samples);
    nearest = new LumaPyramid(scene.sourcePlane(0, 0), level);
    grid = new FlowField(16 * scene.columns, 16 * scene.rows, 4 << level);
    texture = new FlowEvidence(grid.dx.length);
  }

  /**
   * Returns the motion that sources 0 and 1 suggest. With a source on either side that is
   * interpolated; with both on one side it is carried forward.
   */
  FlowField earlier() {
    FlowField coded = sample((x, y) -> scene.carried(0, x, y, scene.carried(x >> 1, y >> 1)));
    if (!scene.hasPartner()) {
      OpticalFlow still = new OpticalFlow(nearest, nearest, 0, null, workers);
      still.estimate(List.of(grid));
      texture = still.evidence();
      return project(tidy((x, y) -> scene.carried(0, x, y, UNKNOWN), grid));
    }
    float span = ((float) scene.offset(1) - scene.offset(0)) / scene.offset(0);
    LumaPyramid partner = new LumaPyramid(scene.sourcePlane(1, 0), nearest.finest);
    OpticalFlow flow =
        new OpticalFlow(nearest, partner, scene.isBetween() ? -1 / span : 0, null, workers);
    FlowField found = flow.estimate(List.of(grid, coded.times(span))).times(1 / span);
    texture = flow.evidence();
    return scene.isBetween() ? found : project(found);
  }

  /** Returns the motion that later pictures were coded with; call {@link #earlier} first. */
  FlowField later(MotionField following, FlowField otherwise) {
    return tidy((x, y) -> scene.atSameSpeed(following, x, y, UNKNOWN), otherwise);
  }

  /** Returns an estimator that has measured the motion of the received macroblocks. */
  OpticalFlow received(FlowField expected) {
    LumaPyramid target = new LumaPyramid(withoutHoles(expected), nearest.finest);
    FlowField coded =
        sample(
            (x, y) -> {
              long own = scene.isReceived(x >> 1, y >> 1) ? scene.coded(x, y) : Hypothesis.NONE;
              return own == Hypothesis.NONE ? 0 : scene.towardsNearest(own);
            });
    OpticalFlow flow = new OpticalFlow(target, nearest, 0, scene.losses(), workers);
    flow.estimate(List.of(expected, expected, coded));
    return flow;
  }

  /** Returns the target's luma with a rough guess in its holes, whose edges would else blur in. */
  private Plane withoutHoles(FlowField expected) {
    Plane filled = scene.target.luma().copy();
    Plane source = scene.sourcePlane(0, 0);
    for (int address = 0; address < scene.columns * scene.rows; address++) {
      if (scene.losses().isLost(address)) {
        int x = 16 * (address % scene.columns);
        int y = 16 * (address / scene.columns);
        int cell = expected.cellAt(x + 8, y + 8);
        int fromX = Math.max(0, Math.min(source.width() - 16, Math.round(x + expected.dx[cell])));
        int fromY = Math.max(0, Math.min(source.height() - 16, Math.round(y + expected.dy[cell])));
        source.crop(fromX, fromY, 16, 16).copyTo(filled.crop(x, y, 16, 16));
      }
    }
    return filled;
  }

  /** Reads the vectors of 8x8 blocks; an unknown one is not a number. */
  private FlowField sample(IntBinaryOperator vectors) {
    FlowField field = grid.blank();
    for (int row = 0, i = 0; row < field.rows; row++) {
      for (int column = 0; column < field.columns; column++, i++) {
        int vector =
            vectors.applyAsInt(
                Math.min(2 * scene.columns - 1, (int) field.centre(column) >> 3),
                Math.min(2 * scene.rows - 1, (int) field.centre(row) >> 3));
        field.dx[i] = vector == UNKNOWN ? Float.NaN : MotionVectors.x(vector) / 4f;
        field.dy[i] = MotionVectors.y(vector) / 4f;
      }
    }
    return field;
  }

  /**
   * Turns coded vectors into motion. An encoder takes any vector that predicts well, so one counts
   * only across the edges of what it points to, and only as far as its neighbours agree.
   */
  private FlowField tidy(IntBinaryOperator vectors, FlowField otherwise) {
    FlowField coded = sample(vectors);
    FlowField field = otherwise.times(1);
    for (int i = 0; i < field.dx.length; i++) {
      if (!Float.isNaN(coded.dx[i])) {
        field.dx[i] = coded.dx[i];
        field.dy[i] = coded.dy[i];
      }
    }
    float unit = grid.cell / 4f;
    for (int round = 0; round < 3; round++) {
      FlowEvidence evidence = new FlowEvidence(field.dx.length);
      for (int i = 0; i < field.dx.length; i++) {
        float dx = coded.dx[i];
        float dy = coded.dy[i];
        if (Float.isNaN(dx)) {
          evidence.observe(i, otherwise.dx[i], otherwise.dy[i], CODED_FLOOR / (unit * unit));
          continue;
        }
        int origin =
            grid.cellAt(grid.centre(i % grid.columns) + dx, grid.centre(i / grid.columns) + dy);
        float off = (Math.abs(dx - field.dx[i]) + Math.abs(dy - field.dy[i])) / unit;
        float cap = CODED_CAP / (CODED_CAP + unit * unit * texture.strength(origin));
        evidence.observe(i, dx, dy, texture, origin, cap / (1 + off / CODED_OUTLIER));
      }
      evidence.solve(field, CODED_SMOOTHNESS / unit, KNEE * unit, 2);
    }
    return field;
  }

  /** Moves each cell of source 0 to where it will be. Where cells meet, texture prevails. */
  private FlowField project(FlowField motion) {
    FlowEvidence evidence = new FlowEvidence(motion.dx.length);
    float unit = grid.cell / 4f;
    for (int row = 0, i = 0; row < grid.rows; row++) {
      for (int column = 0; column < grid.columns; column++, i++) {
        float x = column - motion.dx[i] / grid.cell;
        float y = row - motion.dy[i] / grid.cell;
        float weight = PROJECTED_FLOOR / (unit * unit) + texture.strength(i);
        for (int corner = 0; corner < 4; corner++) {
          int toColumn = (int) Math.floor(x) + (corner & 1);
          int toRow = (int) Math.floor(y) + (corner >> 1);
          if (toColumn >= 0 && toColumn < grid.columns && toRow >= 0 && toRow < grid.rows) {
            float overlap = (1 - Math.abs(x - toColumn)) * (1 - Math.abs(y - toRow));
            evidence.observe(
                toRow * grid.columns + toColumn, motion.dx[i], motion.dy[i], weight * overlap);
          }
        }
      }
    }
    FlowField projected = motion.times(1);
    for (int i = 0; i < projected.dx.length; i++) {
      if (evidence.xx[i] > 0) {
        projected.dx[i] = evidence.bx[i] / evidence.xx[i];
        projected.dy[i] = evidence.by[i] / evidence.yy[i];
      }
    }
    evidence.solve(projected, PROJECTED_SMOOTHNESS / unit, KNEE * unit, 3);
    return projected;
  }
}
