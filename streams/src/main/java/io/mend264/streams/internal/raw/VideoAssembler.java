package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns the bytes of the decoded track into samples: it cuts them into units, gives each the times,
 * position and flags of its picture, and notes the bytes that belong to no unit.
 *
 * <p>A picture's position is that of its stamp. Without one, it is the offset of its first unit, if
 * the demuxer tells the splitter where its bytes come from.
 */
public final class VideoAssembler {
  private final SampleSink sink;
  private final AnnexBSplitter splitter;
  private PictureStarts starts = new PictureStarts();
  private Stamp lastStamp = Stamp.NONE;
  private Stamp picture = Stamp.NONE;
  private long position = MediaSample.NO_POSITION;
  private long firstWanted = MediaSample.NO_POSITION;
  private int onceFlags;
  private Consumer<MediaSample> output;

  /** Writes to a sink's video track. */
  public VideoAssembler(SampleSink sink) {
    this.sink = sink;
    this.output = this::write;
    this.splitter = new AnnexBSplitter(this::add, sink.facts());
  }

  /** Returns where the track's bytes, stamps and losses go in. */
  public AnnexBSplitter splitter() {
    return splitter;
  }

  /** Returns where notes go. */
  public InputFacts facts() {
    return sink.facts();
  }

  /** Writes a sample to the sink, unless it comes before the position of a restart. */
  public void write(MediaSample sample) {
    if (sample.position() >= firstWanted) {
      firstWanted = MediaSample.NO_POSITION;
      sink.add(sample);
    }
  }

  /** Sends the samples to another stage, which passes those that it keeps to {@link #write}. */
  public void divert(Consumer<MediaSample> stage) {
    output = stage;
  }

  /** Hands on the parameter sets of a track's description. */
  public void configure(List<NalUnit> parameterSets) {
    for (NalUnit set : parameterSets) {
      splitter.allowFor(set);
      sink.add(MediaSample.of(sink.video(), set).with(MediaSample.CONFIGURATION));
    }
  }

  /** Begins the payload of a packet, which need not begin with a unit, under a stamp. */
  public void beginPayload(Stamp stamp, byte[] data, int from, int to) {
    boolean aligned = UnitShapes.startCodeSize(data, from, to) > 0;
    if (aligned) {
      splitter.flush();
    }
    starts.setAligned(aligned);
    splitter.setStamp(stamp);
  }

  /** Forgets what was half read, and drops all pictures before a position. */
  public void restartAt(long wanted) {
    splitter.reset();
    starts = new PictureStarts();
    lastStamp = Stamp.NONE;
    picture = Stamp.NONE;
    position = MediaSample.NO_POSITION;
    firstWanted = wanted;
  }

  private void add(NalUnit unit) {
    Stamp stamp = splitter.unitStamp();
    if (starts.takesStamp(unit, stamp != lastStamp)) {
      lastStamp = stamp;
      begin(stamp);
    } else if (starts.beginsPicture()) {
      begin(Stamp.NONE);
    } else if (position == MediaSample.NO_POSITION
        || (firstWanted >= 0 && splitter.unitOffset() == firstWanted)) {
      position = splitter.unitOffset();
    }
    output.accept(
        MediaSample.of(sink.video(), unit.withTimestampUs(picture.presentationUs))
            .stamped(picture.decodeUs, picture.durationUs, position)
            .with((picture.flags & MediaSample.KEY) | onceFlags));
    onceFlags = 0;
  }

  private void begin(Stamp stamp) {
    picture = stamp;
    position = stamp.position != MediaSample.NO_POSITION ? stamp.position : splitter.unitOffset();
    onceFlags = stamp.flags & MediaSample.DISCONTINUITY;
  }
}
