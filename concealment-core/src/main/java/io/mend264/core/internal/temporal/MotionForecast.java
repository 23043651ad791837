package io.mend264.core.internal.temporal;

import java.util.Arrays;

/**
 * The motion expected in each lost macroblock before its border is looked at, as a vector to source
 * 0. It is the path that the sources suggest, corrected by how far received macroblocks, the
 * witnesses, strayed from theirs: a camera that shakes does so in the whole picture.
 */
final class MotionForecast {

  /** The weight of the belief that paths need no correction. */
  private static final float DOUBT = 0.0004f;

  /** The difference in path, in quarter samples, at which a witness counts half. */
  private static final float KINSHIP = 20f;

  /** The squared distance in macroblocks at which a witness counts half. */
  private static final float NEARNESS = 4f;

  /** The contrast at which a witness counts half: a flat macroblock's vector means little. */
  private static final float FLAT = 800f;

  /** The share of the following picture's motion, where it is known, beside the past's. */
  private static final float HINDSIGHT = 0.65f;

  private static final int MAX_WITNESSES = 96;

  private final int[] first;
  private final int[] earlier;
  private final int[] later;
  private final int[] paths;
  private final float[] doubts;
  private final int[] expected;

  private final boolean[] followed;

  private final int[] witnesses = new int[MAX_WITNESSES];
  private final int[] strays = new int[MAX_WITNESSES];
  private final float[] credits = new float[MAX_WITNESSES];
  private int witnessCount;

  MotionForecast(int macroblocks) {
    first = new int[macroblocks];
    earlier = new int[macroblocks];
    later = new int[macroblocks];
    paths = new int[macroblocks];
    doubts = new float[macroblocks];
    expected = new int[macroblocks];

    followed = new boolean[macroblocks];
  }

  /** Returns the corrected vector of a lost macroblock. */
  int vector(int address) {
    return expected[address];
  }

  /** Returns the vector of a lost macroblock as the sources alone suggest it. */
  int earlier(int address) {
    return earlier[address];
  }

  /** Returns the same as the following picture suggests it, or else as the sources do. */
  int later(int address) {
    return later[address];
  }

  /** Returns how little a lost macroblock's path explains, from 0 to 1. */
  float doubt(int address) {
    return doubts[address];
  }

  /** Takes the vectors that the sources were coded with, which is enough for thin losses. */
  void carryCodedMotion(DamagedScene scene) {
    for (int address = 0; address < paths.length; address++) {
      if (scene.losses().isLost(address)) {
        paths[address] = scene.carried(address % scene.columns, address / scene.columns);
        earlier[address] = paths[address];
        later[address] = paths[address];
        doubts[address] = 0;
        expected[address] = paths[address];
      }
    }
  }

  /** Follows the paths in the sources' samples, and corrects them. */
  void follow(DamagedScene scene, MotionField following, BudgetPacer pace, RowWorkers rowWorkers) {
    chooseWitnesses(scene);
    rowWorkers.forEachRow((tools, row) -> seedRow(scene, row, tools, pace));
    rowWorkers.forEachRow((tools, row) -> smoothRow(scene, row, following, tools, pace));
    rowWorkers.forEachRow((tools, row) -> hearWitnesses(scene, row, tools));
    rowWorkers.forEachRow((tools, row) -> correctRow(scene, row, pace));
  }

