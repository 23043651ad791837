package io.mend264.core.internal.temporal;

import io.mend264.core.Workers;
import io.mend264.core.internal.temporal.StrayModel.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The dense motion that is expected in the lost part of a picture, and how far off it may be. It
 * lies between what earlier and later pictures suggest, corrected by how far the received part
 * strays from that: a camera that shakes does so in the whole picture.
 */
final class DenseForecast {
  private static final float HINDSIGHT = 0.43f;
  private static final float MEASURED = 0.8f;
  private static final float WITNESSES = 70;
  private static final float RIM_HOLD = 0.3f;
  private static final float RIM_SMOOTHNESS = 30f;

  private static final float JITTER = 0.25f;
  private static final float DISPUTE = 0.1f;
  private static final float STEADY = 2f;
  private static final float FLOOR = 0.3f;
  private static final float LIGHT = 0.8f;
  private static final float FLICKER = 0.5f;
  private static final float LIGHT_HOLD = 1f;
  private static final float LIGHT_SMOOTHNESS = 8f;
  private static final float BY_OWN = 0.06f;
  private static final float SATURATION = 10f;
  private static final float BY_SPEED = 0.05f;
  private static final float BY_CHANGE = 0.1f;
  private static final float BY_MISS = 0.3f;
  private static final float BY_SCALE = 0.05f;
  private static final float BLIND = 1.5f;
  private static final float BETWEEN = 1.2f;
  private static final float HALF_DEPTH = 0.75f;
  private static final float BY_BEND = 0.1f;

  private final DamagedScene scene;
  private final FlowField earlier;
  private final FlowField change;
  private final FlowField path;
  private final FlowField expected;
  private final FlowField light;
  private final int[] depths;
  private float cameraX;
  private float cameraY;
  private float unexplainedX;
  private float unexplainedY;

  /** Measures at no size of more than so many samples. */
  DenseForecast(DamagedScene scene, MotionField following, float samples, Workers workers) {
    this.scene = scene;
    SourceMotion sources = new SourceMotion(scene, samples, workers);
    earlier = sources.earlier();
    boolean knowsLater = following != MotionField.NONE && !scene.isBetween();
    change = earlier.blank();
    path = earlier.times(1);
    if (knowsLater) {
      change.add(sources.later(following, earlier), 1);
      change.add(earlier, -1);
      for (int i = 0; i < path.dx.length; i++) {
        int blockX = Math.min(2 * scene.columns - 1, (int) path.centre(i % path.columns) >> 3);
        int blockY = Math.min(2 * scene.rows - 1, (int) path.centre(i / path.columns) >> 3);
        float share = following.isMeasured(blockX, blockY) ? MEASURED : HINDSIGHT;
        path.dx[i] += share * change.dx[i];
        path.dy[i] += share * change.dy[i];
      }
    }
    calm();
    light = new FlowField(16 * scene.columns, 16 * scene.rows, 4 * path.cell);
    expected = path.times(1);
    depths = scene.depths();
    if (scene.losses().lostCount() < depths.length) {
      OpticalFlow received = sources.received(path);
      correct(received.flow(), received.evidence(), workers);
      joinRim(received.flow(), received.evidence());
      spreadLight(received.gains());
    }
  }

  /**
   * Draws the path towards the camera's motion where it is small or disputed. A talking head seldom
   * goes on as it moved, and a vector that is all noise would only blur what stands still.
   */
  private void calm() {
    cameraX = median(path.dx);
    cameraY = median(path.dy);
    for (int i = 0; i < path.dx.length && !scene.isBetween(); i++) {
      float ownX = path.dx[i] - cameraX;
      float ownY = path.dy[i] - cameraY;
      float own = ownX * ownX + ownY * ownY;
      float disputed = change.dx[i] * change.dx[i] + change.dy[i] * change.dy[i];
      float camera = cameraX * cameraX + cameraY * cameraY;
      float doubt = (JITTER + DISPUTE * disputed) * STEADY / (STEADY + camera);
      float kept = (own + FLOOR * doubt) / (own + doubt);
      path.dx[i] = cameraX + kept * ownX;
      path.dy[i] = cameraY + kept * ownY;
    }
  }

