package io.mend264.streams.internal.rtp;

import io.mend264.streams.internal.sample.InputFacts;
import io.mend264.streams.internal.sample.MediaSample;
import io.mend264.streams.internal.sample.SampleSink;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads packets as they are sent. Those in order pass at once; a gap is waited for briefly. */
public final class LiveInput implements SampleSource {
  /** Fills an inbox until it is closed. */
  public interface Transport extends AutoCloseable {
    @Override
    void close();
  }

  private static final int REORDER_PACKETS = 512;
  private static final long REORDER_US = 100_000;

  /** How long a sender must be silent before another may take its place. */
  private static final long TAKEOVER_US = 500_000;

  /** So many packets without a stream among them mean that something else is being sent. */
  private static final int MAX_UNKNOWN_PACKETS = 2000;

  private static final long NEVER = Long.MAX_VALUE;
  private static final Duration LONGEST_SILENCE = Duration.ofDays(100 * 365);

  private final SampleSink sink = new SampleSink();
  private final RtpSession session = new RtpSession(sink, REORDER_PACKETS);
  private final String format;
  private final Inbox inbox;
  private final Transport transport;
  private final long silenceUs;
  private long endUs = NEVER;
  private long packets;
  private long bytes;
  private boolean ended;
  private volatile boolean closed;

  /**
   * Takes over a transport.
   *
   * @param silence how long a pause after the first packet ends the stream, or null if only the
   *     transport ends it
   */
  public LiveInput(String format, Inbox inbox, Transport transport, @Nullable Duration silence) {
    this.format = format;
    this.inbox = inbox;
    this.transport = transport;
    this.silenceUs = microseconds(silence == null ? LONGEST_SILENCE : silence);
  }

  /** Listens where a description says; after the first packet, a pause ends the stream. */
  public static LiveInput listen(SessionDescription description, Duration silence)
      throws IOException {
    microseconds(silence);
    Inbox inbox = new Inbox();
    String format = description.video().transport().equals("UDP") ? "live UDP" : "live RTP";
    return new LiveInput(format, inbox, new UdpListener(description, inbox), silence);
  }

  /**
   * Converts the silence that ends a stream.
   *
   * @throws IllegalArgumentException if it is not positive
   */
  public static long microseconds(Duration silence) {
    if (silence.isNegative() || silence.isZero()) {
      throw new IllegalArgumentException("the silence that ends a stream must be positive");
    }
    return TimeUnit.MICROSECONDS.convert(
        silence.compareTo(LONGEST_SILENCE) < 0 ? silence : LONGEST_SILENCE);
  }

  @Override
  public @Nullable MediaSample next() throws IOException {
    MediaSample sample = sink.poll();
    while (sample == null && !ended) {
      advance();
      sample = sink.poll();
    }
    IOException failure = inbox.failure();
    if (sample == null && failure != null) {
      throw failure;
    }
    if (sample == null && !closed) {
      session.requireStream("the packets that arrived");
    }
    return sample;
  }

  private void advance() throws IOException {
    long gapDeadlineUs = gapDeadlineUs();
    Inbox.Entry entry = inbox.poll(Math.min(gapDeadlineUs, endUs));
    if (entry != null) {
      // Time is judged by arrivals, so a slow reader does not give up on packets already here.
      skipGapsUntil(entry.arrivalUs());
      entry.action().accept(session);
      if (entry.bytes() > 0) {
        afterDatagram(entry);
      }
    } else if (gapDeadlineUs < endUs && !inbox.hasEnded()) {
      skipGapsUntil(gapDeadlineUs);
    } else {
      ended = true;
      session.finish();
    }
  }

  private void afterDatagram(Inbox.Entry entry) {
    bytes += entry.bytes();
    RtpStream stream = session.stream();
    if (stream == null || entry.arrivalUs() - stream.lastArrivalUs >= TAKEOVER_US) {
      session.choose();
    } else {
      stream.buffer.releaseReady();
    }
    if (gapDeadlineUs() == NEVER && session.stream() != null) {
      session.releaseAudio();
    }
    // Reports and stray datagrams neither start the wait nor keep a stream alive.
    if (session.packets() > packets) {
      packets = session.packets();
      endUs = entry.arrivalUs() + silenceUs;
      if (packets == MAX_UNKNOWN_PACKETS) {
        session.requireStream("the packets that arrive");
      }
    }
  }

  private long gapDeadlineUs() {
    RtpStream stream = session.stream();
    long earliest = stream == null ? NEVER : stream.buffer.earliestArrivalUs();
    return earliest == NEVER ? NEVER : earliest + REORDER_US;
  }

  private void skipGapsUntil(long timeUs) {
    RtpStream stream = session.stream();
    while (stream != null && gapDeadlineUs() <= timeUs) {
      stream.buffer.skipGap();
    }
  }

  @Override
  public InputFacts facts() {
    return sink.facts();
  }

  @Override
  public String format() {
    return format;
  }

  @Override
  public long bytesRead() {
    return bytes;
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public void close() {
    closed = true;
    inbox.end(null);
    transport.close();
  }
}
