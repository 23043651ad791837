package io.mend264.tools.internal.experiment;

import io.mend264.streams.internal.loss.TextLine;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.experiment.Manifest.Run;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Part {@code number}, from 1, of a sweep split {@code count} ways. */
record Shard(int number, int count) {
  static final Shard WHOLE = new Shard(1, 1);

  static Shard parse(String text) {
    if (text.matches("\\d{1,6}/\\d{1,6}")) {
      int slash = text.indexOf('/');
      int number = Integer.parseInt(text.substring(0, slash));
      int count = Integer.parseInt(text.substring(slash + 1));
      if (number >= 1 && number <= count) {
        return new Shard(number, count);
      }
    }
    throw new UsageException(
        "--shard is I/N with I from 1 to N, such as 2/8, not " + TextLine.quote(text));
  }

  /** Deals the runs in the order of their digests, so no shard gets all of one slow method. */
  List<Run> select(List<Run> runs) {
    List<Run> shuffled = runs.stream().sorted(Comparator.comparing(Run::id)).toList();
    Set<Run> mine = new HashSet<>();
    for (int index = number - 1; index < shuffled.size(); index += count) {
      mine.add(shuffled.get(index));
    }
    return runs.stream().filter(mine::contains).toList();
  }
}
