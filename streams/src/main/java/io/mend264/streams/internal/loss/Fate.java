package io.mend264.streams.internal.loss;

import java.util.List;

/**
 * What happens to one packet.
 *
 * @param lost whether it never arrives
 * @param flippedBits the bits that arrive inverted, counted from the top bit of its first byte
 */
public record Fate(boolean lost, List<Integer> flippedBits) {
  static final Fate RECEIVED = new Fate(false, List.of());
  static final Fate LOST = new Fate(true, List.of());

  static Fate lostIf(boolean lost) {
    return lost ? LOST : RECEIVED;
  }
}
