package io.mend264.codec.internal.judge;

import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Works out the picture order counts that missing reference pictures had. */
final class MissingCounts {
  private MissingCounts() {}

  /** Returns counts spread evenly between two others, for a stream without reordering. */
  static List<Integer> evenly(int count, int before, int after, int step) {
    List<Integer> counts = new ArrayList<>();
    long span = Math.max((long) after - before, count + 1);
    int unit = span % step == 0 && span / step > count ? step : 1;
    for (int i = 1; i <= count; i++) {
      counts.add((int) (before + span / unit * i / (count + 1) * unit));
    }
    return counts;
  }

  /**
   * Returns counts in decoding order, chosen among those that no received picture has.
   *
   * @param known the counts decoded before the gap
   * @param head the picture after the gap, whose count is {@code headPoc}
   * @param laterB the counts of the B pictures that follow it
   */
  static List<Integer> fromHoles(
      int count,
      NavigableSet<Integer> known,
      SliceHeader head,
      int headPoc,
      List<Integer> laterB,
      int usualStep) {
    int highestBefore = known.last();
    NavigableSet<Integer> taken = new TreeSet<>(known);
    taken.add(headPoc);
    int highestB = headPoc;
    int lowestB = headPoc;
    for (int poc : laterB) {
      taken.add(poc);
      highestB = Math.max(highestB, poc);
      lowestB = Math.min(lowestB, poc);
    }
    int step = usualStep;
    for (int poc : taken.tailSet(taken.first(), false)) {
      step = Math.min(step, poc - taken.headSet(poc, false).last());
    }
    if (!head.isB() || headPoc < highestBefore) {
      // The lost pictures came before this one's B pictures, the last of them just before.
      int limit = head.isB() ? highestBefore : lowestB;
      return choose(holes(taken, highestBefore, limit, step, count), count, limit - 1);
    }
    // B pictures beyond everything decoded lean on a later picture, which must be one of the lost.
    int others = count - 1;
    List<Integer> holes = holes(taken, highestBefore, highestB, step, others);
    int anchor = highestB + step;
    if (holes.size() < others && !head.reference) {
      // The middle of a pyramid is lost too, and it lies above the B pictures that arrived.
      holes.add(anchor);
      anchor += anchor - highestBefore;
    }
    List<Integer> counts = choose(holes, others, headPoc - 1);
    // A pyramid's middle is sent after its anchor, and before the plain B pictures.
    boolean pyramid = !head.reference && others > 0 && counts.get(others - 1) > headPoc;
    counts.add(pyramid ? others - 1 : others, anchor);
    return counts;
  }

  /** Returns the holes above {@code from}, and as many of those below as are needed, rising. */
  private static List<Integer> holes(
      NavigableSet<Integer> taken, int from, int to, int step, int wanted) {
    List<Integer> holes = new ArrayList<>();
    long lowest = Math.max(taken.first(), (long) to - 4096L * step);
    for (long poc = Math.max(from, to) - (long) step; poc > lowest; poc -= step) {
      if (poc < from && holes.size() >= wanted) {
        break;
      }
      if (!taken.contains((int) poc)) {
        holes.add(0, (int) poc);
      }
    }
    return holes;
  }

  /** Spreads the choice evenly, ending on the last hole; a spare count makes up any shortage. */
  private static List<Integer> choose(List<Integer> holes, int wanted, int spare) {
    List<Integer> chosen = new ArrayList<>();
    int shortage = Math.max(0, wanted - holes.size());
    for (int i = 1; i <= wanted; i++) {
      int rank = i - shortage;
      chosen.add(rank > 0 ? holes.get(rank * holes.size() / (wanted - shortage) - 1) : spare);
    }
    return chosen;
  }
}
