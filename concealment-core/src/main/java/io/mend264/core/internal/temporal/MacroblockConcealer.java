package io.mend264.core.internal.temporal;

import static io.mend264.core.internal.temporal.MotionCandidates.EVERYWHERE;
import static io.mend264.core.internal.temporal.MotionCandidates.NODES;

import java.util.Arrays;

/**
 * Fills one lost macroblock. Candidates get a prior weight from who proposes them: received
 * neighbours, the forecast here and next door, and stillness. Where there is a border, a search
 * adds more and the match at the border multiplies the weights. The heaviest are blended.
 */
final class MacroblockConcealer {
  /** The prior of a received neighbour's motion, and the samples over which it halves. */
  private static final float NEIGHBOUR = 1f;

  private static final float NEIGHBOUR_REACH = 8f;

  /** The same for the forecast of this macroblock and of the lost ones around. */
  private static final float FORECAST = 0.4f;

  private static final float FORECAST_REACH = 8f;

  /** The priors of the dense forecast, of the later pictures' motion and of no motion. */
  private static final float WARPED = 2f;

  private static final float LATER = 0.1f;
  private static final float STILL = 0.12f;

  /** The prior of each side alone between two sources, for what one of them hides. */
  private static final float ONE_SIDED = 0.25f;

  /** The prior of each vector that the search visits. */
  private static final float SEARCHED = 0.1f;

  /** The mean errors below which the search stops, and above which it takes wide steps. */
  private static final float GOOD_ENOUGH = 0.85f;

  private static final float POOR_MATCH = 4f;

  private static final float QUICK_ENOUGH = 3f;

  /** The prior of the motion found for an intra neighbour, and the contrast that halves it. */
  private static final float FOUND = 1f;

  private static final float FLAT_BLOCK = 500f;

  /** That search takes wide steps while more than this share of the contrast is unexplained. */
  private static final float WIDE_SEARCH = 0.4f;

  private final DamagedScene scene;
  private final Border border;
  private final EdgeSteps edgeSteps;
  private final Blender blender;
  private final BlockSearch blocks;
  private final MotionCandidates candidates = new MotionCandidates();
  private final float[][] patchReach = new float[Border.PATCHES][];
  private final float[][] macroblockReach = new float[9][];
  private final int[] order = new int[MotionCandidates.CAPACITY];
  private final float[] totals = new float[MotionCandidates.CAPACITY];
  private final float[] brightness = new float[NODES];

  private long warped;
  private int lastFound;
  private long best;
  private float searchError;
  private float bestError;
  private float roughness;

  MacroblockConcealer(DamagedScene scene, Predictor predictor) {
    this.scene = scene;
    this.border = new Border(scene, predictor);
    this.blocks = new BlockSearch(predictor);
    this.edgeSteps = new EdgeSteps(scene);
    this.blender = new Blender(scene, predictor);
    for (int patch = 0; patch < patchReach.length; patch++) {
      patchReach[patch] =
          reach(8 * Border.blockX(patch) + 4, 8 * Border.blockY(patch) + 4, NEIGHBOUR_REACH);
    }
    for (int i = 0; i < 9; i++) {
      macroblockReach[i] = reach(16 * (i % 3) - 8, 16 * (i / 3) - 8, FORECAST_REACH);
      // A node on an edge hears only macroblocks that both sides see, so that the two agree there.
      for (int node = 0; node < NODES; node++) {
        if (Math.abs(i % 3 - node % 3) == 2 || Math.abs(i / 3 - node / 3) == 2) {
          macroblockReach[i][node] = 0;
        }
      }
    }
  }

  private static float[] reach(int x, int y, float halvingDistance) {
    float[] reach = new float[NODES];
    for (int node = 0; node < NODES; node++) {
      float dx = x - MotionCandidates.nodeX(node);
      float dy = y - MotionCandidates.nodeY(node);
      reach[node] = FastMath.exp2((float) -Math.sqrt(dx * dx + dy * dy) / halvingDistance);
    }
    return reach;
  }

  /** Returns the mean error at the last macroblock's border, or -1 if it had none. */
  float borderError() {
    return bestError;
  }

