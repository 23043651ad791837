package io.mend264.codec;

import io.mend264.core.LossMap;
import java.time.Duration;
import java.util.Map;

/**
 * What was lost from a picture and what was done about it. Immutable, and valid after the picture
 * is closed. Only the decoder implements this; methods may be added.
 */
public interface DamageReport {
  /**
   * Returns the macroblocks that did not arrive intact, on the grid of the picture before cropping.
   * Each of them was either {@linkplain #corrected corrected} or {@linkplain #concealed concealed}.
   */
  LossMap lossMap();

  /** Returns the macroblocks that were decoded after a flipped bit had been found and put right. */
  LossMap corrected();

  /** Returns the macroblocks whose samples are estimates. */
  default LossMap concealed() {
    LossMap lost = lossMap();
    LossMap corrected = corrected();
    return LossMap.of(lost.columns(), lost.rows(), at -> lost.isLost(at) && !corrected.isLost(at));
  }

  /**
   * Returns the evidence for which a picture that did not arrive was made up, as a phrase such as
   * "frame_num skips it". It is empty for a picture that arrived. The wording may change.
   */
  String reason();

  /**
   * Returns the macroblocks of {@link #lossMap} split by cause; only causes that occur are keys.
   */
  Map<LossCause, LossMap> causes();

  /** Returns the methods that filled the losses, joined by {@code +}; empty without losses. */
  String method();

  /**
   * Returns how many macroblocks each method of {@link #method} filled, in the same order. One that
   * two methods were blended in counts for each by its share, so the counts add up to the number of
   * lost macroblocks.
   */
  Map<String, Double> macroblocksByMethod();

  /**
   * Returns whether a received macroblock is predicted, directly or not, from a concealed one. A
   * player can ask its sender for a key frame while this holds.
   */
  boolean inheritsDamage();

  /** Returns how long concealment took by the clock; zero without losses. */
  Duration concealmentTime();

  /** Returns whether any macroblock of this picture was concealed or corrected. */
  default boolean isDamaged() {
    return !lossMap().isEmpty();
  }
}
