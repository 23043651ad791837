package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import java.io.IOException;
import java.util.function.Consumer;

/** Reads a plain Annex B byte stream. */
public final class AnnexBDemuxer implements Demuxer {
  private final ByteInput input;
  private final AnnexBSplitter splitter;

  /** Reads from the input's position. */
  public AnnexBDemuxer(ByteInput input, Consumer<NalUnit> sink) {
    this.input = input;
    this.splitter = new AnnexBSplitter(sink);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(1)) {
      splitter.flush();
      return false;
    }
    splitter.push(input.array(), input.start(), input.end());
    input.skip(input.available());
    return true;
  }
}
