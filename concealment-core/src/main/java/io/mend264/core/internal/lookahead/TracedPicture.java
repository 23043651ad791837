package io.mend264.core.internal.lookahead;

import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.internal.temporal.MotionField;

/**
 * A decoded picture, as far as its errors are concerned.
 *
 * @param frame the samples, a whole number of macroblocks wide and high
 * @param time when it is shown
 * @param motion the vectors that it was coded or concealed with
 * @param lost the macroblocks that were concealed
 * @param tainted those, and the ones that are predicted from concealed samples
 * @param withoutPast whether its losses were filled mostly from the picture itself
 */
public record TracedPicture(
    Frame frame,
    long time,
    MotionField motion,
    LossMap lost,
    LossMap tainted,
    boolean withoutPast) {
  int columns() {
    return 2 * lost.columns();
  }

  int rows() {
    return 2 * lost.rows();
  }

  BlockVectors velocities() {
    return BlockVectors.velocities(motion, columns(), rows());
  }
}
