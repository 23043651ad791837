package io.mend264.core.internal.template;

import io.mend264.core.internal.spatial.RatedFiller;
import io.mend264.core.internal.spatial.Window;
import java.util.Arrays;

/**
 * Adaptive patch-based inpainting (Liu, Wang and Zhang 2010). The block is filled eight times, once
 * in each raster order, by copying from the place that best matches a small diamond around each
 * lost sample. The eight results are merged by how good the match was and how reliable the diamond.
 */
public final class PatchFiller implements RatedFiller {
  private static final int SCANS = 8;

  /** Lets a sample that no scan reached with any reliability still have a mean. */
  private static final double LEAST_WEIGHT = 1e-30;

  private final Window window;
  private final DiamondSearch search;
  private final boolean fillsPatches;
  private final double alpha;
  private final float[] reliabilities;
  private final double[] sums;
  private final double[] totals;
  private final double[] mismatchSums;
  private final float[] block;
  private final float[] mismatches;

  /**
   * Makes a filler for a window whose margin is at least {@code range} and {@code order}.
   *
   * @param range how far from a sample its source may be
   * @param order the diamond's radius
   * @param delta the weight of concealed samples in a match
   * @param alpha how fast a result's weight halves as its match gets worse
   * @param fillsPatches whether a match fills all of the diamond's lost samples, or only its centre
   */
  public PatchFiller(
      Window window, int range, int order, double delta, double alpha, boolean fillsPatches) {
    this.window = window;
    this.fillsPatches = fillsPatches;
    this.alpha = alpha;
    search = new DiamondSearch(window, range, order, delta);
    reliabilities = new float[window.states.length];
    block = new float[window.blockSize * window.blockSize];
    mismatches = new float[block.length];
    sums = new double[block.length];
    totals = new double[block.length];
    mismatchSums = new double[block.length];
  }

  @Override
  public Window window() {
    return window;
  }

  /** Returns, for each sample of the last block, the mean absolute error of its matches. */
  @Override
  public float[] mismatches() {
    return mismatches;
  }

  @Override
  public float[] fill() {
    Arrays.fill(sums, 0);
    Arrays.fill(totals, 0);
    Arrays.fill(mismatchSums, 0);
    search.grid.load();
    float mean = window.mean();
    for (int scan = 0; scan < SCANS; scan++) {
      scan(scan, Math.round(mean));
    }
    for (int i = 0; i < block.length; i++) {
      block[i] = totals[i] == 0 ? mean : (float) (sums[i] / totals[i]);
      mismatches[i] = totals[i] == 0 ? 0 : (float) (mismatchSums[i] / totals[i]);
    }
    return block;
  }

  /** The scan's bits say: by columns, from the right, from the bottom. */
  private void scan(int scan, int mean) {
    search.grid.reset();
    for (int i = 0; i < reliabilities.length; i++) {
      reliabilities[i] = window.states[i] == Window.RECEIVED ? 1 : 0;
    }
    int size = window.blockSize;
    for (int i = 0; i < block.length; i++) {
      int across = (scan & 1) == 0 ? i % size : i / size;
      int down = (scan & 1) == 0 ? i / size : i % size;
      int x = (scan & 2) == 0 ? across : size - 1 - across;
      int y = (scan & 4) == 0 ? down : size - 1 - down;
      if (isWaiting(x, y)) {
        fillAt(x, y, mean);
      }
    }
  }

  private boolean isWaiting(int x, int y) {
    return Math.min(x, y) >= 0
        && Math.max(x, y) < window.blockSize
        && window.states[window.index(x, y)] == Window.LOST
        && !search.grid.isKnown(DiamondSearch.CENTRE, search.grid.place(x, y));
  }

  private void fillAt(int x, int y, int mean) {
    int source = search.find(x, y);
    float reliability = 0;
    for (int[] point : search.shape) {
      reliability += reliabilities[window.index(x + point[0], y + point[1])];
    }
    reliability /= search.shape.length;
    double weight = halvings(alpha * search.distance) * reliability + LEAST_WEIGHT;
    int points = fillsPatches && source >= 0 ? search.shape.length : 1;
    for (int point = 0; point < points; point++) {
      int toX = x + search.shape[point][0];
      int toY = y + search.shape[point][1];
      if (isWaiting(toX, toY) && (source < 0 || search.grid.isSource(point, source))) {
        int value = source < 0 ? search.contextMean(x, y, mean) : search.grid.views[point][source];
        search.grid.set(search.grid.place(toX, toY), value);
        reliabilities[window.index(toX, toY)] = reliability;
        sums[toY * window.blockSize + toX] += weight * value;
        totals[toY * window.blockSize + toX] += weight;
        mismatchSums[toY * window.blockSize + toX] += weight * search.distance;
      }
    }
  }

  /** Returns 2 to the power of {@code -count}, within 0.01 %, and the same on every JVM. */
  static double halvings(double count) {
    int whole = (int) count;
    double rest = count - whole;
    return Math.scalb(1 + rest * (-0.69151 + rest * (0.23104 - rest * 0.03953)), -whole);
  }
}
