package io.mend264.streams.internal.rtp;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the receiving threads have for the reading one. They empty their sockets at once, because
 * the system's buffer is too small to bridge the decoding of one large picture.
 */
public final class Inbox {
  /** Past this backlog packets are dropped, and their loss is concealed like any other. */
  private static final int MAX_QUEUED_BYTES = 32 << 20;

  private static final int ENTRY_OVERHEAD = 128;

  /**
   * Something that happened.
   *
   * @param arrivalUs when
   * @param bytes the size of the datagram that arrived, or 0
   * @param action what it means for the session
   */
  record Entry(long arrivalUs, int bytes, Consumer<RtpSession> action) {}

  private final Queue<Entry> queue = new ArrayDeque<>();
  private long queuedBytes;
  private boolean ended;
  private @Nullable IOException failure;

  /** Returns the clock on which arrivals are timed. */
  public static long nowUs() {
    return TimeUnit.NANOSECONDS.toMicros(System.nanoTime());
  }

  /** Takes over a datagram that has just come through a port or channel. */
  public synchronized void add(byte[] datagram, int flow) {
    Route route = new Route(0, flow, nowUs());
    if (queuedBytes < MAX_QUEUED_BYTES && datagram.length > 0) {
      add(
          new Entry(
              route.arrivalUs(),
              datagram.length,
              session -> session.add(datagram, 0, datagram.length, false, route)));
    }
  }

  /** Has the reading thread tell the session something, in its turn among the datagrams. */
  public synchronized void post(Consumer<RtpSession> action) {
    add(new Entry(nowUs(), 0, action));
  }

  private void add(Entry entry) {
    if (!ended) {
      queue.add(entry);
      queuedBytes += entry.bytes + ENTRY_OVERHEAD;
      notifyAll();
    }
  }

  /** Says that nothing more will come, perhaps because of a failure. The first call counts. */
  public synchronized void end(@Nullable IOException cause) {
    failure = ended ? failure : cause;
    ended = true;
    notifyAll();
  }

  synchronized boolean hasEnded() {
    return ended;
  }

  synchronized @Nullable IOException failure() {
    return failure;
  }

  /** Returns the next entry, or null if none comes by the deadline or the end. */
  synchronized @Nullable Entry poll(long deadlineUs) throws InterruptedIOException {
    try {
      for (long now = nowUs(); queue.isEmpty() && !ended && now < deadlineUs; now = nowUs()) {
        TimeUnit.MICROSECONDS.timedWait(this, Math.min(deadlineUs, now + Integer.MAX_VALUE) - now);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for packets");
    }
    Entry entry = queue.poll();
    queuedBytes -= entry == null ? 0 : entry.bytes + ENTRY_OVERHEAD;
    return entry;
  }
}
