package io.mend264.core.internal.template;

import io.mend264.core.internal.spatial.DamagedPlane;
import io.mend264.core.internal.spatial.RatedFiller;
import io.mend264.core.internal.spatial.Window;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Weighted template matching (Koloda et al. 2012). The block is filled in small patches, always the
 * one with the most reliable context next, each with a weighted sum of the places whose contexts
 * resemble its own. What is filled serves at once as context and as a source.
 */
public final class TemplateFiller implements RatedFiller {
  private static final float FILLED = -1;

  private final Window window;
  private final int patchSize;
  private final int patchesPerRow;
  private final float alpha;
  private final Matches matches;
  private final MatchWeighting weighting;

  /** For each patch, the summed reliability of its context, or {@link #FILLED}. */
  private final float[] reliabilities;

  private final int[] places;
  private final float[] weights;
  private final float[] block;
  private final float[] mismatches;

  TemplateFiller(
      Window window, int patchSize, double alpha, Function<Matches, MatchWeighting> rule) {
    this.window = window;
    this.patchSize = patchSize;
    this.alpha = (float) alpha;
    patchesPerRow = window.blockSize / patchSize;
    matches = new Matches(window, patchSize);
    weighting = rule.apply(matches);
    reliabilities = new float[patchesPerRow * patchesPerRow];
    places = new int[matches.errors.length];
    weights = new float[places.length];
    block = new float[window.blockSize * window.blockSize];
    mismatches = new float[block.length];
  }

  /** Returns a filler whose weights spread wider where even the best candidate is poor. */
  public static TemplateFiller adaptive(Window window, double variance, double adaptation) {
    return new TemplateFiller(
        window, 2, 0.9, matches -> new ExponentialWeighting(variance, adaptation));
  }

  @Override
  public Window window() {
    return window;
  }

  /** Returns, for each sample of the last block, its best candidate's root mean squared error. */
  @Override
  public float[] mismatches() {
    return mismatches;
  }

  @Override
  public float[] fill() {
    matches.grid.load();
    for (int patch = 0; patch < reliabilities.length; patch++) {
      reliabilities[patch] = initialReliability(x(patch), y(patch));
    }
    Arrays.fill(mismatches, 0);
    for (int patch = mostReliable(); patch >= 0; patch = mostReliable()) {
      fillPatch(patch);
    }
    return block;
  }

  private int x(int patch) {
    return patch % patchesPerRow * patchSize;
  }

  private int y(int patch) {
    return patch / patchesPerRow * patchSize;
  }

  /** A neighbour's concealed samples count as if they had been filled from received ones. */
  private float initialReliability(int x, int y) {
    float sum = 0;
    boolean anyLost = false;
    for (int[] point : matches.shape) {
      byte state = window.states[window.index(x + point[0], y + point[1])];
      sum += state == Window.RECEIVED ? 1 : state == Window.CONCEALED ? alpha / 3 : 0;
      anyLost |=
          state == Window.LOST
              && Math.min(point[0], point[1]) >= 0
              && Math.max(point[0], point[1]) < patchSize;
    }
    return anyLost ? sum : FILLED;
  }

  private int mostReliable() {
    int best = -1;
    float most = FILLED;
    for (int patch = 0; patch < reliabilities.length; patch++) {
      if (reliabilities[patch] > most) {
        most = reliabilities[patch];
        best = patch;
      }
    }
    return best;
  }

  private void fillPatch(int patch) {
    boolean found = matches.search(x(patch), y(patch));
    int count = found ? weighting.weigh(matches, places, weights) : 0;
    float fallback = found ? 0 : contextMean();
    float mismatch =
        found ? (float) Math.sqrt((double) matches.leastError / matches.contextCount) : 255;
    // Dividing by the whole neighbourhood, known or not, makes the fill go round in layers.
    float reliability = alpha * reliabilities[patch] / matches.shape.length;
    reliabilities[patch] = FILLED;
    for (int i = 0; i < matches.wantedCount; i++) {
      int point = matches.wanted[i];
      int[] view = matches.grid.views[point];
      float value = fallback;
      for (int j = 0; j < count; j++) {
        value += weights[j] * view[places[j]];
      }
      int x = x(patch) + matches.shape[point][0];
      int y = y(patch) + matches.shape[point][1];
      block[y * window.blockSize + x] = value;
      mismatches[y * window.blockSize + x] = mismatch;
      // No candidate was unknown here, so this cannot change what the other points read.
      matches.grid.setSource(matches.grid.place(x, y), DamagedPlane.round(value));
      spread(x, y, reliability);
    }
  }

  private float contextMean() {
    float sum = 0;
    for (int i = 0; i < matches.contextCount; i++) {
      sum += matches.contextSample(i);
    }
    return matches.contextCount == 0 ? window.mean() : sum / matches.contextCount;
  }

  /** Credits a filled sample to each waiting patch that has it in its context. */
  private void spread(int x, int y, float reliability) {
    int frame = (matches.shapeSide - patchSize) / 2;
    int lastColumn = Math.min(patchesPerRow - 1, (x + frame) / patchSize);
    int lastRow = Math.min(patchesPerRow - 1, (y + frame) / patchSize);
    for (int row = Math.max(0, y - frame) / patchSize; row <= lastRow; row++) {
      for (int column = Math.max(0, x - frame) / patchSize; column <= lastColumn; column++) {
        if (reliabilities[row * patchesPerRow + column] != FILLED) {
          reliabilities[row * patchesPerRow + column] += reliability;
        }
      }
    }
  }
}
