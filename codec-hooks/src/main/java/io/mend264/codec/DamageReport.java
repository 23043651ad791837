package io.mend264.codec;

import io.mend264.core.LossMap;
import java.time.Duration;
import java.util.Map;

/**
 * What was lost from a picture and what was done about it. Immutable, and valid after the picture
 * is closed. Only the decoder implements this; methods may be added.
 */
public interface DamageReport {
  /** Returns the concealed macroblocks, on the grid of the picture before cropping. */
  LossMap lossMap();

  /** Returns the same macroblocks split by cause; only causes that occur are keys. */
  Map<LossCause, LossMap> causes();

  /** Returns the methods that filled the losses, joined by {@code +}; empty without losses. */
  String method();

  /**
   * Returns whether a received macroblock is predicted, directly or not, from a concealed one. A
   * player can ask its sender for a key frame while this holds.
   */
  boolean inheritsDamage();

  /** Returns how long concealment took by the clock; zero without losses. */
  Duration concealmentTime();

  /** Returns whether any macroblock of this picture was concealed. */
  default boolean isDamaged() {
    return !lossMap().isEmpty();
  }
}
