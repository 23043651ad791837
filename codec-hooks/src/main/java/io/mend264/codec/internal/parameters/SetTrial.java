package io.mend264.codec.internal.parameters;

import io.mend264.codec.internal.input.Input.SliceUnit;
import io.mend264.codec.internal.input.InputQueue.Entry;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Parses slices on trial, to learn under which parameter sets they make most sense. */
final class SetTrial {
  /**
   * How a sample of slices fared under a pair of sets.
   *
   * @param tried how many of them were whole, as far as the transport knows
   * @param intact how many could be parsed to their end
   * @param completes whether one of them ended exactly where its picture does
   */
  record Score(SetPair sets, int tried, int intact, boolean completes) {
    /** Returns whether most slices made sense. */
    boolean convinces() {
      return 2 * intact > tried;
    }

    boolean beats(Score other) {
      return intact > other.intact || (intact == other.intact && completes && !other.completes);
    }
  }

  private record Key(long ordinal, SetPair sets) {}

  private final SliceReader reader;
  private final Function<CodedSlice, SliceFit> parser;

  /** A question that has to wait is asked again for every unit that arrives. */
  private final Map<Key, SliceFit> known = new HashMap<>();

  SetTrial(SliceReader reader, Function<CodedSlice, SliceFit> parser) {
    this.reader = reader;
    this.parser = parser;
  }

  /** Forgets the slices before an entry. */
  void advanceTo(Entry head) {
    known.keySet().removeIf(key -> key.ordinal < head.ordinal());
  }

  SliceFit fit(Entry slice, SetPair sets) {
    return known.computeIfAbsent(
        new Key(slice.ordinal(), sets),
        key -> reader.slice((SliceUnit) slice.input(), sets).map(parser).orElse(SliceFit.FAULTY));
  }

  /** Returns the score of the best pair, which is the first among equals. */
  Optional<Score> best(List<SetPair> candidates, List<Entry> sample) {
    Score best = null;
    for (SetPair sets : candidates) {
      Score score = score(sets, sample);
      best = best == null || score.beats(best) ? score : best;
    }
    return Optional.ofNullable(best);
  }

  private Score score(SetPair sets, List<Entry> sample) {
    int tried = 0;
    int intact = 0;
    boolean completes = false;
    for (Entry slice : sample) {
      if (!((SliceUnit) slice.input()).unit().isTruncated()) {
        SliceFit fit = fit(slice, sets);
        tried++;
        intact += fit == SliceFit.FAULTY ? 0 : 1;
        completes |= fit == SliceFit.COMPLETES_PICTURE;
      }
    }
    return new Score(sets, tried, intact, completes);
  }
}
