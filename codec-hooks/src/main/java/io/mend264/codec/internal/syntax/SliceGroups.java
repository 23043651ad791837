package io.mend264.codec.internal.syntax;

import org.jcodec.codecs.h264.decode.aso.SliceGroupMapBuilder;

/** The slice group syntax of a picture parameter set, and the maps that it gives (8.2.2). */
public final class SliceGroups {
  /** The number of groups, which is 1 without FMO. */
  public final int count;

  private final int mapType;
  private final int[] runLengths;
  private final int[] topLeft;
  private final int[] bottomRight;
  private final boolean reversed;
  private final int changeRate;
  private final int[] explicitIds;

  SliceGroups(Rbsp in) {
    count = in.ue("num_slice_groups_minus1", 7) + 1;
    mapType = count > 1 ? in.ue("slice_group_map_type", 6) : -1;
    runLengths = new int[mapType == 0 ? count : 0];
    for (int group = 0; group < runLengths.length; group++) {
      runLengths[group] = in.ue("run_length_minus1", Sps.MAX_MACROBLOCKS - 1) + 1;
    }
    topLeft = new int[mapType == 2 ? count - 1 : 0];
    bottomRight = new int[topLeft.length];
    for (int group = 0; group < topLeft.length; group++) {
      topLeft[group] = in.ue("top_left", Sps.MAX_MACROBLOCKS - 1);
      bottomRight[group] = in.ue("bottom_right", Sps.MAX_MACROBLOCKS - 1);
    }
    boolean evolves = mapType >= 3 && mapType <= 5;
    reversed = evolves && in.flag();
    changeRate = evolves ? in.ue("slice_group_change_rate_minus1", Sps.MAX_MACROBLOCKS - 1) + 1 : 0;
    int largest = Math.min(Sps.MAX_MACROBLOCKS - 1, in.size());
    explicitIds = new int[mapType == 6 ? in.ue("pic_size_in_map_units_minus1", largest) + 1 : 0];
    for (int unit = 0; unit < explicitIds.length; unit++) {
      explicitIds[unit] =
          SyntaxException.check("slice_group_id", in.bits(bitsFor(count - 1)), 0, count - 1);
    }
  }

  /** Checks the values whose range depends on the picture size. */
  void checkFits(Sps sps) {
    int units = mapUnits(sps);
    for (int group = 0; group < topLeft.length; group++) {
      SyntaxException.check("bottom_right", bottomRight[group], topLeft[group], units - 1);
      if (topLeft[group] % sps.widthInMbs > bottomRight[group] % sps.widthInMbs) {
        throw new SyntaxException("a slice group's rectangle is inside out");
      }
    }
    if (mapType == 6) {
      SyntaxException.check("pic_size_in_map_units", explicitIds.length, units, units);
    }
  }

  /** Reads {@code slice_group_change_cycle}, which only evolving maps have. */
  int readChangeCycle(Rbsp in, Sps sps) {
    if (changeRate == 0) {
      return 0;
    }
    int cycles = (mapUnits(sps) + changeRate - 1) / changeRate;
    return SyntaxException.check("slice_group_change_cycle", in.bits(bitsFor(cycles)), 0, cycles);
  }

  /** Returns the group of each macroblock of a field or a frame, in raster order. */
  int[] map(Sps sps, boolean field, int changeCycle) {
    int width = sps.widthInMbs;
    int units = mapUnits(sps);
    int height = units / width;
    int inGroup0 = Math.min(changeCycle * changeRate, units);
    int upperLeft = reversed ? units - inGroup0 : inGroup0;
    int[] map =
        switch (mapType) {
          case -1 -> new int[units];
          case 0 -> SliceGroupMapBuilder.buildInterleavedMap(width, height, runLengths);
          case 1 -> SliceGroupMapBuilder.buildDispersedMap(width, height, count);
          case 2 ->
              SliceGroupMapBuilder.buildForegroundMap(width, height, count, topLeft, bottomRight);
          case 3 -> SliceGroupMapBuilder.buildBoxOutMap(width, height, reversed, inGroup0);
          case 4 -> SliceGroupMapBuilder.buildRasterScanMap(width, height, upperLeft, reversed);
          case 5 -> SliceGroupMapBuilder.buildWipeMap(width, height, upperLeft, reversed);
          default -> explicitIds;
        };
    if (sps.frameMbsOnly || field) {
      return map;
    }
    int[] doubled = new int[2 * units];
    for (int row = 0; row < 2 * height; row++) {
      System.arraycopy(map, row / 2 * width, doubled, row * width, width);
    }
    return doubled;
  }

  private static int mapUnits(Sps sps) {
    return sps.macroblocks() / (sps.frameMbsOnly ? 1 : 2);
  }

  private static int bitsFor(int largest) {
    return 32 - Integer.numberOfLeadingZeros(largest);
  }
}
