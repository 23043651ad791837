package io.mend264.codec;

import java.util.Set;

/**
 * What a decoder has made of the units that it was sent. Units that a decoder of the base layer has
 * no need of, such as SEI, filler, further layers and spare redundant slices, are not counted.
 * Immutable. Only the decoder implements this; methods may be added.
 */
public interface UnitUsage {
  /** Returns the reasons for which units were dropped, in the order of their declaration. */
  Set<DropReason> dropReasons();

  /** Returns how many units were dropped for a reason. */
  long droppedUnits(DropReason reason);

  /** Returns the size of those units. */
  long droppedBytes(DropReason reason);

  /**
   * Returns whether so few slices make sense that the parameter sets are probably not the ones that
   * the video was encoded with, as when they are borrowed from a recording with other settings.
   */
  boolean parameterSetsMisfit();

  /**
   * Returns how many slices were decoded under other parameter sets than the ones that they name,
   * which were lost. They make sense that way, but nothing proves that their samples are right.
   */
  long slicesUnderSubstituteSets();

  /** Returns whether sets were substituted, or a unit was dropped for a reason that is damage. */
  default boolean showsDamage() {
    return slicesUnderSubstituteSets() > 0 || dropReasons().stream().anyMatch(DropReason::isDamage);
  }
}
