package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.track.InputNote;
import java.io.IOException;

/** Splits the samples of a container, each the length-prefixed units of one picture. */
public final class SampleReader {
  private final VideoAssembler video;
  private final AnnexBSplitter splitter;
  private LengthField field = LengthField.USUAL;
  private boolean samplesArePictures = true;

  /** Writes to the video track. */
  public SampleReader(VideoAssembler video) {
    this.video = video;
    this.splitter = video.splitter();
  }

  /** Says that the container's writers may spread one picture over several samples. */
  public void allowSplitPictures() {
    samplesArePictures = false;
  }

  /** Hands on a configuration's parameter sets and uses its form of length from here on. */
  public void configure(AvcConfig config) {
    field = config.lengthField();
    video.configure(config.parameterSets());
  }

  /** Returns the form of the lengths. */
  public LengthField lengthField() {
    return field;
  }

  /** Returns whether a sample's framing is intact. Some muxers wrongly store start codes. */
  public boolean isIntact(byte[] data, int from, int to) {
    int startCode = UnitShapes.startCodeSize(data, from, to);
    return field.fills(data, from, to)
        || (startCode > 0 && UnitShapes.isUnit(data, from + startCode, to));
  }

  /** Returns whether a sample at least begins like a unit. */
  public boolean beginsWithUnit(byte[] data, int from, int to) {
    return UnitShapes.isUnit(data, from + field.size(), to);
  }

  /** Reads a sample that {@link #isIntact}. */
  public void readIntact(byte[] data, int from, int to, Stamp stamp) {
    splitter.setStamp(stamp);
    if (field.fills(data, from, to)) {
      field.split(data, from, to, splitter);
    } else {
      splitter.push(data, from, to);
    }
    if (samplesArePictures) {
      splitter.endPicture();
    } else {
      splitter.flush();
    }
  }

  /** Reads whatever is left of a sample, intact or not. */
  public void read(byte[] data, int from, int to, Stamp stamp) throws IOException {
    if (isIntact(data, from, to)) {
      readIntact(data, from, to, stamp);
      return;
    }
    splitter.setStamp(stamp);
    if (!beginsWithUnit(data, from, to)) {
      signalLoss();
    }
    noteBrokenSample();
    UnitChain chain = chain(new ByteInput(data, from, to));
    chain.detach();
    chain.expectUnit();
    boolean more = true;
    while (more) {
      more = chain.step(to - from, true);
    }
  }

  /** Notes a picture whose units do not fill its sample. */
  public void noteBrokenSample() {
    video
        .facts()
        .note(
            InputNote.Kind.UNINDEXED,
            1,
            InputNote.Measure.PICTURES,
            "the container does not hold there what it says, so units were searched for");
  }

  /** Returns a chain whose units go the same way as those of samples. */
  public UnitChain chain(ByteInput input) {
    return new UnitChain(input, field, video);
  }

  /** Sets the stamp of the next picture that a chain finds. */
  public void setStamp(Stamp stamp) {
    splitter.setStamp(stamp);
  }

  /** Says that samples or parts of them are missing here. */
  public void signalLoss() {
    splitter.signalLoss();
  }
}
