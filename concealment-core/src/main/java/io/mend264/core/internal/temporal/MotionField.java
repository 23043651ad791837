package io.mend264.core.internal.temporal;

/**
 * The motion with which a picture was coded, on a grid of 8x8 blocks. A block has up to two
 * predictions, numbered 0 and 1; an intra block has none.
 */
public interface MotionField {
  /** The motion of an intra picture. */
  MotionField NONE =
      new MotionField() {
        @Override
        public int timeOffset(int prediction, int blockX, int blockY) {
          return 0;
        }

        @Override
        public int vector(int prediction, int blockX, int blockY) {
          return 0;
        }
      };

  /** Returns the time of the picture predicted from minus this picture's, or 0 if it is unused. */
  int timeOffset(int prediction, int blockX, int blockY);

  /** Returns the vector of a prediction that is used, packed as in {@link MotionVectors}. */
  int vector(int prediction, int blockX, int blockY);

  /**
   * For motion that later pictures give of a damaged one, returns whether a block's was measured
   * over the damaged picture's own interval, by B pictures within it, rather than after it.
   */
  default boolean isMeasured(int blockX, int blockY) {
    return false;
  }
}
