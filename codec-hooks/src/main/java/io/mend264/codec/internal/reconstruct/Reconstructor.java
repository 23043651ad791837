package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.KernelChoice;
import io.mend264.codec.internal.dsp.Kernels;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameLayout;
import io.mend264.codec.internal.picture.Macroblocks;
import org.jspecify.annotations.Nullable;

/**
 * Turns parsed macroblocks into samples, before deblocking. Intra prediction reads the row above,
 * so a row may be deblocked only after the row below it has been reconstructed. In an MBAFF frame,
 * that holds for rows of pairs.
 */
public final class Reconstructor {
  private final Prefetcher prefetcher = new Prefetcher();
  private @Nullable MacroblockBuilder builder;
  private boolean wide;
  private boolean vector;

  /**
   * Reconstructs the macroblocks of a row that are present. In an MBAFF frame, a row of pairs is
   * done with its lower row.
   */
  public void reconstructRow(CodedPicture picture, int row) {
    Macroblocks macroblocks = picture.macroblocks;
    MacroblockBuilder ready = builderFor(picture);
    prefetcher.fetchRow(picture, row);
    if (macroblocks.isPaired()) {
      for (int column = 0; (row & 1) != 0 && column < macroblocks.columns; column++) {
        if (macroblocks.isPresent(row * macroblocks.columns + column)) {
          ready.build(picture, column, row - 1, false);
          ready.build(picture, column, row, false);
        }
      }
      return;
    }
    int predictedUpTo = 0;
    for (int column = 0; column < macroblocks.columns; column++) {
      int address = row * macroblocks.columns + column;
      if (!macroblocks.isPresent(address)) {
        continue;
      }
      if (column >= predictedUpTo) {
        predictedUpTo = column + StillRuns.predict(picture, column, row);
      }
      if (column >= predictedUpTo || macroblocks.coded[address] != 0) {
        ready.build(picture, column, row, column < predictedUpTo);
      }
    }
  }

  /** Reconstructs one macroblock. The chroma of a monochrome picture is left alone. */
  public void reconstruct(CodedPicture picture, int column, int row) {
    builderFor(picture).build(picture, column, row, false);
  }

  private MacroblockBuilder builderFor(CodedPicture picture) {
    FrameLayout layout = picture.frame.layout;
    boolean chosen = KernelChoice.isVector(layout.depth());
    if (builder == null || wide != layout.isWide() || vector != chosen) {
      wide = layout.isWide();
      vector = chosen;
      builder = new MacroblockBuilder(Kernels.of(wide, vector));
    }
    return builder;
  }
}
