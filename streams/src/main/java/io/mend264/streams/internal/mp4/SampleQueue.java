package io.mend264.streams.internal.mp4;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index in which one can look ahead. */
final class SampleQueue {
  private final SampleIndex index;
  private final List<SampleIndex.Sample> ahead = new ArrayList<>();
  private int first;

  SampleQueue(SampleIndex index) {
    this.index = index;
  }

  /** Returns the sample that so many others come before, or null if the index ends first. */
  SampleIndex.@Nullable Sample peek(int distance) throws IOException {
    while (first + distance >= ahead.size()) {
      SampleIndex.Sample sample = index.next();
      if (sample == null) {
        return null;
      }
      ahead.add(sample);
    }
    return ahead.get(first + distance);
  }

  /** Drops samples that have been looked at. */
  void drop(int count) {
    first += count;
    if (2 * first >= ahead.size()) {
      ahead.subList(0, first).clear();
      first = 0;
    }
  }

  /** Returns, after the last sample, whether the index listed all that it should. */
  boolean isComplete() {
    return index.isComplete();
  }
}
