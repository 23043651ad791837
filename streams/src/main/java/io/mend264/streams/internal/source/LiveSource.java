package io.mend264.streams.internal.source;

import io.mend264.streams.internal.rtp.LiveDemuxer;
import io.mend264.streams.internal.rtp.SessionDescription;
import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** RTP from a socket. */
final class LiveSource implements SampleSource {
  private final SampleSink sink = new SampleSink();
  private final LiveDemuxer demuxer;
  private boolean ended;

  LiveSource(SessionDescription description, Duration silence) throws IOException {
    demuxer = new LiveDemuxer(description, silence, sink);
  }

  @Override
  public @Nullable MediaSample next() throws IOException {
    MediaSample sample = sink.poll();
    while (sample == null && !ended) {
      ended = !demuxer.advance();
      sample = sink.poll();
    }
    return sample;
  }

  @Override
  public InputFacts facts() {
    return sink.facts();
  }

  @Override
  public String format() {
    return "live RTP";
  }

  @Override
  public long bytesRead() {
    return demuxer.bytesRead();
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public void close() {
    demuxer.close();
  }
}
