package io.mend264.codec.internal.input;

import java.util.List;

/**
 * The answer to a question about the units after the queue's head. A settled answer depends only on
 * the stream, never on how much of it has arrived.
 *
 * @param found what was found, which is nothing until the answer is settled
 * @param mustWait whether the question has to be asked again when there is more input
 */
public record Preview<T>(List<T> found, boolean mustWait) {
  /** Returns a settled answer. */
  public static <T> Preview<T> of(List<T> found) {
    return new Preview<>(found, false);
  }

  /** Returns the answer that more input is needed. */
  public static <T> Preview<T> pending() {
    return new Preview<>(List.of(), true);
  }
}
