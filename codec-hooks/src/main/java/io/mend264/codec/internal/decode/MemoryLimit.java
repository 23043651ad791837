package io.mend264.codec.internal.decode;

import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.syntax.Sps;

/** Refuses a sequence that cannot fit into the heap, before any of its pictures is allocated. */
public final class MemoryLimit {
  /** Beside the references: the picture being decoded, one being shown, and working memory. */
  private static final int FURTHER_FRAMES = 3;

  /** What the remedy suggests, as a multiple of the least that could do. */
  private static final int COMFORT = 3;

  private MemoryLimit() {}

  /** Returns whether a sequence fits. */
  public static boolean allows(Sps sps) {
    return leastBytes(sps) <= Runtime.getRuntime().maxMemory();
  }

  /** Returns the refusal of a sequence that does not fit. */
  public static UnusableStreamException exceededBy(Sps sps) {
    return new UnusableStreamException(
        "%dx%d pictures with %d references do not fit into %d MiB of memory; give Java -Xmx%dm"
            .formatted(
                16 * sps.widthInMbs,
                16 * sps.heightInMbs,
                sps.maxNumRefFrames,
                Runtime.getRuntime().maxMemory() >> 20,
                Math.max(COMFORT * leastBytes(sps), 2 * Runtime.getRuntime().maxMemory()) >> 20));
  }

  private static long leastBytes(Sps sps) {
    return (sps.maxNumRefFrames + FURTHER_FRAMES) * FrameLayout.of(sps).sizeBytes();
  }
}
