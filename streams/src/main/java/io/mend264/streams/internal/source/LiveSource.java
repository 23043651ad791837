package io.mend264.streams.internal.source;

import io.mend264.codec.NalUnit;
import io.mend264.streams.FrameRate;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.rtp.LiveDemuxer;
import io.mend264.streams.internal.rtp.SessionDescription;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** RTP from a socket. */
final class LiveSource implements UnitSource {
  private final Queue<NalUnit> ready = new ArrayDeque<>();
  private final FrameRateMeter meter = new FrameRateMeter();
  private final LiveDemuxer demuxer;
  private boolean ended;

  LiveSource(SessionDescription description, Duration silence) throws IOException {
    demuxer = new LiveDemuxer(description, silence, ready::add);
  }

  @Override
  public @Nullable NalUnit next() throws IOException {
    while (ready.isEmpty() && !ended) {
      ended = !demuxer.advance();
    }
    NalUnit unit = ready.poll();
    if (unit != null) {
      meter.add(unit);
    }
    return unit;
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
    return meter.rate();
  }

  @Override
  public void close() {
    demuxer.close();
  }
}
