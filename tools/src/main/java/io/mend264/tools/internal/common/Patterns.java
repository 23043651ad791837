package io.mend264.tools.internal.common;

import io.mend264.core.LossMask;
import io.mend264.core.LossPattern;
import java.util.Locale;

/** Loss patterns as options name them. */
public final class Patterns {
  /** The side of a macroblock, in pixels. */
  public static final int MACROBLOCK = 16;

  /** The end of the description of an option that takes a pattern. */
  public static final String HELP =
      "isolated, interleaved, checkerboard, dispersed:N:G or random:RATE.";

  /** The description of the seed's option. */
  public static final String SEED_HELP = "Seed of the random pattern (default: 1).";

  private Patterns() {}

  /** Parses the value of {@code option}. */
  public static LossPattern parse(String option, String text, long seed) {
    try {
      return LossPattern.parse(text.toLowerCase(Locale.ROOT), seed);
    } catch (IllegalArgumentException e) {
      throw new UsageException(option, e);
    }
  }

  /** Returns a pattern's mask for one picture, whose last blocks may be partial. */
  public static LossMask mask(LossPattern pattern, Size size, int blockSize, long pictureIndex) {
    int columns = (size.width() + blockSize - 1) / blockSize;
    int rows = (size.height() + blockSize - 1) / blockSize;
    return LossMask.ofBlocks(
        pattern.map(columns, rows, pictureIndex), blockSize, size.width(), size.height());
  }
}
