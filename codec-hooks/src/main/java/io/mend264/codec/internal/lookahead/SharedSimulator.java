package io.mend264.codec.internal.lookahead;

import io.mend264.codec.LossSimulator;
import io.mend264.codec.PictureType;
import io.mend264.core.LossMap;
import java.util.HashMap;
import java.util.Map;

/**
 * Lets scouts suffer the same simulated losses as the real decoder; without that they would see
 * data that is meant to be lost. The caller's simulator is still asked once for each picture, in
 * order, by one thread at a time.
 */
final class SharedSimulator implements LossSimulator {
  /** Answers are kept this far behind the real decoder, which is more than its pipeline holds. */
  private static final int KEPT = 64;

  private record Question(long decodeIndex, PictureType type, int columns, int rows) {}

  /** A picture's place in the real decoder's order, and what it lost. */
  record Answer(long decodeIndex, LossMap losses) {}

  private final LossSimulator simulator;
  private final Map<Question, LossMap> answers = new HashMap<>();
  private Answer latest = new Answer(0, LossMap.none(1, 1));

  SharedSimulator(LossSimulator simulator) {
    this.simulator = simulator;
  }

  /** Answers the real decoder. */
  @Override
  public synchronized LossMap losses(long decodeIndex, PictureType type, int columns, int rows) {
    answers.keySet().removeIf(question -> question.decodeIndex < decodeIndex - KEPT);
    latest = new Answer(decodeIndex, ask(decodeIndex, type, columns, rows));
    return latest.losses;
  }

  /** Returns what the real decoder was told last. */
  synchronized Answer latest() {
    return latest;
  }

  synchronized LossMap ask(long decodeIndex, PictureType type, int columns, int rows) {
    return answers.computeIfAbsent(
        new Question(decodeIndex, type, columns, rows),
        unused -> simulator.losses(decodeIndex, type, columns, rows));
  }
}
