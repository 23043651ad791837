package io.mend264.streams.internal.capture;

import java.util.Map;
import java.util.TreeMap;

/** Puts the segments of one direction of a TCP connection in order, and drops what is repeated. */
final class TcpStream {
  /** A sender has no more than this in flight, so a segment that is still missing then is lost. */
  private static final int MAX_WAITING_BYTES = 4 << 20;

  private static final int MAX_WAITING = 4096;

  @SuppressWarnings("ArrayRecordComponent") // Segments are never compared.
  private record Segment(byte[] bytes, long arrivalUs) {}

  private final InterleavedRtp reader;
  private final TreeMap<Long, Segment> waiting = new TreeMap<>();
  private long lastSequence;
  private long next;
  private boolean seen;
  private boolean started;
  private int waitingBytes;

  /** When the oldest waiting segment came, counted in frames of the capture. */
  private long waitingSince;

  TcpStream(InterleavedRtp reader) {
    this.reader = reader;
  }

  /** Takes a segment's payload. Until the start is known, the first few segments wait. */
  void add(long sequence, boolean opens, byte[] payload, long arrivalUs, long frame) {
    long number = seen ? lastSequence + (int) (sequence - lastSequence) : sequence;
    seen = true;
    lastSequence = number;
    if (opens && !(started && number + 1 == next)) {
      finish();
      started = true;
      next = number + 1;
    } else if (started && number < next - MAX_WAITING_BYTES * 4L && payload.length > 0) {
      // Another connection uses the same ports, and its start was not captured.
      finish();
      next = number;
    }
    Segment known = waiting.get(number);
    if (opens || payload.length == 0 || (known != null && known.bytes.length >= payload.length)) {
      return;
    }
    waitingSince = waiting.isEmpty() ? frame : waitingSince;
    waiting.put(number, new Segment(payload, arrivalUs));
    waitingBytes += payload.length - (known == null ? 0 : known.bytes.length);
    releaseReady();
    while (waitingBytes > MAX_WAITING_BYTES || waiting.size() > MAX_WAITING) {
      skipGap();
    }
  }

  int waitingBytes() {
    return waitingBytes;
  }

  /** Gives up on what has been missing since before a frame, or since a later one at the start. */
  void giveUp(long missingSince, long startedBefore) {
    if (!waiting.isEmpty() && waitingSince < (started ? missingSince : startedBefore)) {
      skipGap();
    }
  }

  private void releaseReady() {
    while (started && !waiting.isEmpty() && waiting.firstKey() <= next) {
      Map.Entry<Long, Segment> first = waiting.pollFirstEntry();
      byte[] bytes = first.getValue().bytes;
      waitingBytes -= bytes.length;
      long repeated = next - first.getKey();
      if (repeated < bytes.length) {
        reader.push(bytes, (int) repeated, first.getValue().arrivalUs);
        next = first.getKey() + bytes.length;
      }
    }
  }

  private void skipGap() {
    reader.breakOff();
    started = true;
    next = waiting.firstKey();
    releaseReady();
  }

  /** Hands on all that waits. */
  void finish() {
    while (!waiting.isEmpty()) {
      skipGap();
    }
    reader.breakOff();
  }
}
