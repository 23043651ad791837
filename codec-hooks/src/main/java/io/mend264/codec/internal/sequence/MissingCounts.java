package io.mend264.codec.internal.sequence;

import io.mend264.codec.internal.reference.PocCounter;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Works out the picture order counts that missing reference pictures had. */
final class MissingCounts {
  private MissingCounts() {}

  /** Returns counts spread evenly between two others, for a stream without reordering. */
  static List<Integer> evenly(int count, int before, int after) {
    List<Integer> counts = new ArrayList<>();
    long span = Math.max((long) after - before, count + 1);
    for (int i = 1; i <= count; i++) {
      counts.add((int) (before + span * i / (count + 1)));
    }
    return counts;
  }

  /**
   * Returns counts in decoding order, chosen among those that no received picture has.
   *
   * @param known the counts decoded before the gap
   * @param head the picture after the gap, whose count is {@code headPoc}
   * @param following the pictures after that, up to the first that is no B picture
   */
  static List<Integer> fromHoles(
      int count,
      NavigableSet<Integer> known,
      SliceHeader head,
      int headPoc,
      List<SliceHeader> following,
      int usualStep) {
    int highestBefore = known.last();
    NavigableSet<Integer> taken = new TreeSet<>(known);
    taken.add(headPoc);
    int highestB = headPoc;
    for (SliceHeader later : following) {
      if (later.isB()) {
        int poc = PocCounter.nearest(later, headPoc);
        taken.add(poc);
        highestB = Math.max(highestB, poc);
      }
    }
    int step = usualStep;
    for (int poc : taken.tailSet(taken.first(), false)) {
      step = Math.min(step, poc - taken.headSet(poc, false).last());
    }
    // B pictures beyond everything decoded lean on a later picture, which must be one of the lost.
    boolean anchorLost = head.isB() && headPoc > highestBefore;
    int wanted = anchorLost ? count - 1 : count;
    List<Integer> counts = choose(holes(taken, highestBefore, highestB, step, wanted), wanted);
    while (counts.size() < wanted) {
      counts.add(0, Math.min(highestBefore, headPoc - 1));
    }
    if (anchorLost) {
      // A pyramid's reference B picture is sent after the anchor, and before the plain B pictures.
      boolean pyramid = !head.reference && wanted > 0 && counts.get(wanted - 1) > headPoc;
      counts.add(pyramid ? wanted - 1 : wanted, highestB + step);
    }
    return counts;
  }

  /** Returns the holes above {@code from}, and as many of those below as are needed, rising. */
  private static List<Integer> holes(
      NavigableSet<Integer> taken, int from, int to, int step, int wanted) {
    List<Integer> holes = new ArrayList<>();
    long lowest = Math.max(taken.first(), (long) to - 1024L * step);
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

  private static List<Integer> choose(List<Integer> holes, int wanted) {
    if (holes.size() <= wanted) {
      return holes;
    }
    List<Integer> chosen = new ArrayList<>();
    for (int i = 0; i < wanted; i++) {
      chosen.add(holes.get((2 * i + 1) * holes.size() / (2 * wanted)));
    }
    return chosen;
  }
}
