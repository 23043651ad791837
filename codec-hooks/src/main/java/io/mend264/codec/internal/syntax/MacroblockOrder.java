package io.mend264.codec.internal.syntax;

import java.util.Arrays;

/**
 * The order in which a slice visits macroblocks: row by row within one slice group, and in an MBAFF
 * frame pair by pair. Addresses count in raster order even there, so the lower macroblock of a pair
 * is a row after the upper one.
 */
public final class MacroblockOrder {
  /** The order without FMO and MBAFF. */
  static final MacroblockOrder RASTER = new MacroblockOrder(new int[0], 0);

  private final int[] groups;
  private final int[] successors;
  private final int pairWidth;

  /** Takes each macroblock's group, and the picture's width if it is coded in pairs, or else 0. */
  MacroblockOrder(int[] groups, int pairWidth) {
    this.groups = groups;
    this.pairWidth = pairWidth;
    successors = new int[groups.length];
    int[] following = new int[8];
    Arrays.fill(following, groups.length);
    for (int rank = groups.length - 1; rank >= 0; rank--) {
      int address = pairWidth == 0 ? rank : pairedAddress(rank, pairWidth);
      successors[address] = following[groups[address]];
      following[groups[address]] = address;
    }
  }

  /** Converts the standard's address in an MBAFF frame to the raster address. */
  static int pairedAddress(int rank, int width) {
    int pair = rank / 2;
    return (pair / width * 2 + rank % 2) * width + pair % width;
  }

  /** Returns the standard's address of a macroblock, which rises along every slice. */
  public int rank(int address) {
    if (pairWidth == 0 || address >= groups.length) {
      return address;
    }
    int row = address / pairWidth;
    return (row / 2 * pairWidth + address % pairWidth) * 2 + row % 2;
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
