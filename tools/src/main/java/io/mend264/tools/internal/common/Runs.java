package io.mend264.tools.internal.common;

import io.mend264.core.LossMap;
import java.util.ArrayList;
import java.util.List;

/** A loss map as runs of consecutive macroblock addresses. */
public final class Runs {
  private Runs() {}

  /**
   * Consecutive lost macroblocks.
   *
   * @param first the first address
   * @param last the last address, which is lost too
   */
  public record Run(int first, int last) {
    @Override
    public String toString() {
      return first == last ? Integer.toString(first) : first + "-" + last;
    }
  }

  /** Returns the runs in rising order. */
  public static List<Run> of(LossMap map) {
    List<Run> runs = new ArrayList<>();
    int count = map.columns() * map.rows();
    int first = 0;
    for (int address = 0; address <= count; address++) {
      if (address == count || !map.isLost(address)) {
        if (first < address) {
          runs.add(new Run(first, address - 1));
        }
        first = address + 1;
      }
    }
    return runs;
  }
}