  private static float median(float[] values) {
    float[] some = new float[Math.min(values.length, 511)];
    for (int i = 0; i < some.length; i++) {
      some[i] = values[(int) ((long) i * values.length / some.length)];
    }
    Arrays.sort(some);
    return some[some.length / 2];
  }

  /** Carries the change of brightness in the received part into the loss. */
  private void spreadLight(float[] gains) {
    FlowEvidence known = new FlowEvidence(light.dx.length);
    float sum = 0;
    int count = 0;
    for (int i = 0; i < gains.length; i++) {
      float x = path.centre(i % path.columns);
      float y = path.centre(i / path.columns);
      if (scene.isReceived((int) x >> 4, (int) y >> 4)) {
        known.observe(light.cellAt(x, y), gains[i], 0, 1);
        sum += gains[i];
        count++;
      }
    }
    float overall = sum / (count + 1);
    overall *= LIGHT * overall * overall / (overall * overall + FLICKER);
    for (int i = 0; i < light.dx.length; i++) {
      light.dx[i] = overall;
      known.observe(i, overall, 0, LIGHT_HOLD);
    }
    known.solve(light, 100 * LIGHT_SMOOTHNESS, 100, 3);
    for (int i = 0; i < light.dx.length; i++) {
      float gain = light.dx[i];
      light.dx[i] *= gain * gain / (gain * gain + FLICKER);
    }
  }

  /** Returns how much brighter the picture is than source 0 at a place, in 8-bit steps. */
  float light(float x, float y) {
    return scene.isBetween() ? 0 : light.at(light.dx, x, y);
  }

  /** Returns the displacements to source 0. */
  FlowField flow() {
    return expected;
  }

  /** Returns how far a lost macroblock is likely to lie from there, in samples along an axis. */
  float spread(int column, int row, boolean vertical) {
    float x = 16 * column + 8;
    float y = 16 * row + 8;
    float[] own = vertical ? expected.dy : expected.dx;
    float[] other = vertical ? expected.dx : expected.dy;
    float[] changes = vertical ? change.dy : change.dx;
    float speed = 0;
    float changed = 0;
    float bend = 0;
    float apart = 0;
    float centre = expected.at(own, x, y);
    for (int i = 0; i < 9; i++) {
      int cell = expected.cellAt(x + 16 * (i % 3 - 1), y + 16 * (i / 3 - 1));
      speed += Math.abs(own[cell]) + Math.abs(other[cell]) / 2;
      changed += Math.abs(changes[cell]);
      apart += Math.abs(earlier.dx[cell] - cameraX) + Math.abs(earlier.dy[cell] - cameraY);
      bend += Math.abs(own[cell] - centre);
    }
    float spread = (BY_SPEED * speed + BY_CHANGE * changed + BY_BEND * bend) / 9;
    spread += BY_OWN * apart / 9 / (1 + apart / 9 / SATURATION);
    spread += vertical ? unexplainedY : unexplainedX;
    int depth = depths[row * scene.columns + column];
    spread *= scene.losses().lostCount() == depths.length ? BLIND : depth / (depth + HALF_DEPTH);
    return spread * (scene.isBetween() ? BETWEEN : 1);
  }

  private Place place(float x, float y) {
    float width = 16 * scene.columns;
    float height = 16 * scene.rows;
    float diagonal = (float) Math.sqrt(width * width + height * height);
    return new Place(
        (x - width / 2) / diagonal,
        (y - height / 2) / diagonal,
        path.at(path.dx, x, y),
        path.at(path.dy, x, y),
        change.at(change.dx, x, y),
        change.at(change.dy, x, y));
  }

