package io.mend264.codec.internal.parse;

import java.util.Arrays;
import org.jcodec.codecs.h264.H264Const;
import org.jcodec.codecs.h264.decode.CoeffTransformer;

/**
 * A kind of residual block ({@code ctxBlockCat}) in a frame or field, with its scan and contexts.
 */
public final class BlockKind {
  /** The DC levels of an Intra 16x16 plane. */
  public static final int DC = 0;

  /** The AC levels of one of its blocks. */
  public static final int AC = 1;

  /** A 4x4 block. */
  public static final int SMALL = 2;

  /** An 8x8 block. */
  public static final int LARGE = 3;

  private static final int CHROMA_DC_420 = 12;
  private static final int CHROMA_DC_422 = 13;
  private static final int CHROMA_AC = 14;
  private static final int KINDS = 15;

  /** Table 9-34 by plane and shape, then for chroma: coded, significant, last, level. */
  private static final int[][] FRAME_CONTEXTS = {
    {85, 105, 166, 227}, {89, 120, 181, 237}, {93, 134, 195, 247}, {1012, 402, 417, 426},
    {460, 484, 572, 952}, {464, 499, 587, 962}, {468, 513, 601, 972}, {1016, 660, 690, 708},
    {472, 528, 616, 982}, {476, 543, 631, 992}, {480, 557, 645, 1002}, {1020, 718, 748, 766},
    {97, 149, 210, 257}, {97, 149, 210, 257}, {101, 152, 213, 266}
  };

  /** The same for fields: significant, last. */
  private static final int[][] FIELD_CONTEXTS = {
    {277, 338},
    {292, 353},
    {306, 367},
    {436, 451},
    {776, 864},
    {791, 879},
    {805, 893},
    {675, 699},
    {820, 908},
    {835, 923},
    {849, 937},
    {733, 757},
    {321, 382},
    {321, 382},
    {324, 385}
  };

  private static final int[] FIELD_SCAN_4X4 = {
    0, 4, 1, 8, 12, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15
  };
  private static final int[] FIELD_SCAN_8X8 = {
    0, 8, 16, 1, 9, 24, 32, 17, 2, 25, 40, 48, 56, 33, 10, 3, 18, 41, 49, 57, 26, 11, 4, 19, 34, 42,
        50, 58, 27, 12, 5, 20,
    35, 43, 51, 59, 28, 13, 6, 21, 36, 44, 52, 60, 29, 14, 22, 37, 45, 53, 61, 30, 7, 15, 38, 46,
        54, 62, 23, 31, 39, 47, 55, 63
  };

  private static final BlockKind[] ALL = new BlockKind[2 * KINDS];

  static {
    for (int i = 0; i < ALL.length; i++) {
      ALL[i] = new BlockKind(i % KINDS, i >= KINDS);
    }
  }

  public final int codedContext;
  public final int levelContext;

  /** The context of {@code significant_coeff_flag}, by place in the scan. */
  public final int[] significantContexts;

  /** The context of {@code last_significant_coeff_flag}, likewise. */
  public final int[] lastContexts;

  /** How many earlier levels above 1 the choice of context tells apart. */
  public final int largerLimit;

  /** Where each level is stored, counted from the block's start. */
  public final int[] scan;

  private BlockKind(int kind, boolean field) {
    int[] contexts = FRAME_CONTEXTS[kind];
    codedContext = contexts[0];
    levelContext = contexts[3];
    largerLimit = kind == CHROMA_DC_420 || kind == CHROMA_DC_422 ? 3 : 4;
    scan = scanOf(kind, field);
    significantContexts = new int[scan.length - 1];
    lastContexts = new int[scan.length - 1];
    int[] significant8x8 = field ? H264Const.sig_coeff_map_8x8_mbaff : H264Const.sig_coeff_map_8x8;
    boolean large = scan.length == 64;
    for (int i = 0; i < scan.length - 1; i++) {
      int place = kind == CHROMA_DC_422 ? Math.min(i / 2, 2) : i;
      significantContexts[i] =
          (field ? FIELD_CONTEXTS[kind][0] : contexts[1]) + (large ? significant8x8[i] : place);
      lastContexts[i] =
          (field ? FIELD_CONTEXTS[kind][1] : contexts[2])
              + (large ? H264Const.last_sig_coeff_map_8x8[i] : place);
    }
  }

  /** Returns a kind of block of luma (plane 0), or of Cb (1) or Cr (2) in 4:4:4. */
  public static BlockKind of(boolean field, int plane, int shape) {
    return ALL[(field ? KINDS : 0) + 4 * plane + shape];
  }

  /** Returns the kind of the DC levels of a chroma plane that has 4 or 8 blocks. */
  public static BlockKind chromaDc(boolean field, int blocks) {
    return ALL[(field ? KINDS : 0) + (blocks == 4 ? CHROMA_DC_420 : CHROMA_DC_422)];
  }

  /** Returns the kind of the AC levels of one of those blocks. */
  public static BlockKind chromaAc(boolean field) {
    return ALL[(field ? KINDS : 0) + CHROMA_AC];
  }

  private static int[] scanOf(int kind, boolean field) {
    int[] small = field ? FIELD_SCAN_4X4 : CoeffTransformer.zigzag4x4;
    if (kind == CHROMA_DC_420 || kind == CHROMA_DC_422) {
      return spread(
          kind == CHROMA_DC_420 ? new int[] {0, 1, 2, 3} : new int[] {0, 2, 1, 4, 6, 3, 5, 7});
    }
    return switch (kind == CHROMA_AC ? AC : kind % 4) {
      case DC -> spread(small);
      case AC -> Arrays.copyOfRange(small, 1, 16);
      case SMALL -> small.clone();
      default -> field ? FIELD_SCAN_8X8 : CoeffTransformer.zigzag8x8.clone();
    };
  }

  /** DC levels go to the starts of their blocks. */
  private static int[] spread(int[] order) {
    int[] positions = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      positions[i] = 16 * order[i];
    }
    return positions;
  }
}
