package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.io.ByteInput;
import io.mend264.streams.internal.io.Demuxer;
import io.mend264.streams.internal.io.RestartableDemuxer;
import io.mend264.streams.internal.sample.SampleSink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads an Annex B stream with a recorder's header before each picture, and cuts those out. */
public final class RecorderDemuxer implements RestartableDemuxer {
  private static final int STEP = 64 << 10;
  private static final int START_CODE = 3;

  private final ByteInput input;
  private final RecorderHeaders headers;
  private final VideoAssembler assembler;

  private RecorderDemuxer(ByteInput input, RecorderHeaders headers, SampleSink sink) {
    this.input = input;
    this.headers = headers;
    this.assembler = new VideoAssembler(sink);
  }

  /** Returns a demuxer if the next {@code probe} bytes hold a known recorder's headers, or null. */
  public static @Nullable Demuxer detectKnown(ByteInput input, int probe, SampleSink sink) {
    int end = input.start() + probe;
    for (KnownRecorder recorder : KnownRecorder.values()) {
      if (recorder.wrote(input.array(), input.start(), end)) {
        return new RecorderDemuxer(input, recorder, sink);
      }
    }
    return null;
  }

  /** Returns a demuxer if the next {@code probe} bytes hold recurring headers, or else null. */
  public static @Nullable Demuxer learn(ByteInput input, int probe, SampleSink sink) {
    RecorderHeaders learnt =
        LearntHeaders.learn(input.array(), input.start(), input.start() + probe);
    return learnt == null ? null : new RecorderDemuxer(input, learnt, sink);
  }

  @Override
  public boolean advance() throws IOException {
    if (!input.request(RecorderHeaders.MAGIC_SIZE)) {
      pass(input.available());
      assembler.splitter().flush();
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

  @Override
  public void restartAt(long position) throws IOException {
    input.seek(Math.max(0, position - START_CODE));
    assembler.restartAt(position);
  }

  private void pass(int count) throws IOException {
    assembler
        .splitter()
        .push(input.array(), input.start(), input.start() + count, input.position());
    input.skip(count);
  }
}
