package io.mend264.streams.internal.rtp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds packets of streams that are not being decoded, and finds the H.264 among them. */
final class Candidates {
  private static final int MAX_PACKETS = 8192;
  private static final int MAX_BYTES = 16 << 20;

  /** Fewer packets that look right may do so by chance, unless one has an SPS. */
  private static final int MIN_PACKETS = 3;

  private final List<RtpPacket> packets = new ArrayList<>();
  private final Map<Long, Tally> tallies = new LinkedHashMap<>();
  private long bytes;

  /** What the packets of one stream look like. */
  static final class Tally {
    final RtpPacket first;
    boolean hasSps;
    private final int firstIndex;
    private int lastIndex;
    private int count;
    private int h264;
    private int h265;
    private long bytes;

    private Tally(RtpPacket first, int index) {
      this.firstIndex = index;
      this.first = first;
    }

    private boolean isMostly(int matches) {
      return 4 * matches >= 3 * count && matches >= (hasSps ? 1 : MIN_PACKETS);
    }
  }

  void add(RtpPacket packet) {
    packets.add(packet);
    bytes += packet.payload.length;
    if (packet.payload.length > 0) {
      Tally tally =
          tallies.computeIfAbsent(packet.streamKey(), key -> new Tally(packet, packets.size()));
      tally.lastIndex = packets.size();
      tally.count++;
      tally.h264 += Payloads.isH264(packet) ? 1 : 0;
      tally.h265 += Payloads.isH265(packet) ? 1 : 0;
      tally.hasSps |= Payloads.hasSps(packet);
      tally.bytes += packet.payload.length;
    }
  }

  boolean isFull() {
    return packets.size() >= MAX_PACKETS || bytes >= MAX_BYTES;
  }

  /**
   * Returns the H.264 stream with the most bytes among those that began before the first one ended,
   * or null if there is none.
   */
  @Nullable Tally best() {
    Tally earliest = null;
    Tally best = null;
    for (Tally tally : tallies.values()) {
      if (tally.isMostly(tally.h264)) {
        earliest = earliest == null ? tally : earliest;
        if (best == null || (tally.bytes > best.bytes && tally.firstIndex < earliest.lastIndex)) {
          best = tally;
        }
      }
    }
    return best;
  }

  boolean hasH265() {
    return tallies.values().stream().anyMatch(tally -> tally.isMostly(tally.h265));
  }

  /** Returns the packets in order of arrival, and forgets them. */
  List<RtpPacket> takeAll() {
    if (packets.isEmpty()) {
      return List.of();
    }
    List<RtpPacket> all = List.copyOf(packets);
    packets.clear();
    tallies.clear();
    bytes = 0;
    return all;
  }
}
