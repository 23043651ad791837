package io.mend264.codec.internal.picture;

/** The bits of {@link Macroblocks#flags} and {@link Macroblocks#coded}. */
public final class Mb {
  public static final int INTRA_4X4 = 1;
  public static final int INTRA_8X8 = 1 << 1;
  public static final int INTRA_16X16 = 1 << 2;
  public static final int PCM = 1 << 3;
  public static final int INTRA_NXN = INTRA_4X4 | INTRA_8X8;
  public static final int INTRA = INTRA_NXN | INTRA_16X16 | PCM;

  /** P_Skip or B_Skip. */
  public static final int SKIP = 1 << 4;

  /** B_Skip or B_Direct_16x16. */
  public static final int DIRECT = 1 << 5;

  public static final int TRANSFORM_8X8 = 1 << 6;

  /** An inter macroblock that carries vector differences. */
  public static final int HAS_MVD = 1 << 7;

  /** The left and right halves may move differently. */
  public static final int SPLIT_COLUMNS = 1 << 8;

  /** The upper and lower halves may move differently. */
  public static final int SPLIT_ROWS = 1 << 9;

  public static final int SPLIT_BOTH = SPLIT_COLUMNS | SPLIT_ROWS;

  /** Its residual bypasses the transform. */
  public static final int LOSSLESS = 1 << 10;

  /** The data partition with its levels is missing, so that it is only predicted. */
  public static final int RESIDUAL_LOST = 1 << 11;

  /** Four bits: the quadrants whose 4x4 blocks may move differently. */
  public static final int SUB_SPLIT_SHIFT = 12;

  public static final int SUB_SPLIT = 15 << SUB_SPLIT_SHIFT;

  /** Four bits: the quadrants whose motion is direct. */
  public static final int DIRECT_QUADRANTS_SHIFT = 16;

  /** Two bits: {@code Intra16x16PredMode}. */
  public static final int LUMA_MODE_SHIFT = 20;

  /** Two bits: {@code intra_chroma_pred_mode}. */
  public static final int CHROMA_MODE_SHIFT = 22;

  /** Six bits: the neighbours that intra prediction may read. */
  public static final int AVAILABLE_SHIFT = 24;

  /** Any macroblock of an SP or SI slice. */
  public static final int SWITCHING = 1 << 30;

  /** The type SI, which is predicted as {@link #INTRA_4X4}. */
  public static final int SI = 1 << 31;

  /** The macroblocks whose edges are filtered as intra edges. */
  public static final int STRONG_EDGES = INTRA | SWITCHING;

  /** In the coded mask, the 16 luma blocks in raster order. */
  public static final int CODED_LUMA = 0xffff;

  /** In the coded mask, the four luma blocks of quadrant 0. */
  public static final int CODED_QUADRANT = 0x33;

  /** In the coded mask, the 4, 8 or 16 blocks of Cb in raster order, and then those of Cr. */
  public static final int CODED_CHROMA_AC_SHIFT = 16;

  /** In the coded mask, three bits: the DC blocks of luma, Cb and Cr. */
  public static final int CODED_DC_SHIFT = 48;

  /** In the coded mask, everything of chroma. */
  public static final long CODED_CHROMA =
      0xffffffffL << CODED_CHROMA_AC_SHIFT | 6L << CODED_DC_SHIFT;

  /** The coded mask of an I_PCM macroblock. */
  public static final long CODED_ALL = (1L << 51) - 1;

  private Mb() {}
}
