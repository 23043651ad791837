package io.mend264.streams.internal.loss;

import io.mend264.codec.NalUnit;
import java.util.List;

/**
 * The units of one picture, with those that lead up to it.
 *
 * @param index the picture's place in decoding order, from 0
 * @param units its units in order of transmission
 * @param layout its slice groups: {@code none}, {@code dispersed:N}, {@code interleaved:N} or
 *     {@code other:N}
 */
public record PictureUnits(long index, List<Unit> units, String layout) {
  /** Returns whether the picture has a slice whose header could be read. */
  public boolean hasSlices() {
    return units.stream().anyMatch(Unit::isSlice);
  }

  /** Returns whether the picture has slices, all of them intra. */
  public boolean isIntra() {
    return hasSlices() && units.stream().filter(Unit::isSlice).allMatch(Unit::intra);
  }

  /**
   * A unit with what its slice header says.
   *
   * @param nal the unit
   * @param firstMacroblock the slice's first address, or -1 for anything but a readable slice
   * @param sliceGroup the slice's group, or -1 likewise
   * @param intra whether it is an intra slice
   */
  public record Unit(NalUnit nal, int firstMacroblock, int sliceGroup, boolean intra) {
    static Unit other(NalUnit nal) {
      return new Unit(nal, -1, -1, false);
    }

    /** Returns whether this is a slice whose header could be read. */
    public boolean isSlice() {
      return firstMacroblock >= 0;
    }

    /** Returns whether this is an SPS, a PPS, an SPS extension or a subset SPS. */
    public boolean isParameterSet() {
      return nal.type() == 7 || nal.type() == 8 || nal.type() == 13 || nal.type() == 15;
    }
  }
}
