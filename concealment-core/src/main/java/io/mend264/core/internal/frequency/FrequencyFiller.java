package io.mend264.core.internal.frequency;

import io.mend264.core.internal.spatial.BlockFiller;
import io.mend264.core.internal.spatial.Settings;
import io.mend264.core.internal.spatial.Window;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Fits a model to a block's surroundings and reads the block off it. */
final class FrequencyFiller implements BlockFiller {
  private final Window window;
  private final int frame;
  private final int iterations;
  private final Support support;
  private final Extrapolator engine;
  private final Selection selection;
  private final @Nullable EdgeSynthesis edges;
  private final float[] block;

  FrequencyFiller(
      Settings settings, int blockSize, boolean withEdges, Function<Extrapolator, Selection> rule) {
    frame = settings.length("frame", blockSize);
    iterations = settings.count("iterations");
    window = new Window(blockSize, withEdges ? EdgeSynthesis.margin(blockSize) : frame);
    support = new Support(blockSize + 2 * frame, settings.number("rho"), settings.number("delta"));
    engine = new Extrapolator(4 * blockSize, support.side, blockSize);
    selection = rule.apply(engine);
    edges = withEdges ? new EdgeSynthesis(window, settings) : null;
    block = new float[blockSize * blockSize];
  }

  @Override
  public Window window() {
    return window;
  }

  @Override
  public float[] fill() {
    support.load(window, window.index(-frame, -frame));
    if (edges != null) {
      edges.addTo(support);
    }
    engine.start(support.samples, support.weights);
    if (engine.totalWeight() <= 0) {
      // Only concealed samples are known, and delta is 0.
      Arrays.fill(block, window.mean());
      return block;
    }
    selection.run(iterations);
    engine.render(block);
    return block;
  }
}
