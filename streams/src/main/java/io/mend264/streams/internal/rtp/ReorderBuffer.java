package io.mend264.streams.internal.rtp;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts one stream's packets in order and drops repeats, within a bounded number of packets.
 * Sequence numbers are extended past their 16 bits.
 */
final class ReorderBuffer {
  /** Receives the packets in order. */
  interface Output {
    /**
     * Takes a packet.
     *
     * @param packet the packet
     * @param afterGap whether packets before it were given up
     * @param following the next packet, if that has arrived
     */
    void accept(RtpPacket packet, boolean afterGap, @Nullable RtpPacket following);
  }

  private static final long NOT_STARTED = Long.MIN_VALUE;
  private static final int MAX_BYTES = 16 << 20;

  /** Two packets this close to each other, and far from the rest, begin a new numbering. */
  private static final int RESTART_DISTANCE = 32;

  private final int capacity;
  private final Output output;
  private final TreeMap<Long, RtpPacket> waiting = new TreeMap<>();
  private long waitingBytes;
  private long highest = NOT_STARTED;
  private long next = NOT_STARTED;
  private boolean restarted;
  private @Nullable RtpPacket stray;

  ReorderBuffer(int capacity, Output output) {
    this.capacity = capacity;
    this.output = output;
  }

  /** Returns whether a sequence number is within reach of the packets so far. */
  boolean isNear(int sequence) {
    return highest != NOT_STARTED && Math.abs(distance(sequence, highest)) <= capacity;
  }

  private static int distance(int sequence, long from) {
    return (short) (sequence - from);
  }

  void add(RtpPacket packet) {
    if (highest == NOT_STARTED) {
      highest = packet.sequence;
    } else if (!isNear(packet.sequence)) {
      addStray(packet);
      return;
    }
    stray = null;
    long number = highest + distance(packet.sequence, highest);
    highest = Math.max(highest, number);
    RtpPacket earlier = waiting.get(number);
    if (number < next
        || (earlier != null && !earlier.cut && earlier.timestamp == packet.timestamp)) {
      return;
    }
    waiting.put(number, packet);
    waitingBytes += packet.payload.length - (earlier == null ? 0 : earlier.payload.length);
    while (waiting.size() > capacity || waitingBytes > MAX_BYTES) {
      releaseFirst();
    }
  }

  /** One packet far from the rest is damaged or very late; a second one confirms a jump. */
  private void addStray(RtpPacket packet) {
    RtpPacket first = stray;
    stray = packet;
    if (first != null
        && first.sequence != packet.sequence
        && Math.abs(distance(packet.sequence, first.sequence)) <= RESTART_DISTANCE) {
      drain();
      highest = NOT_STARTED;
      next = NOT_STARTED;
      restarted = true;
      add(first);
      add(packet);
    }
  }

  /** Releases the packets that no gap precedes. */
  void releaseReady() {
    while (waiting.containsKey(next)) {
      releaseFirst();
    }
  }

  /** Gives up on the packets that the first waiting one waits for. */
  void skipGap() {
    if (!waiting.isEmpty()) {
      releaseFirst();
      releaseReady();
    }
  }

  void drain() {
    while (!waiting.isEmpty()) {
      releaseFirst();
    }
  }

  /** Returns the waiting packets' earliest arrival, or {@link Long#MAX_VALUE} if none waits. */
  long earliestArrivalMs() {
    long earliest = Long.MAX_VALUE;
    for (RtpPacket packet : waiting.values()) {
      earliest = Math.min(earliest, packet.arrivalMs);
    }
    return earliest;
  }

  private void releaseFirst() {
    Map.Entry<Long, RtpPacket> first = waiting.pollFirstEntry();
    boolean afterGap = next == NOT_STARTED ? restarted : first.getKey() != next;
    next = first.getKey() + 1;
    waitingBytes -= first.getValue().payload.length;
    output.accept(first.getValue(), afterGap, waiting.get(next));
  }
}