  /** Returns the roughness of the last macroblock's border. */
  float borderRoughness() {
    return roughness;
  }

  /** Fills a macroblock, and returns the heaviest hypothesis. The hint may be none. */
  long mend(int column, int row, MotionForecast forecast, long hint, SearchLevel level) {
    candidates.count = 0;
    // The first macroblock of a row must not depend on which row this thread did last.
    lastFound = hint == Hypothesis.NONE ? 0 : lastFound;
    bestError = -1;
    if (level == SearchLevel.MINIMAL) {
      long guess = guess(column, row, forecast);
      blender.copy(column, row, guess);
      judgeByEdgeSteps(column, row);
      return guess;
    }
    boolean hasBorder = border.gather(column, row, level);
    proposeForecasts(column, row, forecast, level, hasBorder);
    boolean hasInterNeighbour = proposeNeighbours(column, row);
    if (hasBorder) {
      if (hint != Hypothesis.NONE) {
        candidates.vote(hint, SEARCHED, EVERYWHERE);
      }
      matchSeeds(column, row, level);
      search(hasInterNeighbour, level);
      border.weigh(candidates);
      roughness = border.roughness();
    }
    int chosen = candidates.select(level.blended, order, totals);
    Arrays.fill(brightness, 0);
    boolean plain = chosen == 1;
    for (int node = 0; hasBorder && node < NODES; node++) {
      for (int i = 0; i < chosen; i++) {
        brightness[node] +=
            candidates.weights[order[i] * NODES + node] * border.biasAt(order[i], node);
      }
      plain &= Math.abs(brightness[node]) < 0.5f;
    }
    if (plain) {
      blender.copy(column, row, candidates.hypotheses[order[0]]);
    } else {
      blender.begin(brightness);
      for (int i = 0; i < chosen; i++) {
        blender.add(
            column, row, candidates.hypotheses[order[i]], candidates.weights, order[i] * NODES);
      }
      if (hasBorder && level == SearchLevel.THOROUGH) {
        border.healSeams(candidates, order, chosen, brightness, blender);
      }
      blender.finish(column, row);
    }
    return candidates.hypotheses[order[0]];
  }

  /** Fills a macroblock in the least time, even without interpolation, and returns its motion. */
  long move(int column, int row, MotionForecast forecast) {
    long guess = guess(column, row, forecast);
    blender.move(column, row, guess);
    judgeByEdgeSteps(column, row);
    return guess;
  }

  private void judgeByEdgeSteps(int column, int row) {
    edgeSteps.look(column, row);
    bestError = edgeSteps.error();
    roughness = edgeSteps.roughness();
  }

  /** Takes the motion of the block above or below, or else the forecast, without any matching. */
  private long guess(int column, int row, MotionForecast forecast) {
    long found = Hypothesis.NONE;
    if (scene.isReceived(column, row - 1)) {
      found = scene.coded(2 * column, 2 * row - 1);
    }
    if (found == Hypothesis.NONE && scene.isReceived(column, row + 1)) {
      found = scene.coded(2 * column, 2 * row + 2);
    }
    if (found == Hypothesis.NONE) {
      found = scene.along(forecast.vector(column, row));
    }
    return found;
  }

  private void proposeForecasts(
      int column, int row, MotionForecast forecast, SearchLevel level, boolean hasBorder) {
    long own = scene.along(forecast.vector(column, row));
    candidates.vote(own, FORECAST, macroblockReach[4]);
    candidates.vote(scene.along(0), STILL, EVERYWHERE);
    candidates.vote(scene.along(forecast.later(column, row)), LATER, EVERYWHERE);
    warped = forecast.warped();
    if (warped != Hypothesis.NONE) {
      candidates.vote(warped, WARPED, EVERYWHERE);
    }
    if (level == SearchLevel.QUICK && hasBorder) {
      return;
    }
    for (int i = 0; i < 9; i++) {
      int dx = i % 3 - 1;
      int dy = i / 3 - 1;
      if (i != 4 && scene.isLost(column + dx, row + dy)) {
        long other = scene.along(forecast.vector(column + dx, row + dy));
        candidates.vote(other, FORECAST, macroblockReach[i]);
      }
    }

    if (hasBorder && scene.isBetween()) {
      candidates.vote(Hypothesis.first(own), ONE_SIDED, EVERYWHERE);
      if (Hypothesis.second(own) != Hypothesis.NONE) {
        candidates.vote(Hypothesis.second(own), ONE_SIDED, EVERYWHERE);
      }
    }
  }

