package io.mend264.streams.internal.raw;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads an Annex B stream with a recorder's header before each picture, and cuts those out. */
public final class RecorderDemuxer implements Demuxer {
  private static final int STEP = 64 << 10;

  private final ByteInput input;
  private final RecorderHeaders headers;
  private final AnnexBSplitter splitter;

  private RecorderDemuxer(ByteInput input, RecorderHeaders headers, Consumer<NalUnit> sink) {
    this.input = input;
    this.headers = headers;
    this.splitter = new AnnexBSplitter(sink);
  }

  /** Returns a demuxer if the next {@code probe} bytes hold recurring headers, or else null. */
  public static @Nullable Demuxer detect(ByteInput input, int probe, Consumer<NalUnit> sink) {
    int end = input.start() + probe;
    for (KnownRecorder recorder : KnownRecorder.values()) {
      if (recorder.wrote(input.array(), input.start(), end)) {
        return new RecorderDemuxer(input, recorder, sink);
      }
    }
    RecorderHeaders learnt = LearntHeaders.learn(input.array(), input.start(), end);
    return learnt == null ? null : new RecorderDemuxer(input, learnt, sink);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(RecorderHeaders.MAGIC_SIZE)) {
      pass(input.available());
      splitter.flush();
      return false;
    }
    byte[] data = input.array();
    int start = input.start();
    int reach = Math.min(input.available() - RecorderHeaders.MAGIC_SIZE + 1, STEP);
    int video = 0;
    while (video < reach && !headers.mayBegin(data, start + video)) {
      video++;
    }
    pass(video);
    if (video < reach) {
      int length = headers.length(input);
      if (length > 0) {
        input.skip(length);
      } else {
        pass(1);
      }
    }
    return true;
  }

  private void pass(int count) throws IOException {
    splitter.push(input.array(), input.start(), input.start() + count);
    input.skip(count);
  }
}
