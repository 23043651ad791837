package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.FrameRate;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file or stream, read through the demuxer that its content calls for. */
final class DemuxedSource implements UnitSource {
  private final ByteInput input;
  private final UnitQueue queue = new UnitQueue();
  private final Formats.Choice choice;

  DemuxedSource(ByteInput input) throws IOException {
    this.input = input;
    this.choice = Formats.choose(input, queue);
  }

  @Override
  public @Nullable NalUnit next() throws IOException {
    NalUnit unit = queue.next(choice.demuxer());
    if (unit == null && !queue.sawVideo()) {
      throw new UnusableStreamException(
          "found no H.264 video in the input, read as "
              + choice.name()
              + "; check that it is the right file and that it was copied whole");
    }
    return unit;
  }

  @Override
  public Optional<FrameRate> frameRate() throws IOException {
    if (input.isSeekable()) {
      queue.readAhead(choice.demuxer());
    }
    return queue.frameRate();
  }

  @Override
  public String format() {
    return choice.name();
  }

  @Override
  public long bytesRead() {
    return queue.hasEnded() && input.size() >= 0 ? input.size() : input.position();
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
