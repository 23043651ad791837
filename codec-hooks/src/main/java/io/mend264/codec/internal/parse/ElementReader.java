package io.mend264.codec.internal.parse;

/**
 * Reads the syntax elements of macroblocks under one entropy coder. Each method concerns the
 * current macroblock, checks its value's range, and may rely on what the parser has stored of that
 * macroblock so far. Blocks are named by raster position.
 */
interface ElementReader {
  /** Returns whether the macroblock is skipped. Not called in I slices. */
  boolean skipped();

  /** Returns whether the slice ends after this macroblock. */
  boolean endOfSlice();

  /** Remembers the state between two macroblocks. */
  void mark();

  /** Goes back to the mark. The bits after it are read afresh. */
  void rewind();

  /** Returns the number of bits consumed. */
  int position();

  /** Returns whether the last macroblock was read from beyond the end of the data. */
  boolean isOverrun();

  /** Returns whether the slice's data ends where its macroblocks do, or could. */
  boolean isProperEnd(boolean atEndOfPicture);

  /** Returns {@code mb_type}, numbered as for the slice's type. */
  int mbType();

  int subMbType();

  boolean transformSize8x8();

  int intraMode(int predicted);

  int intraChromaMode();

  /** Returns {@code ref_idx}, from a list of at least two entries. */
  int referenceIndex(int list, int position, int count);

  /** Announces a macroblock with vector differences. */
  void beginVectors();

  /** Returns the packed {@code mvd} of a partition whose size is given in blocks. */
  int vectorDifference(int list, int position, int width, int height);

  int codedBlockPattern();

  int qpDelta();

  /** Announces a macroblock without {@code mb_qp_delta}, and so without levels. */
  void noResidual();

  /** Moves the bit reader to the samples of an I_PCM macroblock. */
  void beginPcm();

  /** Resumes after the samples of an I_PCM macroblock. */
  void endPcm();

  /** Stores the DC levels of luma (0), Cb (1) or Cr (2), and returns whether there are any. */
  boolean dcBlock(int plane);

  /** Stores a luma block's levels, and returns whether there are any. */
  boolean lumaBlock(BlockKind kind, int position, int codedSoFar);

  /** Stores an 8x8 block's levels, and returns whether it counts as having any. */
  boolean lumaBlock8x8(int quadrant);

  /** Stores the AC levels of a Cb (0 to 3) or Cr (4 to 7) block, and returns whether any. */
  boolean chromaBlock(int block, int codedSoFar);
}
