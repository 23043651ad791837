package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import java.util.function.Consumer;

/** Gives the units of a pushed stream the timestamps of their pictures; see PictureStarts. */
public final class PictureClock implements Consumer<NalUnit> {
  private final Consumer<NalUnit> sink;
  private final PictureStarts starts = new PictureStarts();
  private long lastStampUs = NalUnit.NO_TIMESTAMP;
  private long pictureUs = NalUnit.NO_TIMESTAMP;

  /** Passes units on to {@code sink}. */
  public PictureClock(Consumer<NalUnit> sink) {
    this.sink = sink;
  }

  @Override
  public void accept(NalUnit unit) {
    if (starts.takesStamp(unit, unit.timestampUs() != lastStampUs)) {
      lastStampUs = unit.timestampUs();
      pictureUs = lastStampUs;
    } else if (starts.beginsPicture()) {
      pictureUs = NalUnit.NO_TIMESTAMP;
    }
    sink.accept(unit.withTimestampUs(pictureUs));
  }
}
