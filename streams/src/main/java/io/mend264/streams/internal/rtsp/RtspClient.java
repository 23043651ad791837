package io.mend264.streams.internal.rtsp;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.rtp.Inbox;
import io.mend264.streams.internal.rtp.LiveInput;
import io.mend264.streams.internal.rtp.RtpSession;
import io.mend264.streams.internal.sample.SampleSource;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Plays an RTSP stream on a thread of its own, and connects again when the connection breaks. */
public final class RtspClient implements LiveInput.Transport {
  private static final long FIRST_RETRY_MS = 250;
  private static final long LONGEST_RETRY_MS = 2000;

  private final RtspAddress address;
  private final Inbox inbox;
  private final long patienceUs;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;
  private RtspSession session;

  private RtspClient(RtspAddress address, Inbox inbox, long patienceUs, RtspSession first) {
    this.address = address;
    this.inbox = inbox;
    this.patienceUs = patienceUs;
    this.session = first;
    this.thread = new Thread(() -> run(first), "mend264-rtsp");
  }

  /**
   * Connects and starts the stream.
   *
   * @param patience how long to go on trying after the last video, before the stream ends
   * @throws IOException if the first attempt fails; the message holds no password
   */
  public static SampleSource open(String location, Duration patience) throws IOException {
    RtspAddress address = new RtspAddress(location);
    long patienceUs = LiveInput.microseconds(patience);
    Inbox inbox = new Inbox();
    RtspSession first = new RtspSession(address, inbox);
    try {
      first.start();
    } catch (IOException e) {
      first.close();
      throw failure(address, e);
    } catch (RuntimeException e) {
      first.close();
      throw e;
    }
    RtspClient client = new RtspClient(address, inbox, patienceUs, first);
    client.thread.setDaemon(true);
    client.thread.start();
    return new LiveInput("RTSP", inbox, client, null);
  }

  private static IOException failure(RtspAddress address, IOException cause) {
    String why =
        cause instanceof ConnectException
            ? "the connection is refused; check the address and the port"
            : cause.getMessage();
    return new IOException("cannot play from the RTSP server at " + address + ": " + why, cause);
  }

  private void run(RtspSession first) {
    try {
      follow(first);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      inbox.end(null);
    }
  }

  private void follow(RtspSession first) throws InterruptedException {
    long lastVideoUs = Inbox.nowUs();
    boolean hadVideo = false;
    long retryMs = FIRST_RETRY_MS;
    for (RtspSession current = first; current != null; current = nextSession()) {
      IOException broken = play(current, current.equals(first));
      if (broken == null || closed.getCount() == 0) {
        return;
      }
      OptionalLong videoUs = current.lastVideoUs();
      hadVideo |= videoUs.isPresent();
      lastVideoUs = videoUs.orElse(lastVideoUs);
      retryMs = videoUs.isPresent() ? FIRST_RETRY_MS : Math.min(2 * retryMs, LONGEST_RETRY_MS);
      if (!hadVideo) {
        inbox.end(failure(address, broken));
        return;
      }
      if (current.isFinite()
          || broken instanceof RtspConnection.LoginException
          || Inbox.nowUs() - lastVideoUs >= patienceUs) {
        inbox.post(RtpSession::noteBrokenEnd);
        return;
      }
      inbox.post(RtpSession::interrupt);
      if (closed.await(retryMs, TimeUnit.MILLISECONDS)) {
        return;
      }
    }
  }

  /** Plays a session to its end, and returns what broke it, or null if the stream is complete. */
  private @Nullable IOException play(RtspSession current, boolean started) {
    try (current) {
      if (!started) {
        current.start();
      }
      current.run(patienceUs);
      return null;
    } catch (IOException e) {
      return e;
    } catch (UnusableStreamException e) {
      return new IOException(e.getMessage(), e);
    }
  }

  private synchronized @Nullable RtspSession nextSession() {
    if (closed.getCount() == 0) {
      return null;
    }
    session = new RtspSession(address, inbox);
    return session;
  }

  private synchronized RtspSession stop() {
    closed.countDown();
    return session;
  }

  @Override
  public void close() {
    stop().close();
    try {
      // Looking a name up cannot be interrupted, and is not waited for.
      thread.join(LONGEST_RETRY_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
