package io.mend264.codec.internal.lookahead;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Effort;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Starts the scouts of one decoder, and calls them all back when it is closed. */
final class Scouts {
  /** A scout has fewer pictures in progress than the real decoder, to save memory. */
  private static final int MAX_PIPELINE_DEPTH = 2;

  private final DecoderOptions options;
  private final @Nullable SharedSimulator simulator;
  private volatile boolean cancelled;

  /** Takes the real decoder's options and threads. */
  Scouts(DecoderOptions real, Executor threads, @Nullable SharedSimulator simulator) {
    this.simulator = simulator;
    options =
        real.withEffort(Effort.REALTIME)
            .withExecutor(threads)
            .withPipelineDepth(Math.min(real.pipelineDepth(), MAX_PIPELINE_DEPTH));
  }

  /** Starts a scout that gives motion but no samples. */
  Scout parsing(Landmark landmark) {
    return new Scout(landmark, options, simulator, false, () -> cancelled);
  }

  /** Starts a scout that decodes. */
  Scout decoding(Landmark landmark) {
    return new Scout(landmark, options, simulator, true, () -> cancelled);
  }

  /** Makes every scout stop at its next picture. Any thread may call this. */
  void cancel() {
    cancelled = true;
  }
}
