package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;

/** Reads a plain Annex B byte stream. */
public final class AnnexBDemuxer implements RestartableDemuxer {
  private static final int START_CODE = 3;

  private final ByteInput input;
  private final VideoAssembler video;

  /** Reads from the input's position. */
  public AnnexBDemuxer(ByteInput input, SampleSink sink) {
    this.input = input;
    this.video = new VideoAssembler(sink);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(1)) {
      video.splitter().flush();
      return false;
    }
    video.splitter().push(input.array(), input.start(), input.end(), input.position());
    input.skip(input.available());
    return true;
  }

  @Override
  public void restartAt(long position) throws IOException {
    input.seek(Math.max(0, position - START_CODE));
    video.restartAt(position);
  }
}
