package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import java.util.stream.IntStream;
import org.jcodec.codecs.h264.H264Const;

/** Writes {@code residual} (7.3.5.3) under CABAC. 4:4:4 must not use the 8x8 transform. */
final class CabacResidual {
  private static final int DC = 0;
  private static final int AC = 1;
  private static final int BLOCK_4X4 = 2;
  private static final int CHROMA_DC = 3;
  private static final int CHROMA_AC = 4;
  private static final int BLOCK_8X8 = 5;

  /** The first {@code ctxBlockCat} of each plane of 4:4:4, not counting those of 8x8 blocks. */
  private static final int[] CATEGORIES = {0, 6, 9};

  /** The first context of each element, by category (tables 9-34 and 9-40). */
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

  private static final int[] BY_PLACE = IntStream.range(0, 16).toArray();
  private static final int[] CHROMA_DC_422 = {0, 0, 1, 1, 2, 2, 2};
  private static final int[] SIGNIFICANT_FRAME_8X8 = H264Const.sig_coeff_map_8x8.clone();
  private static final int[] SIGNIFICANT_FIELD_8X8 = H264Const.sig_coeff_map_8x8_mbaff.clone();
  private static final int[] LAST_8X8 = H264Const.last_sig_coeff_map_8x8.clone();
  private static final int LEVEL_PREFIX_LIMIT = 14;

  private final CabacBins out;
  private final BlockLayout layout;
  private final SyntaxHistory history;
  private final int[] gathered = new int[64];

  CabacResidual(CabacBins out, BlockLayout layout, SyntaxHistory history) {
    this.out = out;
    this.layout = layout;
    this.history = history;
  }

  void write(Candidate candidate, int pattern) {
    for (int plane = 0; plane < layout.lumaPlanes; plane++) {
      writeLuma(candidate, plane, pattern);
    }
    for (int plane = 1; pattern >= 16 && plane < 3; plane++) {
      writeDc(candidate, plane, CHROMA_DC);
    }
    for (int block = Candidate.LUMA_BLOCKS; pattern >= 32 && block < layout.blocks; block++) {
      write4x4(candidate, block, CHROMA_AC, 1);
    }
  }

  private void writeLuma(Candidate candidate, int plane, int pattern) {
    boolean whole = candidate.is(Mb.INTRA_16X16);
    if (whole) {
      writeDc(candidate, plane, CATEGORIES[plane] + DC);
    }
    for (int n = 0; n < Candidate.LUMA_BLOCKS; n += candidate.is(Mb.TRANSFORM_8X8) ? 4 : 1) {
      int block = layout.start(plane) + Neighbours.blockInOrder(n);
      if ((pattern >> (n / 4) & 1) == 0) {
        continue;
      }
      if (candidate.is(Mb.TRANSFORM_8X8)) {
        for (int place = 0; place < 64; place++) {
          gathered[place] = candidate.levels[Candidate.indexIn8x8(block, place)];
        }
        writeLevels(gathered, 0, 64, BLOCK_8X8);
      } else {
        write4x4(candidate, block, CATEGORIES[plane] + (whole ? AC : BLOCK_4X4), whole ? 1 : 0);
      }
    }
  }

  private void writeDc(Candidate candidate, int plane, int category) {
    int context = codedContext(candidate, category, history.dc(0, plane), history.dc(1, plane));
    if (out.put(context, candidate.hasDc(plane))) {
      writeLevels(gathered, 0, candidate.gatherDc(plane, gathered), category);
    }
  }

  private void write4x4(Candidate candidate, int block, int category, int first) {
    int left = history.count(candidate, block, 0, true);
    int top = history.count(candidate, block, 1, true);
    if (out.put(codedContext(candidate, category, left, top), candidate.counts[block] > 0)) {
      writeLevels(candidate.levels, 16 * block + first, 16 - first, category);
    }
  }

  private static int codedContext(Candidate candidate, int category, int left, int top) {
    int absent = candidate.is(Mb.INTRA) ? 1 : 0;
    return CODED[category]
        + (left == SyntaxHistory.ABSENT ? absent : Math.min(1, left))
        + 2 * (top == SyntaxHistory.ABSENT ? absent : Math.min(1, top));
  }

  /** Writes a block that has levels. */
  private void writeLevels(int[] levels, int from, int size, int category) {
    int last = size - 1;
    while (levels[from + last] == 0) {
      last--;
    }
    writeMap(levels, from, size, last, category);
    int ones = 0;
    int larger = 0;
    for (int place = last; place >= 0; place--) {
      int level = levels[from + place];
      if (level == 0) {
        continue;
      }
      int excess = Math.abs(level) - 1;
      if (out.put(LEVEL[category] + (larger > 0 ? 0 : Math.min(4, 1 + ones)), excess > 0)) {
        int context = LEVEL[category] + 5 + Math.min(category == CHROMA_DC ? 3 : 4, larger++);
        for (int bin = 1; bin <= Math.min(excess, LEVEL_PREFIX_LIMIT - 1); bin++) {
          out.put(context, bin < excess);
        }
        if (excess >= LEVEL_PREFIX_LIMIT) {
          out.expGolomb(excess - LEVEL_PREFIX_LIMIT, 0);
        }
      } else {
        ones++;
      }
      out.bypass(level < 0);
    }
  }

  private void writeMap(int[] levels, int from, int size, int last, int category) {
    int[] lastOffsets = size == 64 ? LAST_8X8 : size == 8 ? CHROMA_DC_422 : BY_PLACE;
    int[] offsets =
        size < 64 ? lastOffsets : layout.field ? SIGNIFICANT_FIELD_8X8 : SIGNIFICANT_FRAME_8X8;
    int significantContext = SIGNIFICANT[layout.field ? 1 : 0][category];
    int lastContext = LAST[layout.field ? 1 : 0][category];
    for (int place = 0; place <= Math.min(last, size - 2); place++) {
      if (out.put(significantContext + offsets[place], levels[from + place] != 0)) {
        out.put(lastContext + lastOffsets[place], place == last);
      }
    }
  }
}
