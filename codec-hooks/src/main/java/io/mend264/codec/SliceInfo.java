package io.mend264.codec;

import java.util.OptionalInt;

/** One received slice of a picture. Only the decoder implements this; methods may be added. */
public interface SliceInfo {
  /** What a slice's macroblocks are part of. */
  enum Structure {
    /** A frame of frame macroblocks. */
    FRAME,
    /** A frame in which each pair of macroblocks is coded as frame or as field macroblocks. */
    MBAFF_FRAME,
    /** The even rows, coded as a picture of their own. */
    TOP_FIELD,
    /** The odd rows, likewise. */
    BOTTOM_FIELD
  }

  /** Returns I, P or B. An SI slice counts as I, and an SP slice as P. */
  PictureType type();

  /** Returns whether it is an SP or SI slice. */
  boolean isSwitching();

  /** Returns whether it was sent as data partitions. */
  boolean isPartitioned();

  /** Returns whether it belongs to a frame or to a field. */
  Structure structure();

  /** Returns which plane it codes, from 0 to 2, if the three planes are coded separately. */
  OptionalInt colourPlane();

  /** Returns the address of the slice's first macroblock, within its frame or field. */
  int firstMacroblock();

  /** Returns how many macroblocks were read from it. */
  int macroblocks();

  /** Returns its slice group, which is 0 without FMO. */
  int sliceGroup();

  /** Returns its initial quantisation parameter. */
  int qp();

  /** Returns the size of its NAL unit, or of those of its data partitions that arrived. */
  int sizeBytes();

  /** Returns what was wrong with it, or an empty string. */
  String fault();
}
