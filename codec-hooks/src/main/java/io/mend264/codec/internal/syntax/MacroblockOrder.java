package io.mend264.codec.internal.syntax;

import java.util.Arrays;

/** The order in which a slice visits macroblocks: rising addresses within one slice group. */
public final class MacroblockOrder {
  /** The order without FMO. */
  static final MacroblockOrder RASTER = new MacroblockOrder(new int[0]);

  private final int[] groups;
  private final int[] successors;

  MacroblockOrder(int[] groups) {
    this.groups = groups;
    successors = new int[groups.length];
    int[] following = new int[8];
    Arrays.fill(following, groups.length);
    for (int address = groups.length - 1; address >= 0; address--) {
      successors[address] = following[groups[address]];
      following[groups[address]] = address;
    }
  }

  /** Returns the next address in the same group, or the picture's size after the group's last. */
  public int next(int address) {
    return successors.length == 0 ? address + 1 : successors[address];
  }

  /** Returns a macroblock's slice group. */
  public int group(int address) {
    return groups.length == 0 ? 0 : groups[address];
  }
}
