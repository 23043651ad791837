package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import java.util.function.Consumer;

/**
 * Keeps a timestamp from spreading to a second picture. A packet's timestamp belongs to the first
 * picture that begins in it; further pictures in the same packet have none.
 */
public final class PictureClock implements Consumer<NalUnit> {
  private final Consumer<NalUnit> sink;
  private long lastStampUs = NalUnit.NO_TIMESTAMP;
  private long pictureUs = NalUnit.NO_TIMESTAMP;
  private boolean sawSlice;
  private boolean aligned = true;

  /** Passes units on to {@code sink}. */
  public PictureClock(Consumer<NalUnit> sink) {
    this.sink = sink;
  }

  /**
   * Says whether the current packet begins with its picture. If not, its first units still belong
   * to the previous picture.
   */
  public void setAligned(boolean packetBeginsPicture) {
    aligned = packetBeginsPicture;
  }

  @Override
  public void accept(NalUnit unit) {
    boolean precedesSlices = unit.type() >= UnitShapes.SEI && unit.type() <= UnitShapes.DELIMITER;
    boolean beginsPicture = sawSlice && (precedesSlices || UnitShapes.isFirstSlice(unit));
    boolean mayBegin = beginsPicture || aligned || !sawSlice || unit.isAfterLoss();
    if (unit.timestampUs() != lastStampUs && mayBegin) {
      lastStampUs = unit.timestampUs();
      pictureUs = lastStampUs;
      sawSlice = false;
    } else if (beginsPicture) {
      pictureUs = NalUnit.NO_TIMESTAMP;
      sawSlice = false;
    }
    sawSlice |= UnitShapes.isSlice(unit);
    sink.accept(unit.withTimestampUs(pictureUs));
  }
}
