package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;

/**
 * Keeps a timestamp from spreading to a second picture. A packet's timestamp belongs to the first
 * picture that begins in it; further pictures in the same packet have none.
 */
final class PictureStarts {
  private boolean sawSlice;
  private boolean aligned = true;
  private boolean begins;

  /**
   * Says whether the current packet begins with its picture. If not, its first units still belong
   * to the previous picture.
   */
  void setAligned(boolean packetBeginsPicture) {
    aligned = packetBeginsPicture;
  }

  /** Takes the next unit, and returns whether a timestamp that no picture has yet is now its. */
  boolean takesStamp(NalUnit unit, boolean stampIsNew) {
    boolean precedesSlices = unit.type() >= UnitShapes.SEI && unit.type() <= UnitShapes.DELIMITER;
    begins = sawSlice && (precedesSlices || UnitShapes.isFirstSlice(unit));
    boolean takes = stampIsNew && (begins || aligned || !sawSlice || unit.isAfterLoss());
    sawSlice = UnitShapes.isSlice(unit) || (sawSlice && !takes && !begins);
    return takes;
  }

  /** Returns whether the last unit looks like the first after another picture. */
  boolean beginsPicture() {
    return begins;
  }
}
