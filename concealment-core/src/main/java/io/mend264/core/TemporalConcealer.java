package io.mend264.core;

import java.util.List;

/**
 * A temporal concealment method: it fills the lost macroblocks of a picture from other pictures.
 *
 * <p>An implementation must be safe to call from several threads at once, and must give the same
 * samples for the same input on any number of threads. One that is registered for {@link
 * java.util.ServiceLoader} is found by {@link TemporalConcealers}.
 *
 * <p>Pictures are always shown as 8-bit 4:2:0. For other formats the decoder converts them, and
 * takes only the lost macroblocks back. A field is shown as a picture of its own.
 */
public interface TemporalConcealer {
  /** Returns the name that selects this method. */
  String name();

  /**
   * Writes every lost macroblock of {@code picture}, in all three planes, and no other sample. On
   * entry, lost samples are mid-grey and lost macroblocks have no motion. Every macroblock may be
   * lost. No argument may be kept after the call.
   *
   * @param picture the damaged picture, a whole number of macroblocks wide and high, at time 0
   * @param references finished pictures of the same size, nearest first, which must not be changed.
   *     There is at least one: a picture without any goes to the spatial method.
   */
  void conceal(TimedPicture picture, LossMap lost, List<TimedPicture> references, Workers workers);

  /** Returns where the method comes from, such as a paper's author and year. */
  default String source() {
    return getClass().getName();
  }
}
