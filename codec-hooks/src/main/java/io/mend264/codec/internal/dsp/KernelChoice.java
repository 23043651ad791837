package io.mend264.codec.internal.dsp;

import io.mend264.core.internal.spatial.VectorApi;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides, once for the whole process, when the vector kernels take over from the scalar ones.
 *
 * <p>Vector code is a hundred times slower until it is compiled, compiling it costs as much as
 * decoding some dozens of HD pictures, and on some processors it never wins. So it is left alone
 * until a process has decoded a few such pictures. Then a thread of its own runs a {@link
 * KernelWarmUp}, which ends when the vector kernels have proved to be the faster. The samples are
 * the same either way.
 */
public final class KernelChoice {
  /** The deepest samples whose arithmetic fits the vector kernels' 16-bit lanes. */
  private static final int MAX_DEPTH = 10;

  private static final KernelChoice BYTES = new KernelChoice(false, 100_000);

  /** The scalar kernels for deep samples are so slow that waiting hardly pays. */
  private static final KernelChoice SHORTS = new KernelChoice(true, 16_000);

  private final boolean wide;
  private final AtomicLong macroblocksToWait;
  private volatile boolean vector;

  private KernelChoice(boolean wide, int macroblocksToWait) {
    this.wide = wide;
    this.macroblocksToWait = new AtomicLong(macroblocksToWait);
  }

  /** Returns whether the vector kernels are in use for samples of a depth. */
  public static boolean isVector(int depth) {
    return depth <= MAX_DEPTH && (depth > 8 ? SHORTS : BYTES).vector;
  }

  /** Counts a picture that is about to be reconstructed. */
  public static void noteWork(int depth, int macroblocks) {
    if (depth <= MAX_DEPTH) {
      (depth > 8 ? SHORTS : BYTES).count(macroblocks);
    }
  }

  private void count(int macroblocks) {
    long before = macroblocksToWait.getAndAdd(-macroblocks);
    if (before > 0 && before <= macroblocks) {
      Thread thread = new Thread(this::warmUp, "mend264-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void warmUp() {
    vector = VectorApi.isPresent() && Kernels.prepareVectors() && new KernelWarmUp(wide).run();
  }
}
