package io.mend264.tools.internal.frames;

import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.LossPattern;
import io.mend264.core.Plane;
import io.mend264.tools.internal.common.Patterns;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.image.ImageFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which pixels of a picture are lost; a picocli mixin. */
public final class LossOptions {
  @Option(
      names = "--mask",
      paramLabel = "MASK",
      description = "An image of the same size whose non-zero pixels are the lost ones.")
  @Nullable Path maskFile;

  @Option(
      names = "--pattern",
      paramLabel = "PATTERN",
      description = "The lost blocks, in place of a mask: " + Patterns.HELP)
  @Nullable String pattern;

  @Option(names = "--seed", paramLabel = "N", description = Patterns.SEED_HELP)
  long seed = 1;

  @Option(
      names = "--block",
      paramLabel = "16|8",
      description = "The side of a block, in pixels (default: 16).")
  int blockSize = Patterns.MACROBLOCK;

  /** The lost pixels of each picture. */
  public interface Losses {
    /** Returns one picture's mask, or throws if the mask file has another size. */
    LossMask mask(Size size, long pictureIndex) throws IOException;
  }

  /** Returns the mask's file, if one was named. */
  public @Nullable Path maskFile() {
    return maskFile;
  }

  /** Checks the options, and returns whether they name a mask or a pattern. */
  public boolean isGiven() {
    if (maskFile != null && pattern != null) {
      throw new UsageException("--mask and --pattern exclude each other; give one of them");
    }
    if (blockSize != 8 && blockSize != Patterns.MACROBLOCK) {
      throw new UsageException("--block must be 16 or 8, not " + blockSize);
    }
    return maskFile != null || pattern != null;
  }

  /** Reads the mask or parses the pattern. Call it only if {@link #isGiven}. */
  public Losses load() throws IOException {
    if (maskFile == null) {
      LossPattern parsed = Patterns.parse("--pattern", String.valueOf(pattern), seed);
      return (size, pictureIndex) -> Patterns.mask(parsed, size, blockSize, pictureIndex);
    }
    LossMask mask = toMask(ImageFiles.readMask(maskFile), blockSize);
    Size own = new Size(mask.width(), mask.height());
    return (size, pictureIndex) -> {
      if (size.width() != own.width() || size.height() != own.height()) {
        throw new IOException(
            "the mask "
                + maskFile
                + " is "
                + own
                + " but the picture is "
                + size
                + "; give a mask of the picture's size");
      }
      return mask;
    };
  }

  /** Methods are quicker on a mask that is known to consist of whole blocks. */
  private static LossMask toMask(Plane samples, int blockSize) {
    int width = samples.width();
    byte[] data = samples.data();
    for (int y = 0; y < samples.height(); y++) {
      int row = y * width;
      boolean uniform =
          y % blockSize == 0
              ? changesOnlyAtBlockEdges(data, row, width, blockSize)
              : Arrays.equals(data, row, row + width, data, row - width, row);
      if (!uniform) {
        return LossMask.ofSamples(samples, blockSize);
      }
    }
    int columns = (width + blockSize - 1) / blockSize;
    int rows = (samples.height() + blockSize - 1) / blockSize;
    LossMap map =
        LossMap.of(
            columns,
            rows,
            address -> data[(address / columns * width + address % columns) * blockSize] != 0);
    return LossMask.ofBlocks(map, blockSize, width, samples.height());
  }

  private static boolean changesOnlyAtBlockEdges(byte[] data, int row, int width, int blockSize) {
    for (int x = 0; x < width; x++) {
      if (data[row + x] != data[row + (x & -blockSize)]) {
        return false;
      }
    }
    return true;
  }
}
