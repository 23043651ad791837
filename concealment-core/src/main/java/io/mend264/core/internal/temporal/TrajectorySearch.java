package io.mend264.core.internal.temporal;

/**
 * Finds the straight path through a macroblock along which sources 0 and 1 agree best. It needs no
 * sample of the damaged picture. With a source on either side that interpolates the motion; with
 * both on one side it carries the motion forward. A path is named by its vector to source 0.
 */
final class TrajectorySearch extends Descent {
  /** The cost of each quarter sample between a vector and each of its anchors. */
  private static final float STIFFNESS = 16f;

  /** The distance beyond which an anchor is taken to be on another object. */
  private static final float REACH = 100f;

  /** The cost above which wide steps are tried. */
  private static final float POOR_MATCH = 1200f;

  private final Scene scene;
  private final Predictor predictor;
  private final long[] near = new long[16];
  private final long[] far = new long[16];
  private final int[] anchors = new int[12];
  private int anchorCount;
  private int x;
  private int y;

  TrajectorySearch(Scene scene, Predictor predictor) {
    this.scene = scene;
    this.predictor = predictor;
  }

  /** Searches from the vectors that the sources were coded with, and from a hint. */
  int fromCodedMotion(int column, int row, int hint, Effort effort) {
    int carried = scene.carried(column, row);
    if (!scene.hasPartner()) {
      return carried;
    }
    begin(column, row);
    anchors[anchorCount++] = carried;
    anchors[anchorCount++] = carried;
    anchors[anchorCount++] = hint;
    anchors[anchorCount++] = 0;
    offerAnchors();
    offer(scene.carried(1, 2 * column + 1, 2 * row + 1, carried));
    // What passes through here was somewhere else in the source.
    int blockX = 2 * column + 1 + (Vectors.x(carried) >> 5);
    int blockY = 2 * row + 1 + (Vectors.y(carried) >> 5);
    if (scene.contains(blockX >> 1, blockY >> 1)) {
      offer(scene.carried(0, blockX, blockY, carried));
    }
    if (effort == Effort.THOROUGH) {
      descend(bestCost() > POOR_MATCH ? 16 : 2, 1);
    } else if (bestCost() > POOR_MATCH) {
      descend(4, 4);
    }
    return best();
  }

  /** Searches again, now held by what was found for the macroblocks around. */
  int fromNeighbours(int column, int row, int[] field, boolean[] known, Effort effort) {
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
        anchors[anchorCount++] = field[other];
      }
    }
    offer(own);
    offerAnchors();
    if (effort == Effort.THOROUGH) {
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
    anchorCount = 0;
    restart();
  }

  private void offerAnchors() {
    for (int i = 0; i < anchorCount; i++) {
      offer(anchors[i]);
    }
  }

  @Override
  int cost(int vector) {
    int toNear = vector;
    int toFar = scene.towardsPartner(vector);
    if (!scene.isBetween()) {
      // Only the difference between the two matters here, so one side needs no interpolation.
      toNear = Vectors.add(vector, Vectors.of(2, 2)) & ~0x00030003;
      toFar = Vectors.add(toFar, Vectors.subtract(toNear, vector));
    }
    long sums = 0;
    for (int left = x; left < x + 16; left += 8) {
      predictor.luma(scene.sourcePlane(0, 0), left, y, toNear, 16, near);
      predictor.luma(scene.sourcePlane(1, 0), left, y, toFar, 16, far);
      for (int row = 0; row < 16; row++) {
        sums += Words.pairSums(Words.difference(near[row], far[row]));
      }
    }
    int strain = 0;
    for (int i = 0; i < anchorCount; i++) {
      strain += Math.min((int) REACH, Vectors.distance(vector, anchors[i]));
    }
    return Words.total(sums) + (int) (STIFFNESS * strain);
  }
}
