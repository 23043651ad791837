package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.streams.FrameRate;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.rtp.LiveDemuxer;
import io.mend264.streams.internal.rtp.SessionDescription;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** RTP from a socket. */
final class LiveSource implements UnitSource {
  private final UnitQueue queue = new UnitQueue();
  private final LiveDemuxer demuxer;

  LiveSource(SessionDescription description, Duration silence) throws IOException {
    demuxer = new LiveDemuxer(description, silence, queue);
  }

  @Override
  public @Nullable NalUnit next() throws IOException {
    return queue.next(demuxer);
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
  public Optional<FrameRate> frameRate() {
    return queue.frameRate();
  }

  @Override
  public void close() {
    demuxer.close();
  }
}
