package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.FrameRate;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.raw.UnitShapes;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A file or stream, read through the demuxer that its content calls for. */
final class DemuxedSource implements UnitSource {
  private static final int READ_AHEAD_BYTES = 16 << 20;
  private static final int READ_AHEAD_UNITS = 1 << 14;

  private final ByteInput input;
  private final Queue<NalUnit> ready = new ArrayDeque<>();
  private final FrameRateMeter meter = new FrameRateMeter();
  private final Formats.Choice choice;
  private long readyBytes;
  private boolean sawVideo;
  private boolean ended;

  DemuxedSource(ByteInput input) throws IOException {
    this.input = input;
    this.choice = Formats.choose(input, this::add);
  }

  private void add(NalUnit unit) {
    ready.add(unit);
    readyBytes += unit.size();
    meter.add(unit);
    if (!sawVideo && unit.bytes().get(0) >= 0) {
      sawVideo = UnitShapes.isSlice(unit) || unit.type() == UnitShapes.SPS;
    }
  }

  @Override
  public @Nullable NalUnit next() throws IOException {
    Demuxer demuxer = choice.demuxer();
    while (ready.isEmpty() && !ended) {
      ended = !demuxer.advance();
    }
    NalUnit unit = ready.poll();
    if (unit != null) {
      readyBytes -= unit.size();
    } else if (!sawVideo) {
      throw new UnusableStreamException(
          "found no H.264 video in the input, read as "
              + choice.name()
              + "; check that it is the right file and that it was copied whole");
    }
    return unit;
  }

  @Override
  public Optional<FrameRate> frameRate() throws IOException {
    while (input.isSeekable()
        && !ended
        && meter.wantsMore()
        && readyBytes < READ_AHEAD_BYTES
        && ready.size() < READ_AHEAD_UNITS) {
      ended = !choice.demuxer().advance();
    }
    return meter.rate();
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
