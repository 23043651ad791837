package io.mend264.core.internal.frequency;

import io.mend264.core.internal.frequency.SingleSelection.LowPass;
import io.mend264.core.internal.spatial.RatedFiller;
import io.mend264.core.internal.spatial.Window;

/**
 * XFSE as the presets use it: on one tile of the block after another, each with a model centred on
 * it, and with the weighted mean taken out first so that no iterations go to it.
 */
public final class TiledExtrapolation implements RatedFiller {
  private static final float DELTA = 0.2f;

  private final Window window;
  private final int tileSize;
  private final int frame;
  private final int iterations;
  private final Support support;
  private final Extrapolator engine;
  private final SingleSelection selection;
  private final float[] tile;
  private final float[] block;
  private final float[] mismatches;

  /** Makes a filler whose transform is four blocks wide, and whose support three. */
  public TiledExtrapolation(int blockSize, int tileSize, int iterations, double rho, double gamma) {
    this.tileSize = tileSize;
    this.iterations = iterations;
    frame = (3 * blockSize - tileSize) / 2;
    window = new Window(blockSize, frame);
    support = new Support(3 * blockSize, rho, DELTA);
    engine = new Extrapolator(4 * blockSize, support.side, tileSize);
    selection = new SingleSelection(engine, gamma, LowPass.PUBLISHED);
    tile = new float[tileSize * tileSize];
    block = new float[blockSize * blockSize];
    mismatches = new float[block.length];
  }

  @Override
  public Window window() {
    return window;
  }

  @Override
  public float[] mismatches() {
    return mismatches;
  }

  @Override
  public float[] fill() {
    for (int y = 0; y < window.blockSize; y += tileSize) {
      for (int x = 0; x < window.blockSize; x += tileSize) {
        support.load(window, window.index(x - frame, y - frame));
        addEarlierTiles(x, y);
        fillTile(x, y);
      }
    }
    return block;
  }

  private void addEarlierTiles(int tileX, int tileY) {
    int size = window.blockSize;
    for (int y = 0; y < tileY + tileSize; y++) {
      for (int x = 0; x < (y < tileY ? size : tileX); x++) {
        if (window.states[window.index(x, y)] == Window.LOST) {
          int at = (y - tileY + frame) * support.side + x - tileX + frame;
          support.samples[at] = block[y * size + x];
          support.weights[at] = DELTA * support.decay[at];
        }
      }
    }
  }

  private void fillTile(int tileX, int tileY) {
    float sum = 0;
    float total = 0;
    for (int i = 0; i < support.samples.length; i++) {
      sum += support.weights[i] * support.samples[i];
      total += support.weights[i];
    }
    float mean = total > 0 ? sum / total : window.mean();
    for (int i = 0; i < support.samples.length; i++) {
      support.samples[i] -= mean;
    }
    engine.start(support.samples, support.weights);
    selection.run(iterations);
    engine.render(tile);
    for (int y = 0; y < tileSize; y++) {
      for (int x = 0; x < tileSize; x++) {
        int at = (tileY + y) * window.blockSize + tileX + x;
        block[at] = mean + tile[y * tileSize + x];
        mismatches[at] = 8 * selection.lastAmplitude();
      }
    }
  }
}
