package io.mend264.codec.internal.picture;

import io.mend264.core.LossMap;
import io.mend264.core.internal.temporal.MotionField;
import java.util.Map;

/**
 * What later data tells about a damaged picture. Concealment asks on any thread, but for one
 * picture at a time and in decoding order.
 */
public interface Hindsight {
  /** Knows nothing. */
  Hindsight NONE = new Hindsight() {};

  /** Returns the picture's motion as later pictures give it, or {@link MotionField#NONE}. */
  default MotionField motion() {
    return MotionField.NONE;
  }

  /**
   * May improve the samples of the lost macroblocks, once they are concealed.
   *
   * @param filled how many macroblocks each method filled
   * @return the same, counting what was changed here
   */
  default Map<String, Double> improve(LossMap lost, Map<String, Double> filled) {
    return filled;
  }
}
