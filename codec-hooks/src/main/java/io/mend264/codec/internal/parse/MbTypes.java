package io.mend264.codec.internal.parse;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.syntax.SliceHeader;

/**
 * What the values of {@code mb_type} and {@code sub_mb_type} mean (tables 7-11 to 7-18). The lists
 * that a partition uses are bits: 1 for list 0, 2 for list 1.
 */
final class MbTypes {
  static final int I_NXN = 0;
  static final int I_PCM = 25;
  static final int FIRST_INTRA_IN_P = 5;
  static final int FIRST_INTRA_IN_B = 23;
  static final int P_8X8_REF0 = 4;
  static final int B_DIRECT = 0;

  private static final int B_8X8 = 22;
  private static final int[] FIRST_HALF = {1, 2, 1, 2, 1, 2, 3, 3, 3};
  private static final int[] SECOND_HALF = {1, 2, 2, 1, 3, 3, 1, 2, 3};
  private static final int[] SUB_LISTS_IN_B = {0, 1, 2, 3, 1, 1, 2, 2, 3, 3, 1, 2, 3};
  private static final int[] SUB_SHAPES_IN_B = {0, 0, 0, 0, 1, 2, 1, 2, 1, 2, 3, 3, 3};
  private static final int[] SPLITS = {0, Mb.SPLIT_ROWS, Mb.SPLIT_COLUMNS, Mb.SPLIT_BOTH};

  private MbTypes() {}

  /** Returns the value of I_NxN in a slice. In an SI slice, the type SI comes before it. */
  static int firstIntra(SliceHeader header) {
    if (header.type == PictureType.I) {
      return header.switching ? 1 : 0;
    }
    return header.isB() ? FIRST_INTRA_IN_B : FIRST_INTRA_IN_P;
  }

  /** Returns how an inter macroblock is split, as {@link Mb} flags. */
  static int split(boolean inB, int type) {
    if (!inB) {
      return SPLITS[Math.min(type, 3)];
    }
    return type < 4 ? 0 : SPLITS[type == B_8X8 ? 3 : 1 + (type & 1)];
  }

  /** Returns the lists of the first or second partition of a macroblock with one or two. */
  static int lists(boolean inB, int type, boolean second) {
    if (!inB) {
      return 1;
    }
    return type < 4 ? type : (second ? SECOND_HALF : FIRST_HALF)[(type - 4) >> 1];
  }

  /** Returns how a quadrant is split, as {@link Mb} flags. */
  static int subSplit(boolean inB, int subType) {
    return SPLITS[inB ? SUB_SHAPES_IN_B[subType] : subType];
  }

  /** Returns the lists of a quadrant; none if it is direct. */
  static int subLists(boolean inB, int subType) {
    return inB ? SUB_LISTS_IN_B[subType] : 1;
  }
}
