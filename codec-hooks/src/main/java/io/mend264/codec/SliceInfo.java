package io.mend264.codec;

/** One received slice of a picture. Only the decoder implements this; methods may be added. */
public interface SliceInfo {
  /** Returns I, P or B. */
  PictureType type();

  /** Returns the address of the slice's first macroblock. */
  int firstMacroblock();

  /** Returns how many macroblocks were read from it. */
  int macroblocks();

  /** Returns its slice group, which is 0 without FMO. */
  int sliceGroup();

  /** Returns its initial quantisation parameter. */
  int qp();

  /** Returns the size of its NAL unit. */
  int sizeBytes();

  /** Returns what was wrong with it, or an empty string. */
  String fault();
}
