package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.syntax.Rbsp;

/**
 * Reads the syntax elements of macroblocks under one entropy coder. Each method concerns the
 * current macroblock, checks its value's range, and may rely on what the parser has stored of that
 * macroblock so far. Blocks are named by raster position.
 */
interface ElementReader extends MotionElements {
  /** Returns whether the macroblock is skipped. Not called in I slices. */
  boolean skipped();

  /** Returns {@code mb_field_decoding_flag}, given how many neighbouring pairs have it set. */
  boolean fieldPair(int fieldNeighbours);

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

  boolean transformSize8x8();

  int intraMode(int predicted);

  int intraChromaMode();

  int codedBlockPattern();

  int qpDelta();

  /** Announces a macroblock without {@code mb_qp_delta}, and so without levels. */
  void noResidual();

  /** Announces the levels or I_PCM samples of the macroblock. */
  default void beginResidual() {}

  /** Checks that they were all there. */
  default void endResidual() {}

  /** After a fault in them, returns whether the slice can go on without them. */
  default boolean abandonResidual() {
    return false;
  }

  /** Returns whether levels were abandoned though their data partition arrived. */
  default boolean hasDamagedPartition() {
    return false;
  }

  /** Returns a bit reader at the samples of an I_PCM macroblock. */
  Rbsp beginPcm();

  /** Resumes after the samples of an I_PCM macroblock. */
  void endPcm();

  /** Stores the DC levels of luma (0), Cb (1) or Cr (2), and returns whether there are any. */
  boolean dcBlock(int plane);

  /**
   * Stores the levels of a block of luma or of 4:4:4 chroma, and returns whether there are any.
   *
   * @param shape {@link BlockKind#AC} or {@link BlockKind#SMALL}
   */
  boolean block4x4(int plane, int shape, int position, long codedSoFar);

  /** Stores an 8x8 block's levels, and returns whether it counts as having any. */
  boolean block8x8(int plane, int quadrant, long codedSoFar);

  /** Stores the AC levels of a subsampled chroma block, Cr's after Cb's; returns whether any. */
  boolean chromaBlock(int block, long codedSoFar);
}
