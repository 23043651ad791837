package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A file or stream, read through the demuxer that its content calls for. */
public final class DemuxedInput implements SampleSource {
  private final ByteInput input;
  private final SampleSink sink = new SampleSink();
  private final Formats.Choice choice;
  private boolean sawVideo;
  private boolean ended;

  private DemuxedInput(ByteInput input) throws IOException {
    this.input = input;
    this.choice = Formats.choose(input, sink);
  }

  /** Takes over an input, which is closed at once if it is of no known kind. */
  public static DemuxedInput open(ByteInput input) throws IOException {
    try {
      return new DemuxedInput(input);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  @Override
  public @Nullable MediaSample next() throws IOException {
    MediaSample sample = sink.poll();
    while (sample == null && !ended) {
      ended = !choice.demuxer().advance();
      sample = sink.poll();
    }
    NalUnit unit = sample == null ? null : sample.unit();
    if (!sawVideo && unit != null && unit.bytes().get(0) >= 0) {
      sawVideo = UnitShapes.isSlice(unit) || unit.type() == UnitShapes.SPS;
    }
    if (sample == null && !sawVideo) {
      throw new UnusableStreamException(
          "found no H.264 video in the input, read as "
              + choice.name()
              + "; check that it is the right file and that it was copied whole");
    }
    return sample;
  }

  @Override
  public boolean restartAt(long position) throws IOException {
    if (position < 0
        || !input.isSeekable()
        || !(choice.demuxer() instanceof RestartableDemuxer demuxer)) {
      return false;
    }
    sink.clear();
    demuxer.restartAt(position);
    ended = false;
    sawVideo = true;
    return true;
  }

  @Override
  public InputFacts facts() {
    return sink.facts();
  }

  @Override
  public String format() {
    return choice.name();
  }

  @Override
  public long bytesRead() {
    return ended && input.size() >= 0 ? input.size() : input.position();
  }

  @Override
  public long sizeBytes() {
    return input.size();
  }

  @Override
  public void close() throws IOException {
    input.close();
  }
}