  /** Picks evenly, half from the received macroblocks beside a loss and half from the others. */
  private void chooseWitnesses(DamagedScene scene) {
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

  private static boolean isBesideLoss(DamagedScene scene, int address) {
    int column = address % scene.columns;
    int row = address / scene.columns;
    return scene.isLost(column, row + 1) || scene.isLost(column, row - 1);
  }

  private void seedRow(DamagedScene scene, int row, RowScratch tools, BudgetPacer pace) {
    int hint = 0;
    for (int column = 0; column < scene.columns; column++) {
      int address = row * scene.columns + column;
      if (followed[address]) {
        SearchLevel level = pace.next();
        hint =
            level == SearchLevel.MINIMAL
                ? scene.carried(column, row)
                : tools.trajectories.fromCodedMotion(column, row, hint, level);
        first[address] = hint;
      }
    }
  }

  private void smoothRow(
      DamagedScene scene, int row, MotionField following, RowScratch tools, BudgetPacer pace) {
    for (int column = 0; column < scene.columns; column++) {
      int address = row * scene.columns + column;
      if (followed[address]) {
        SearchLevel level = pace.next();
        int path =
            level == SearchLevel.MINIMAL
                ? first[address]
                : tools.trajectories.fromNeighbours(column, row, first, followed, level);
        earlier[address] = path;
        later[address] = scene.isBetween() ? path : continued(scene, following, column, row, path);
        doubts[address] =
            level == SearchLevel.THOROUGH ? tools.trajectories.doubt(column, row, path) : 0;
        int change = MotionVectors.subtract(later[address], earlier[address]);
        paths[address] =
            MotionVectors.add(earlier[address], MotionVectors.scale(change, HINDSIGHT));
      }
    }
  }

  /** Returns the most central of the vectors that the following picture has around a macroblock. */
  private static int continued(
      DamagedScene scene, MotionField following, int column, int row, int otherwise) {
    if (following == MotionField.NONE) {
      return otherwise;
    }
    int[] vectors = new int[16];
    for (int i = 0; i < vectors.length; i++) {
      int blockX = Math.max(0, Math.min(2 * scene.columns - 1, 2 * column + (i & 3) - 1));
      int blockY = Math.max(0, Math.min(2 * scene.rows - 1, 2 * row + (i >> 2) - 1));
      vectors[i] = scene.atSameSpeed(following, blockX, blockY, otherwise);
    }
    int best = otherwise;
    int least = Integer.MAX_VALUE;
    for (int candidate : vectors) {
      int sum = 0;
      for (int vector : vectors) {
        sum += MotionVectors.distance(candidate, vector);
      }
      best = sum < least ? candidate : best;
      least = Math.min(least, sum);
    }
    return best;
  }

  private void hearWitnesses(DamagedScene scene, int row, RowScratch tools) {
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
      search.offer(MotionVectors.add(path, previous));
      search.descend(coded == Hypothesis.NONE ? 16 : 2, 1);
      previous = MotionVectors.subtract(search.best(), path);
      strays[i] = previous;
      float contrast = search.contrast();
      float match = Math.max(0, 1 - search.bestCost() / (contrast + 1));
      credits[i] = match * contrast / (contrast + FLAT);
    }
  }

  private void correctRow(DamagedScene scene, int row, BudgetPacer pace) {
    float[] weights = new float[witnessCount];
    for (int column = 0; column < scene.columns; column++) {
      int address = row * scene.columns + column;
      if (!scene.losses().isLost(address)) {
        continue;
      }
      if (pace.next() == SearchLevel.MINIMAL) {
        expected[address] = paths[address];

        continue;
      }
      for (int i = 0; i < witnessCount; i++) {
        int dx = witnesses[i] % scene.columns - column;
        int dy = witnesses[i] / scene.columns - row;
        float unlike = MotionVectors.distance(paths[witnesses[i]], paths[address]) / KINSHIP;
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
        float distance =
            Math.abs(MotionVectors.x(strays[i]) - x) + Math.abs(MotionVectors.y(strays[i]) - y);
        float weight = iteration == 0 ? weights[i] : weights[i] / (distance + 1);
        total += weight;
        sumX += weight * MotionVectors.x(strays[i]);
        sumY += weight * MotionVectors.y(strays[i]);
      }
      x = sumX / total;
      y = sumY / total;
    }
    expected[address] =
        MotionVectors.add(paths[address], MotionVectors.of(Math.round(x), Math.round(y)));
  }
}
