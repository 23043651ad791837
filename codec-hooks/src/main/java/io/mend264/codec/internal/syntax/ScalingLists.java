package io.mend264.codec.internal.syntax;

import java.util.Arrays;
import org.jcodec.codecs.h264.H264Const;
import org.jcodec.codecs.h264.decode.CoeffTransformer;

/**
 * The scaling lists of one parameter set as they were sent (7.3.2.1.1.1), in scan order. Lists 0 to
 * 5 are 4x4 (intra Y, Cb, Cr, then inter), and 6 to 11 are 8x8 (intra and inter for Y, then Cb,
 * then Cr).
 */
final class ScalingLists {
  /** A parameter set without a scaling matrix. */
  static final ScalingLists ABSENT = new ScalingLists(new int[0][]);

  private static final int COUNT = 12;
  private static final int[] NOT_SENT = {};
  private static final int[][] NORM_4X4 = {
    {10, 16, 13}, {11, 18, 14}, {13, 20, 16}, {14, 23, 18}, {16, 25, 20}, {18, 29, 23}
  };
  private static final int[][] NORM_8X8 = {
    {20, 18, 32, 19, 25, 24}, {22, 19, 35, 21, 28, 26}, {26, 23, 42, 24, 33, 31},
    {28, 25, 45, 26, 35, 33}, {32, 28, 51, 30, 40, 38}, {36, 32, 58, 34, 46, 43}
  };

  /** Which column of {@link #NORM_8X8} applies, by row and column modulo 4. */
  private static final int[] CLASS_8X8 = {0, 3, 4, 3, 3, 1, 5, 1, 4, 5, 2, 5, 3, 1, 5, 1};

  private final int[][] lists;

  private ScalingLists(int[][] lists) {
    this.lists = lists;
  }

  /** Reads the presence flag and contents of the first {@code sent} lists. */
  static ScalingLists read(Rbsp in, int sent) {
    int[][] lists = new int[COUNT][];
    for (int i = 0; i < lists.length; i++) {
      lists[i] = i < sent && in.flag() ? readList(in, i) : NOT_SENT;
    }
    return new ScalingLists(lists);
  }

  private static int[] readList(Rbsp in, int index) {
    int[] list = new int[index < 6 ? 16 : 64];
    int last = 8;
    int next = 8;
    for (int i = 0; i < list.length; i++) {
      if (next != 0) {
        next = (last + in.se("delta_scale", -128, 127)) & 0xff;
        if (i == 0 && next == 0) {
          return standardList(index);
        }
      }
      last = next == 0 ? last : next;
      list[i] = last;
    }
    return list;
  }

  private static int[] standardList(int index) {
    if (index < 6) {
      return index < 3
          ? H264Const.defaultScalingList4x4Intra
          : H264Const.defaultScalingList4x4Inter;
    }
    return index % 2 == 0
        ? H264Const.defaultScalingList8x8Intra
        : H264Const.defaultScalingList8x8Inter;
  }

  /** Returns LevelScale (8.5.9) for each list, by {@code qp % 6} and then raster position. */
  static int[][][] levelScales(ScalingLists sequence, ScalingLists picture) {
    int[][][] scales = new int[COUNT][6][];
    for (int index = 0; index < COUNT; index++) {
      int[] list = picture.resolve(index, sequence);
      for (int remainder = 0; remainder < 6; remainder++) {
        scales[index][remainder] = levelScale(list, remainder);
      }
    }
    return scales;
  }

  /** Applies the fall-back rules of table 7-2. */
  private int[] resolve(int index, ScalingLists parent) {
    if (lists.length == 0) {
      return parent.lists.length == 0 ? flat(index) : parent.resolve(index, ABSENT);
    }
    if (lists[index].length > 0) {
      return lists[index];
    }
    if (index < 6 && index % 3 != 0) {
      return resolve(index - 1, parent);
    }
    if (index >= 8) {
      return resolve(index - 2, parent);
    }
    return parent.lists.length == 0 ? standardList(index) : parent.resolve(index, ABSENT);
  }

  private static int[] flat(int index) {
    int[] list = new int[index < 6 ? 16 : 64];
    Arrays.fill(list, 16);
    return list;
  }

  private static int[] levelScale(int[] list, int remainder) {
    int[] scale = new int[list.length];
    for (int i = 0; i < list.length; i++) {
      if (list.length == 16) {
        int at = CoeffTransformer.zigzag4x4[i];
        int oddCoordinates = (at & 1) + (at >> 2 & 1);
        scale[at] = list[i] * NORM_4X4[remainder][(3 - oddCoordinates) % 3];
      } else {
        int at = CoeffTransformer.zigzag8x8[i];
        scale[at] = list[i] * NORM_8X8[remainder][CLASS_8X8[(at >> 3 & 3) * 4 + (at & 3)]];
      }
    }
    return scale;
  }
}
