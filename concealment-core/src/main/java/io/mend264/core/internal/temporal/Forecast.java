package io.mend264.core.internal.temporal;

import io.mend264.core.Workers;
import java.util.Arrays;

/**
 * The motion expected in each lost macroblock before its border is looked at, as a vector to source
 * 0. It is the path that the sources suggest, corrected by how far received macroblocks, the
 * witnesses, strayed from theirs: a camera that shakes does so in the whole picture.
 */
final class Forecast {
  /** How much of the past motion is expected to go on. */
  private static final float PERSISTENCE = 0.9f;

  /** The weight of the belief that paths need no correction. */
  private static final float DOUBT = 0.0004f;

  /** The difference in path, in quarter samples, at which a witness counts half. */
  private static final float KINSHIP = 12f;

  /** The squared distance in macroblocks at which a witness counts half. */
  private static final float NEARNESS = 4f;

  /** The contrast at which a witness counts half: a flat macroblock's vector means little. */
  private static final float FLAT = 800f;

  private static final int MAX_WITNESSES = 96;

  private final int[] first;
  private final int[] paths;
  private final int[] expected;

  private final boolean[] followed;

  private final int[] witnesses = new int[MAX_WITNESSES];
  private final int[] strays = new int[MAX_WITNESSES];
  private final float[] credits = new float[MAX_WITNESSES];
  private int witnessCount;

  Forecast(int macroblocks) {
    first = new int[macroblocks];
    paths = new int[macroblocks];
    expected = new int[macroblocks];

    followed = new boolean[macroblocks];
  }

  /** Returns the corrected vector of a lost macroblock. */
  int vector(int address) {
    return expected[address];
  }

  /** Returns the vector of a lost macroblock before correction. */
  int path(int address) {
    return paths[address];
  }

  /** Takes the vectors that the sources were coded with, which is enough for thin losses. */
  void carryCodedMotion(Scene scene) {
    for (int address = 0; address < paths.length; address++) {
      if (scene.losses().isLost(address)) {
        paths[address] = scene.carried(address % scene.columns, address / scene.columns);
        expected[address] = paths[address];
      }
    }
  }

  /** Follows the paths in the sources' samples, and corrects them. */
  void follow(Scene scene, Pace pace, Workers workers) {
    chooseWitnesses(scene);
    Rows.forEach(scene, workers, (tools, row) -> seedRow(scene, row, tools, pace));
    Rows.forEach(scene, workers, (tools, row) -> smoothRow(scene, row, tools, pace));
    Rows.forEach(scene, workers, (tools, row) -> hearWitnesses(scene, row, tools));
    Rows.forEach(scene, workers, (tools, row) -> correctRow(scene, row, pace));
  }

  /** Picks evenly, half from the received macroblocks beside a loss and half from the others. */
  private void chooseWitnesses(Scene scene) {
    int[] counts = new int[2];
    for (int address = 0; address < followed.length; address++) {
      followed[address] = scene.losses().isLost(address);
      if (!followed[address]) {
        counts[isBesideLoss(scene, address) ? 1 : 0]++;
      }
    }
    int[] credit = new int[2];
    witnessCount = 0;
    for (int address = 0; address < followed.length; address++) {
      if (!followed[address]) {
        int kind = isBesideLoss(scene, address) ? 1 : 0;
        credit[kind] += Math.min(counts[kind], MAX_WITNESSES / 2);
        if (credit[kind] >= counts[kind]) {
          credit[kind] -= counts[kind];
          followed[address] = true;
          witnesses[witnessCount++] = address;
        }
      }
    }
    Arrays.fill(credits, 0);
  }

  private static boolean isBesideLoss(Scene scene, int address) {
    int column = address % scene.columns;
    int row = address / scene.columns;
    return scene.isLost(column, row + 1) || scene.isLost(column, row - 1);
  }

  private void seedRow(Scene scene, int row, Tools tools, Pace pace) {
    int hint = 0;
    for (int column = 0; column < scene.columns; column++) {
      int address = row * scene.columns + column;
      if (followed[address]) {
        Effort effort = pace.next();
        hint =
            effort == Effort.MINIMAL
                ? scene.carried(column, row)
                : tools.trajectories.fromCodedMotion(column, row, hint, effort);
        first[address] = hint;
      }
    }
  }

  private void smoothRow(Scene scene, int row, Tools tools, Pace pace) {
    for (int column = 0; column < scene.columns; column++) {
      int address = row * scene.columns + column;
      if (followed[address]) {
        Effort effort = pace.next();
        int path =
            effort == Effort.MINIMAL
                ? first[address]
                : tools.trajectories.fromNeighbours(column, row, first, followed, effort);
        paths[address] = scene.isBetween() ? path : Vectors.scale(path, PERSISTENCE);
      }
    }
  }

  private void hearWitnesses(Scene scene, int row, Tools tools) {
    BlockSearch search = tools.blocks;
    int previous = 0;
    for (int i = 0; i < witnessCount; i++) {
      if (witnesses[i] / scene.columns != row) {
        continue;
      }
      int column = witnesses[i] % scene.columns;
      int path = paths[witnesses[i]];
      search.start(scene.target.frame().luma(), column, row, scene.sourcePlane(0, 0));
      long coded = scene.coded(2 * column + 1, 2 * row + 1);
      if (coded != Hypothesis.NONE) {
        search.offer(scene.towardsNearest(coded));
      }
      search.offer(path);
      search.offer(0);
      search.offer(Vectors.add(path, previous));
      search.descend(coded == Hypothesis.NONE ? 16 : 2, 1);
      previous = Vectors.subtract(search.best(), path);
      strays[i] = previous;
      float contrast = search.contrast();
      float match = Math.max(0, 1 - search.bestCost() / (contrast + 1));
      credits[i] = match * contrast / (contrast + FLAT);
    }
  }

  private void correctRow(Scene scene, int row, Pace pace) {
    float[] weights = new float[witnessCount];
    for (int column = 0; column < scene.columns; column++) {
      int address = row * scene.columns + column;
      if (!scene.losses().isLost(address)) {
        continue;
      }
      if (pace.next() == Effort.MINIMAL) {
        expected[address] = paths[address];

        continue;
      }
      for (int i = 0; i < witnessCount; i++) {
        int dx = witnesses[i] % scene.columns - column;
        int dy = witnesses[i] / scene.columns - row;
        float unlike = Vectors.distance(paths[witnesses[i]], paths[address]) / KINSHIP;
        weights[i] = credits[i] / ((1 + (dx * dx + dy * dy) / NEARNESS) * (1 + unlike * unlike));
      }
      correct(address, weights);
    }
  }

  /** Takes the weighted geometric median of the strays, by Weiszfeld's iteration. */
  private void correct(int address, float[] weights) {
    float x = 0;
    float y = 0;

    for (int iteration = 0; iteration < 4; iteration++) {
      float total = iteration == 0 ? DOUBT : DOUBT / (Math.abs(x) + Math.abs(y) + 1);

      float sumX = 0;
      float sumY = 0;

      for (int i = 0; i < witnessCount; i++) {
        float distance = Math.abs(Vectors.x(strays[i]) - x) + Math.abs(Vectors.y(strays[i]) - y);
        float weight = iteration == 0 ? weights[i] : weights[i] / (distance + 1);
        total += weight;
        sumX += weight * Vectors.x(strays[i]);
        sumY += weight * Vectors.y(strays[i]);
      }
      x = sumX / total;
      y = sumY / total;
    }
    expected[address] = Vectors.add(paths[address], Vectors.of(Math.round(x), Math.round(y)));
  }
}
