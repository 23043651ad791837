package io.mend264.streams.internal.rtp;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.io.Demuxer;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;

/** Receives RTP as it is sent. Packets in order pass at once; a gap is waited for briefly. */
public final class LiveDemuxer implements Demuxer, Closeable {
  private static final int REORDER_PACKETS = 512;
  private static final long REORDER_MS = 100;

  /** How long a sender must be silent before another may take its place. */
  private static final long TAKEOVER_MS = 500;

  /** So many packets without a stream among them mean that something else is being sent. */
  private static final int MAX_UNKNOWN_PACKETS = 2000;

  private static final long NEVER = Long.MAX_VALUE;
  private static final Duration LONGEST_SILENCE = Duration.ofDays(100 * 365);

  private final RtpSession session;
  private final UdpReceiver receiver;
  private final long silenceMs;
  private long endMs = NEVER;
  private long packets;
  private long bytes;

  /** Begins to listen; after the first packet, a pause of {@code silence} ends the stream. */
  public LiveDemuxer(SessionDescription description, Duration silence, Consumer<NalUnit> sink)
      throws IOException {
    if (silence.isNegative() || silence.isZero()) {
      throw new IllegalArgumentException("the silence that ends a stream must be positive");
    }
    silenceMs = (silence.compareTo(LONGEST_SILENCE) < 0 ? silence : LONGEST_SILENCE).toMillis();
    session = new RtpSession(sink, REORDER_PACKETS);
    session.offerParameterSets(description.parameterSets());
    receiver = UdpReceiver.open(description.host(), description.port());
  }

  @Override
  public boolean advance() throws IOException {
    long gapDeadlineMs = gapDeadlineMs();
    RtpPacket packet = receiver.poll(Math.min(gapDeadlineMs, endMs));
    if (packet != null) {
      // Time is judged by arrivals, so a slow reader does not give up on packets already here.
      skipGapsUntil(packet.arrivalMs);
      add(packet);
    } else if (gapDeadlineMs < endMs && !receiver.isClosed()) {
      skipGapsUntil(gapDeadlineMs);
    } else {
      session.finish();
      if (!receiver.isClosed()) {
        session.requireStream("the packets that arrived");
      }
      return false;
    }
    return true;
  }

  private void add(RtpPacket packet) {
    packets++;
    bytes += RtpPacket.HEADER + packet.payload.length;
    endMs = packet.arrivalMs + silenceMs;
    session.add(packet);
    RtpStream stream = session.stream();
    if (stream == null || packet.arrivalMs - stream.lastArrivalMs >= TAKEOVER_MS) {
      session.choose();
    } else {
      stream.buffer.releaseReady();
    }
    if (packets == MAX_UNKNOWN_PACKETS) {
      session.requireStream("the packets that arrive");
    }
  }

  private long gapDeadlineMs() {
    RtpStream stream = session.stream();
    long earliest = stream == null ? NEVER : stream.buffer.earliestArrivalMs();
    return earliest == NEVER ? NEVER : earliest + REORDER_MS;
  }

  private void skipGapsUntil(long timeMs) {
    RtpStream stream = session.stream();
    while (stream != null && gapDeadlineMs() <= timeMs) {
      stream.buffer.skipGap();
    }
  }

  /** Returns the bytes of RTP taken so far. */
  public long bytesRead() {
    return bytes;
  }

  @Override
  public void close() {
    receiver.close();
  }
}
