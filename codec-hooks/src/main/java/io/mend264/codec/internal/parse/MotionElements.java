package io.mend264.codec.internal.parse;

/** The syntax elements that the motion of the current macroblock is derived from. */
interface MotionElements {
  /** Announces a macroblock with vector differences, and its {@code mb_type}. */
  void beginVectors(int mbType);

  int subMbType();

  /** Returns {@code ref_idx}, from a list of at least two entries. */
  int referenceIndex(int list, int position, int count);

  /** Returns the packed {@code mvd} of a partition whose size is given in blocks. */
  int vectorDifference(int list, int position, int width, int height);
}
