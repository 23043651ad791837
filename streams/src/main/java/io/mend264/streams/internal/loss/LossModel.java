package io.mend264.streams.internal.loss;

import java.util.List;
import java.util.OptionalDouble;

/** A rule for damaging packets. Immutable; {@link LossModels#parse} makes one from its name. */
public interface LossModel {
  /** Starts one transmission. The same seed gives the same fates, on every Java runtime. */
  Channel open(long seed);

  /** Returns whether the seed matters. */
  default boolean isRandom() {
    return false;
  }

  /** Returns the share of packets or bits that the model aims to damage, if it has one. */
  default OptionalDouble rate() {
    return OptionalDouble.empty();
  }

  /** Returns whether the model can be applied to a {@link PictureUnits#layout}. */
  default boolean suits(String layout) {
    return true;
  }

  /** Returns the transport to use where the user asked for {@code requested}. */
  default Transport transport(Transport requested) {
    return requested;
  }

  /** One transmission, asked about each exposed packet in order. */
  @FunctionalInterface
  interface Channel {
    /** Returns what happens to the next packet. */
    Fate next(Packet packet);

    /** Returns what the user should know about the finished transmission. */
    default List<String> warnings() {
      return List.of();
    }
  }
}
