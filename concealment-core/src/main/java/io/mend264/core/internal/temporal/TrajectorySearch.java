package io.mend264.core.internal.temporal;

/**
 * Finds the straight path through a macroblock along which sources 0 and 1 agree best. It needs no
 * sample of the damaged picture. With a source on either side that interpolates the motion; with
 * both on one side it carries the motion forward. A path is named by its vector to source 0.
 */
final class TrajectorySearch extends Descent {
  /** The cost of each quarter sample between a vector and each of its priors. */
  private static final float STIFFNESS = 16f;

  /** The distance beyond which a prior is taken to be on another object. */
  private static final float REACH = 100f;

  /** The cost above which wide steps are tried. */
  private static final float POOR_MATCH = 1200f;

  private final DamagedScene scene;
  private final Predictor predictor;
  private final long[] near = new long[16];
  private final long[] far = new long[16];
  private final int[] priors = new int[12];
  private int priorCount;
  private int x;
  private int y;

  TrajectorySearch(DamagedScene scene, Predictor predictor) {
    this.scene = scene;
    this.predictor = predictor;
  }

  /** Searches from the vectors that the sources were coded with, and from a hint. */
  int fromCodedMotion(int column, int row, int hint, SearchLevel level) {
    int carried = scene.carried(column, row);
    if (!scene.hasPartner()) {
      return carried;
    }
    begin(column, row);
    priors[priorCount++] = carried;
    priors[priorCount++] = carried;
    priors[priorCount++] = hint;
    priors[priorCount++] = 0;
    offerPriors();
    offer(scene.carried(1, 2 * column + 1, 2 * row + 1, carried));
    // What passes through here was somewhere else in the source.
    int blockX = 2 * column + 1 + (MotionVectors.x(carried) >> 5);
    int blockY = 2 * row + 1 + (MotionVectors.y(carried) >> 5);
    if (scene.contains(blockX >> 1, blockY >> 1)) {
      offer(scene.carried(0, blockX, blockY, carried));
    }
    if (level == SearchLevel.THOROUGH) {
      descend(bestCost() > POOR_MATCH ? 16 : 2, 1);
    } else if (bestCost() > POOR_MATCH) {
      descend(4, 4);
    }
    return best();
  }

  /** Searches again, now held by what was found for the macroblocks around. */
  int fromNeighbours(int column, int row, int[] field, boolean[] known, SearchLevel level) {
    int own = field[row * scene.columns + column];
    if (!scene.hasPartner()) {
      return own;
    }
    begin(column, row);
    for (int i = 0; i < 9; i++) {
      int otherColumn = column + i % 3 - 1;
      int otherRow = row + i / 3 - 1;
      int other = otherRow * scene.columns + otherColumn;
      if (i != 4 && scene.contains(otherColumn, otherRow) && known[other]) {
        priors[priorCount++] = field[other];
      }
    }
    offer(own);
    offerPriors();
    if (level == SearchLevel.THOROUGH) {
      descend(1, 1);
    }
    return best();
  }

  /** Returns how much of what changes between the sources a path leaves unexplained, 0 to 1. */
  float doubt(int column, int row, int path) {
    if (path == 0 || !scene.hasPartner()) {
      return 0;
    }
    begin(column, row);
    return Math.min(1, (cost(path) + 1f) / (cost(0) + 1f));
  }

  private void begin(int column, int row) {
    x = 16 * column;
    y = 16 * row;
    priorCount = 0;
    restart();
  }

  private void offerPriors() {
    for (int i = 0; i < priorCount; i++) {
      offer(priors[i]);
    }
  }

  @Override
  int cost(int vector) {
    int toNear = vector;
    int toFar = scene.towardsPartner(vector);
    if (!scene.isBetween()) {
      // Only the difference between the two matters here, so one side needs no interpolation.
      toNear = MotionVectors.add(vector, MotionVectors.of(2, 2)) & ~0x00030003;
      toFar = MotionVectors.add(toFar, MotionVectors.subtract(toNear, vector));
    }
    long sums = 0;
    for (int left = x; left < x + 16; left += 8) {
      predictor.luma(scene.sourcePlane(0, 0), left, y, toNear, 16, near);
      predictor.luma(scene.sourcePlane(1, 0), left, y, toFar, 16, far);
      for (int row = 0; row < 16; row++) {
        sums += PackedSamples.pairSums(PackedSamples.difference(near[row], far[row]));
      }
    }
    int strain = 0;
    for (int i = 0; i < priorCount; i++) {
      strain += Math.min((int) REACH, MotionVectors.distance(vector, priors[i]));
    }
    return PackedSamples.total(sums) + (int) (STIFFNESS * strain);
  }
}
