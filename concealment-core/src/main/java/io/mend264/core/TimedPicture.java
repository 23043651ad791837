package io.mend264.core;

import java.util.List;

/**
 * A picture as a {@link TemporalConcealer} sees it. Only mend264 implements this; methods may be
 * added.
 */
public interface TimedPicture {
  /** Returns the samples. */
  Frame frame();

  /**
   * Returns when the picture is shown, relative to the damaged one and in units of the picture
   * order count: negative for an earlier picture.
   */
  int time();

  /**
   * Returns the vectors of the 8x8 block in a column and row: none if the block is intra or lost,
   * and two if it is predicted from two pictures.
   *
   * @throws IndexOutOfBoundsException if the block lies outside the picture
   */
  List<BlockVector> vectors(int blockX, int blockY);

  /**
   * Where a block was predicted from.
   *
   * @param x the displacement to the right, in quarter samples of luma
   * @param y the displacement downwards, in quarter samples of luma
   * @param referenceTime the {@link TimedPicture#time} of the picture that it points into, which
   *     may no longer be among the references
   */
  record BlockVector(int x, int y, int referenceTime) {}
}