  private boolean proposeNeighbours(int column, int row) {
    boolean any = false;
    for (int patch = 0; patch < Border.PATCHES; patch++) {
      int blockX = 2 * column + Border.blockX(patch);
      int blockY = 2 * row + Border.blockY(patch);
      long coded =
          scene.isReceived(blockX >> 1, blockY >> 1)
              ? scene.coded(blockX, blockY)
              : Hypothesis.NONE;
      if (coded != Hypothesis.NONE) {
        candidates.vote(coded, NEIGHBOUR, patchReach[patch]);
        any = true;
      }
    }
    return any;
  }

  private void matchSeeds(int column, int row, SearchLevel level) {
    bestError = Float.MAX_VALUE;
    searchError = Float.MAX_VALUE;
    for (int index = 0; index < candidates.count; index++) {
      match(index);
    }
    float tolerated = level == SearchLevel.THOROUGH ? GOOD_ENOUGH : QUICK_ENOUGH;
    for (int patch = 0; patch < Border.EDGE_PATCHES && bestError > tolerated; patch += 2) {
      int blockX = 2 * column + Border.blockX(patch);
      int blockY = 2 * row + Border.blockY(patch);
      if (scene.isReceived(blockX >> 1, blockY >> 1)
          && scene.coded(blockX, blockY) == Hypothesis.NONE) {
        proposeIntraNeighbour(blockX >> 1, blockY >> 1, patch);
      }
    }
  }

  /** Searches for the motion that an intra neighbour would have had. */
  private void proposeIntraNeighbour(int column, int row, int patch) {
    blocks.start(scene.target.luma(), column, row, scene.sourcePlane(0, 0));
    blocks.offer(scene.towardsNearest(best));
    blocks.offer(lastFound);
    blocks.offer(scene.carried(column, row));
    int contrast = blocks.contrast();
    blocks.descend(blocks.bestCost() > WIDE_SEARCH * contrast ? 32 : 2, 1);
    float fit = 1 - blocks.bestCost() / (contrast + FLAT_BLOCK);
    if (fit > 0) {
      lastFound = blocks.best();
      long found = Hypothesis.of(0, lastFound);
      int known = candidates.count;
      float prior = FOUND * fit * contrast / (contrast + FLAT_BLOCK);
      candidates.vote(found, prior, patchReach[patch]);
      candidates.vote(found, prior, patchReach[patch + 1]);
      if (candidates.count > known) {
        match(known);
      }
    }
  }

  private void search(boolean hasInterNeighbour, SearchLevel level) {
    int steps = level.searchSteps(hasInterNeighbour, bestError >= POOR_MATCH);
    int size = bestError < POOR_MATCH ? 1 : hasInterNeighbour ? 4 : 8;
    while (size > 0 && steps > 0 && bestError > GOOD_ENOUGH) {
      long centre = best;
      for (int direction = 0; direction < 4; direction++) {
        long next = Hypothesis.shift(direction < 2 ? centre : best, step(direction, size));
        if (candidates.indexOf(next) < 0 && candidates.vote(next, SEARCHED, EVERYWHERE) >= 0) {
          match(candidates.count - 1);
          steps--;
        }
      }
      size = best == centre ? size >> 1 : size;
    }
  }

  private void match(int index) {
    float error = border.match(index, candidates.hypotheses[index]);
    bestError = Math.min(bestError, error);
    // The dense prediction exists only around the loss, so it is not shifted.
    if (error < searchError && candidates.hypotheses[index] != warped) {
      searchError = error;
      best = candidates.hypotheses[index];
    }
  }

  private static int step(int direction, int size) {
    int signed = (direction & 1) == 0 ? size : -size;
    return direction < 2 ? MotionVectors.of(signed, 0) : MotionVectors.of(0, signed);
  }
}
