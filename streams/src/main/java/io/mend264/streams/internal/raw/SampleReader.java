package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;
import java.util.function.Consumer;

/** Splits the samples of an MP4 or Matroska track, each the units of one picture. */
public final class SampleReader {
  private final Consumer<NalUnit> sink;
  private final AnnexBSplitter splitter;
  private LengthField field = LengthField.USUAL;

  /** Hands units to {@code sink}. */
  public SampleReader(Consumer<NalUnit> sink) {
    this.sink = sink;
    this.splitter = new AnnexBSplitter(new PictureClock(sink));
  }

  /** Hands on a configuration's parameter sets and uses its form of length from here on. */
  public void configure(AvcConfig config) {
    field = config.lengthField();
    config.parameterSets().forEach(sink);
  }

  /** Returns whether a sample's framing is intact. Some muxers wrongly store start codes. */
  public boolean isSound(byte[] data, int from, int to) {
    int startCode = UnitShapes.startCodeSize(data, from, to);
    return field.fills(data, from, to)
        || (startCode > 0 && UnitShapes.isUnit(data, from + startCode, to));
  }

  /** Returns whether a sample at least begins like a unit. */
  public boolean beginsWithUnit(byte[] data, int from, int to) {
    return UnitShapes.isUnit(data, from + field.size(), to);
  }

  /** Reads a sample that {@link #isSound}. */
  public void readSound(byte[] data, int from, int to, long timestampUs) {
    splitter.setTimestampUs(timestampUs);
    if (field.fills(data, from, to)) {
      for (int at = from; at < to; ) {
        int end = at + field.size() + (int) field.read(data, at);
        splitter.beginUnit();
        splitter.push(data, at + field.size(), end);
        at = end;
      }
    } else {
      splitter.push(data, from, to);
    }
    splitter.endPicture();
  }

  /** Reads whatever is left of a sample, sound or not. */
  public void read(byte[] sample, long timestampUs) throws IOException {
    if (isSound(sample, 0, sample.length)) {
      readSound(sample, 0, sample.length, timestampUs);
      return;
    }
    setTimestampUs(timestampUs);
    if (!beginsWithUnit(sample, 0, sample.length)) {
      signalLoss();
    }
    UnitChain chain = chain(new ByteInput(sample));
    chain.expectUnit();
    boolean more = true;
    while (more) {
      more = chain.step(sample.length, true);
    }
  }

  /** Returns a chain whose units go the same way as those of samples. */
  public UnitChain chain(ByteInput input) {
    return new UnitChain(input, field, splitter);
  }

  /** Sets the timestamp of the next picture that a chain finds. */
  public void setTimestampUs(long timestampUs) {
    splitter.setTimestampUs(timestampUs);
  }

  /** Says that samples or parts of them are missing here. */
  public void signalLoss() {
    splitter.signalLoss();
  }
}