  private void correct(FlowField measured, FlowEvidence evidence, Workers workers) {
    List<Integer> witnesses = chooseWitnesses(evidence);
    List<Place> places = new ArrayList<>();
    float[][] strays = new float[2][witnesses.size()];
    float[][] firmness = new float[2][witnesses.size()];
    float unit = path.cell * path.cell / 16f;
    for (int cell : witnesses) {
      int i = places.size();
      places.add(place(path.centre(cell % path.columns), path.centre(cell / path.columns)));
      strays[0][i] = measured.dx[cell] - path.dx[cell];
      strays[1][i] = measured.dy[cell] - path.dy[cell];
      firmness[0][i] = unit * evidence.xx[cell];
      firmness[1][i] = unit * evidence.yy[cell];
    }
    StrayModel[] models = new StrayModel[2];
    workers.forEach(
        2, axis -> models[axis] = new StrayModel(places, strays[axis], firmness[axis], axis == 1));
    StrayModel across = models[0];
    StrayModel down = models[1];
    FlowField correction = new FlowField(16 * scene.columns, 16 * scene.rows, 4 * path.cell);
    workers.forEach(
        correction.rows,
        row -> {
          for (int column = 0; column < correction.columns; column++) {
            Place place = place(correction.centre(column), correction.centre(row));
            correction.dx[row * correction.columns + column] = across.strayAt(place);
            correction.dy[row * correction.columns + column] = down.strayAt(place);
          }
        });
    expected.add(correction, 1);
    unexplainedX = BY_MISS * across.miss() + BY_SCALE * across.scale();
    unexplainedY = BY_MISS * down.miss() + BY_SCALE * down.scale();
  }

  /**
   * Takes the most textured cell of each tile, in fine tiles beside a loss and coarse elsewhere.
   */
  private List<Integer> chooseWitnesses(FlowEvidence evidence) {
    int[] kinds = new int[path.dx.length];
    int[] counts = new int[3];
    for (int i = 0; i < kinds.length; i++) {
      int column = (int) path.centre(i % path.columns) >> 4;
      int row = (int) path.centre(i / path.columns) >> 4;
      boolean beside = scene.isLost(column, row + 1) || scene.isLost(column, row - 1);
      kinds[i] = !scene.isReceived(column, row) ? 2 : beside ? 1 : 0;
      counts[kinds[i]]++;
    }
    List<Integer> chosen = new ArrayList<>();
    for (int kind = 0; kind < 2; kind++) {
      int side = Math.max(2, (int) Math.sqrt(counts[kind] / WITNESSES));
      List<Integer> found = strongest(evidence, kinds, kind, side);
      while (found.size() > WITNESSES) {
        side += 1 + side / 8;
        found = strongest(evidence, kinds, kind, side);
      }
      chosen.addAll(found);
    }
    return chosen;
  }

  private List<Integer> strongest(FlowEvidence evidence, int[] kinds, int kind, int side) {
    int across = (path.columns + side - 1) / side;
    int[] best = new int[across * ((path.rows + side - 1) / side)];
    Arrays.fill(best, -1);
    for (int row = 0, i = 0; row < path.rows; row++) {
      for (int column = 0; column < path.columns; column++, i++) {
        if (kinds[i] == kind) {
          int tile = row / side * across + column / side;
          if (best[tile] < 0 || evidence.corner(i) > evidence.corner(best[tile])) {
            best[tile] = i;
          }
        }
      }
    }
    return Arrays.stream(best).filter(cell -> cell >= 0).boxed().toList();
  }

  /** Bends the field so that it meets the measured one at the rim of the loss. */
  private void joinRim(FlowField measured, FlowEvidence evidence) {
    FlowField rest = expected.blank();
    FlowEvidence known = new FlowEvidence(rest.dx.length);
    float unit = path.cell / 4f;
    for (int i = 0; i < rest.dx.length; i++) {
      int column = (int) path.centre(i % path.columns) >> 4;
      int row = (int) path.centre(i / path.columns) >> 4;
      known.observe(i, 0, 0, RIM_HOLD / (unit * unit));
      if (scene.isReceived(column, row)) {
        rest.dx[i] = measured.dx[i] - expected.dx[i];
        rest.dy[i] = measured.dy[i] - expected.dy[i];
        known.observe(i, rest.dx[i], rest.dy[i], evidence, i, 1);
      }
    }
    known.solve(rest, RIM_SMOOTHNESS, 4 * unit, 3);
    expected.add(rest, 1);
  }
}
