package io.mend264.streams.internal.encode;

import java.util.Arrays;
import org.jcodec.codecs.h264.H264Const;

/** The CABAC contexts of one kind of residual block (tables 9-34, 9-40 and 9-43). */
final class ResidualContexts {
  /** The kinds of a plane that is coded as luma is. */
  static final int DC = 0;

  static final int AC = 1;
  static final int BLOCK_4X4 = 2;

  /** A level's unary prefix has at most so many bins. */
  static final int PREFIX_LIMIT = 14;

  private static final int CHROMA_DC = 3;
  private static final int BLOCK_8X8 = 5;

  /** By {@code ctxBlockCat}, without the 8x8 blocks of Cb and Cr. */
  private static final int[] CODED = {85, 89, 93, 97, 101, -1, 460, 464, 468, 472, 476, 480};

  private static final int[][] SIGNIFICANT = {
    {105, 120, 134, 149, 152, 402, 484, 499, 513, 528, 543, 557},
    {277, 292, 306, 321, 324, 436, 776, 791, 805, 820, 835, 849}
  };
  private static final int[][] LAST = {
    {166, 181, 195, 210, 213, 417, 572, 587, 601, 616, 631, 645},
    {338, 353, 367, 382, 385, 451, 864, 879, 893, 908, 923, 937}
  };
  private static final int[] LEVEL = {227, 237, 247, 257, 266, 426, 952, 962, 972, 982, 992, 1002};

  /** The first context of {@code coded_block_flag}. */
  final int coded;

  /** The first place of the scan that the block has. */
  final int first;

  /** By place; the final place has none. */
  final int[] significant;

  final int[] last;
  private final int level;
  private final int mostLarger;

  private ResidualContexts(BlockLayout layout, int category) {
    boolean chromaDc = category == CHROMA_DC;
    int size = category == BLOCK_8X8 ? 64 : chromaDc ? layout.chromaDcScan.length : 16;
    int field = layout.field ? 1 : 0;
    coded = CODED[category];
    first = category % 3 == AC ? 1 : 0;
    level = LEVEL[category];
    mostLarger = chromaDc ? 3 : 4;
    significant = new int[size - 1];
    last = new int[size - 1];
    int[] map8x8 = layout.field ? H264Const.sig_coeff_map_8x8_mbaff : H264Const.sig_coeff_map_8x8;
    for (int place = first; place < size - 1; place++) {
      int offset = chromaDc ? Math.min(4 * place / size, 2) : place - first;
      significant[place] = SIGNIFICANT[field][category] + (size == 64 ? map8x8[place] : offset);
      last[place] =
          LAST[field][category] + (size == 64 ? H264Const.last_sig_coeff_map_8x8[place] : offset);
    }
  }

  /** Returns the context of the bin that says whether a level is larger than 1. */
  int firstBin(int ones, int larger) {
    return level + (larger > 0 ? 0 : Math.min(4, 1 + ones));
  }

  int laterBins(int larger) {
    return level + 5 + Math.min(mostLarger, larger);
  }

  /** All kinds of a picture. */
  static final class Table {
    private final ResidualContexts[] kinds = new ResidualContexts[CODED.length];
    private final boolean subsampled;

    Table(BlockLayout layout) {
      Arrays.setAll(kinds, category -> new ResidualContexts(layout, category));
      subsampled = layout.subsampled();
    }

    ResidualContexts of(int plane, int kind) {
      return kinds[kind + (plane == 0 ? 0 : subsampled ? CHROMA_DC : 3 + 3 * plane)];
    }

    ResidualContexts of8x8() {
      return kinds[BLOCK_8X8];
    }
  }
}
