package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.streams.internal.encode.SearchPicture.Measure;
import java.util.Arrays;

/**
 * Finds vectors: from neighbours' guesses by a diamond search in whole samples, then in halves and
 * quarters.
 */
final class MotionSearch {
  /** How far a block may leave the picture; with the filter's taps that is inside the margin. */
  private static final int OUTSIDE = 16;

  private static final int TRIED_SLOTS = 64;
  private static final int UNTRIED = Integer.MIN_VALUE;
  private static final int MAX_STEPS = 16;
  private static final int WIDEST_RING = 32;

  /** Above this absolute error in a macroblock, the guesses have probably all missed. */
  private static final int POOR_MATCH = 6 * 256;

  /** The four sides, then the four corners. */
  private static final int[] STEP_X = {-1, 1, 0, 0, -1, 1, -1, 1};

  private static final int[] STEP_Y = {0, 0, -1, 1, -1, -1, 1, 1};

  /** How hard to search, with the measures for whole samples and for fractions. */
  enum Depth {
    QUICK(Measure.EVERY_SECOND_ROW, Measure.ABSOLUTE),
    FAST(Measure.EVERY_SECOND_ROW, Measure.TRANSFORMED),
    CAREFUL(Measure.EVERY_SECOND_ROW, Measure.TRANSFORMED),
    THOROUGH(Measure.ABSOLUTE, Measure.TRANSFORMED);

    private final Measure coarse;
    private final Measure fine;

    Depth(Measure coarse, Measure fine) {
      this.coarse = coarse;
      this.fine = fine;
    }
  }

  private final DecoderMirror mirror;
  private final boolean thorough;
  private final int bitPrice;
  private final SearchPicture picture;
  private final Depth depth;
  private final int maxVector;
  private final int[] field;
  private final byte[] block;

  /** The vectors already tried under the current measure, as far as they have distinct slots. */
  private final int[] tried = new int[TRIED_SLOTS];

  private int left;
  private int top;
  private int width;
  private int height;
  private int predicted;
  private boolean fine;
  private int best;
  private int bestCost;

  /**
   * Creates a search for one picture.
   *
   * @param field a vector for each macroblock, kept from picture to picture. Unlike the standard's
   *     prediction it sees across slices, where FMO puts every neighbour.
   */
  MotionSearch(DecoderMirror mirror, SearchPicture picture, int qp, Depth depth, int[] field) {
    this.mirror = mirror;
    this.picture = picture;
    this.depth = depth;
    thorough = depth == Depth.THOROUGH;
    maxVector = mirror.layout.maxVector();
    this.field = field;
    bitPrice = bitPrice(qp);
    block = new byte[16 * picture.stride];
  }

  /** Returns what a bit is worth in absolute sample differences. */
  static int bitPrice(int qp) {
    return Math.max(1, Math.round((float) Math.sqrt(Quantiser.lambda(qp))));
  }

  /**
   * Fills in the vectors of a candidate's partitions and returns their summed cost. The whole
   * macroblock must be searched before its halves and quarters.
   */
  int search(Candidate candidate) {
    width = candidate.is(Mb.SPLIT_COLUMNS) ? 8 : 16;
    height = candidate.is(Mb.SPLIT_ROWS) ? 8 : 16;
    int sum = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int start = quadrant & ((width == 8 ? 1 : 0) | (height == 8 ? 2 : 0));
      if (start == quadrant) {
        searchPartition(quadrant);
        mirror.setVector(quadrant, width, height, best);
        sum += bestCost;
      }
      candidate.vectors[quadrant] = start == quadrant ? best : candidate.vectors[start];
      candidate.predictions[quadrant] =
          start == quadrant ? predicted : candidate.predictions[start];
    }
    return sum;
  }

  private void searchPartition(int quadrant) {
    int address = mirror.row() * mirror.layout.columns + mirror.column();
    boolean whole = width == 16 && height == 16;
    left = 16 * mirror.column() + 8 * (quadrant & 1);
    top = 16 * mirror.row() + 4 * (quadrant & 2);
    predicted = mirror.predictVector(quadrant, width, height);
    fine = false;
    Arrays.fill(tried, UNTRIED);
    bestCost = Integer.MAX_VALUE;
    consider(0, 0);
    guess(predicted);
    guess(field[address]);
    for (int side = 0; side < 4; side++) {
      int neighbour = address + STEP_X[side] + STEP_Y[side] * mirror.layout.columns;
      if (neighbour >= 0 && neighbour < field.length) {
        guess(field[neighbour]);
      }
    }
    descend(4, MAX_STEPS);
    if (whole && (thorough || bestCost > POOR_MATCH)) {
      for (int radius = WIDEST_RING; radius > 1; radius /= 2) {
        look(4 * radius, 8);
      }
      descend(4, MAX_STEPS);
    }
    refine();
    if (whole) {
      field[address] = best;
    }
  }

  private void refine() {
    fine = true;
    bestCost = cost(Motion.x(best), Motion.y(best));
    Arrays.fill(tried, UNTRIED);
    tried[slot(Motion.x(best), Motion.y(best))] = best;
    consider(Motion.x(predicted), Motion.y(predicted));
    look(2, thorough ? 8 : 4);
    descend(1, depth == Depth.QUICK ? 2 : 3);
    if (thorough || depth == Depth.CAREFUL) {
      look(1, 8);
    }
  }

  private void guess(int vector) {
    consider((Motion.x(vector) + 2) & ~3, (Motion.y(vector) + 2) & ~3);
  }

  private void descend(int step, int mostSteps) {
    int taken = 0;
    while (taken < mostSteps && look(step, 4)) {
      taken++;
    }
  }

  /** Tries the points around the best vector and returns whether one is better. */
  private boolean look(int step, int points) {
    int centre = best;
    for (int i = 0; i < points; i++) {
      consider(Motion.x(centre) + step * STEP_X[i], Motion.y(centre) + step * STEP_Y[i]);
    }
    return best != centre;
  }

  private void consider(int x, int y) {
    boolean known = tried[slot(x, y)] == Motion.vector(x, y);
    tried[slot(x, y)] = Motion.vector(x, y);
    if (!known
        && isInside(x, left, width, picture.width)
        && isInside(y, top, height, picture.height)) {
      int cost = cost(x, y);
      if (cost < bestCost) {
        bestCost = cost;
        best = Motion.vector(x, y);
      }
    }
  }

  private static int slot(int x, int y) {
    return (x + 7 * y) & (TRIED_SLOTS - 1);
  }

  private boolean isInside(int quarters, int start, int size, int pictureSize) {
    int moved = start + (quarters >> 2);
    return Math.abs(quarters) <= 4 * maxVector
        && moved >= -OUTSIDE
        && moved + size <= pictureSize + OUTSIDE;
  }

  private int cost(int x, int y) {
    int at = picture.origin + top * picture.stride + left;
    Measure measure = fine ? depth.fine : depth.coarse;
    int error = picture.error(at, Motion.vector(x, y), width, height, measure, block);
    int bits =
        BitSink.seLength(x - Motion.x(predicted)) + BitSink.seLength(y - Motion.y(predicted));
    return error + bitPrice * bits;
  }
}
