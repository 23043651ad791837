package io.mend264.streams.internal.rtp;

import io.mend264.streams.internal.io.MediaClock;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts one stream's packets in order and drops repeats, within a bounded number of packets.
 * Sequence numbers are extended past their 16 bits.
 */
final class ReorderBuffer {
  /** Stands for the number of missing packets where the numbering begins anew. */
  static final int RENUMBERED = -1;

  /** Receives the packets in order. */
  interface Output {
    /**
     * Takes a packet.
     *
     * @param packet the packet
     * @param missing how many packets before it were given up, or {@link #RENUMBERED}
     * @param following the next packet, if that has arrived
     */
    void accept(RtpPacket packet, int missing, @Nullable RtpPacket following);
  }

  private static final long NOT_STARTED = Long.MIN_VALUE;
  private static final int MAX_BYTES = 16 << 20;

  /** Two packets this close to each other, and at odds with the rest, begin a new numbering. */
  private static final int RESTART_DISTANCE = 32;

  /** No reordering of pictures makes an earlier packet's timestamp so much later. */
  private static final int MAX_LEAD_TICKS = MediaClock.VIDEO_HZ;

  private static final int MAX_LAG_TICKS = 120 * MediaClock.VIDEO_HZ;

  private final int capacity;
  private final Output output;
  private final TreeMap<Long, RtpPacket> waiting = new TreeMap<>();

  /** The numbers and fingerprints of the packets released last. */
  private final long[] releasedNumbers;

  private final int[] releasedPrints;
  private long waitingBytes;
  private long highest = NOT_STARTED;
  private long next = NOT_STARTED;
  private long lastNumber;
  private long lastTimestamp;
  private boolean restarted;
  private @Nullable RtpPacket stray;

  ReorderBuffer(int capacity, Output output) {
    this.capacity = capacity;
    this.output = output;
    releasedNumbers = new long[Math.max(capacity, RESTART_DISTANCE)];
    releasedPrints = new int[releasedNumbers.length];
    Arrays.fill(releasedNumbers, NOT_STARTED);
  }

  /** Returns whether a sequence number is within reach of the packets so far. */
  boolean isNear(int sequence) {
    return highest != NOT_STARTED
        && Math.abs(distance(sequence, highest)) <= releasedNumbers.length;
  }

  private static int distance(int sequence, long from) {
    return (short) (sequence - from);
  }

  void add(RtpPacket packet) {
    if (highest == NOT_STARTED) {
      highest = packet.sequence;
      lastNumber = highest - 1;
    }
    long number = highest + distance(packet.sequence, highest);
    if (!isNear(packet.sequence) || contradicts(packet, number)) {
      addStray(packet);
      return;
    }
    stray = null;
    lastNumber = number;
    lastTimestamp = packet.timestamp;
    store(packet, number);
  }

  /** Takes a packet that was sent again, and is of use only if it fills a gap. */
  void addRetransmitted(RtpPacket packet) {
    long number = highest + distance(packet.sequence, highest);
    if (!waiting.containsKey(number)) {
      store(packet, number);
    }
  }

  private void store(RtpPacket packet, long number) {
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

  /** Returns whether a packet can be neither a late one nor a copy, though its number says so. */
  private boolean contradicts(RtpPacket packet, long number) {
    // One that comes in its turn is right, and the packet that took its number was damaged.
    if (number == lastNumber + 1 || packet.cut) {
      return false;
    }
    RtpPacket earlier = waiting.get(number);
    int slot = Math.floorMod(number, releasedNumbers.length);
    if (earlier != null) {
      return !earlier.cut && fingerprint(earlier) != fingerprint(packet);
    }
    if (releasedNumbers[slot] == number) {
      return releasedPrints[slot] != fingerprint(packet);
    }
    int ticks = packet.ticksAfter(lastTimestamp);
    return number < lastNumber - RESTART_DISTANCE
        && (ticks > MAX_LEAD_TICKS || ticks < -MAX_LAG_TICKS);
  }

  private static int fingerprint(RtpPacket packet) {
    return 31 * (int) packet.timestamp + packet.payload.length;
  }

  /** One packet at odds with the rest is damaged or very late; a second one confirms a jump. */
  private void addStray(RtpPacket packet) {
    RtpPacket first = stray;
    stray = packet;
    if (first != null
        && first.sequence != packet.sequence
        && Math.abs(distance(packet.sequence, first.sequence)) <= RESTART_DISTANCE) {
      drain();
      highest = NOT_STARTED;
      next = NOT_STARTED;
      Arrays.fill(releasedNumbers, NOT_STARTED);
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
  long earliestArrivalUs() {
    long earliest = Long.MAX_VALUE;
    for (RtpPacket packet : waiting.values()) {
      earliest = Math.min(earliest, packet.arrivalUs());
    }
    return earliest;
  }

  private void releaseFirst() {
    Map.Entry<Long, RtpPacket> first = waiting.pollFirstEntry();
    long number = first.getKey();
    int missing = next != NOT_STARTED ? (int) (number - next) : restarted ? RENUMBERED : 0;
    next = number + 1;
    waitingBytes -= first.getValue().payload.length;
    int slot = Math.floorMod(number, releasedNumbers.length);
    releasedNumbers[slot] = number;
    releasedPrints[slot] = fingerprint(first.getValue());
    output.accept(first.getValue(), missing, waiting.get(next));
  }
}
