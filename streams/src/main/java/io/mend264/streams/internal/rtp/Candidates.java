package io.mend264.streams.internal.rtp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds packets of streams that are not being decoded, and finds the video among them. */
final class Candidates {
  /** How a stream carries its video. */
  enum Kind {
    H264,
    /** H.264 wrapped as RFC 2198 says. */
    RED,
    TRANSPORT_STREAM,
    PROGRAM_STREAM,
    OTHER
  }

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

    /** How many packets the followed stream had sent when this one began. */
    final long followedBefore;

    int count;
    private boolean plainSps;
    private boolean wrappedSps;
    private int wrappedType = -1;
    private long lastSerial;
    private int h264;
    private int h265;
    private int wrapped;
    private int transport;
    private int packs;
    private long bytes;

    private Tally(RtpPacket first, long followedBefore) {
      this.first = first;
      this.followedBefore = followedBefore;
    }

    private void add(RtpPacket packet) {
      byte[] data = packet.payload;
      lastSerial = packet.serial;
      count++;
      bytes += data.length;
      boolean cutsPackets = packet.payloadType == RtpFormat.TRANSPORT_STREAM && transport > 0;
      transport += cutsPackets || Payloads.holdsTransportPackets(data, 0, data.length) ? 1 : 0;
      packs += Payloads.beginsPack(data, 0, data.length) ? 1 : 0;
      if (packet.payloadType < RtpFormat.FIRST_FREE_TYPE) {
        return;
      }
      h264 += Payloads.isH264(packet) ? 1 : 0;
      h265 += Payloads.isH265(packet) ? 1 : 0;
      plainSps |= Payloads.hasSps(packet);
      RtpPacket inner = packet.primary();
      if (inner != null && inner.payloadType >= 96 && Payloads.isH264(inner)) {
        wrapped++;
        wrappedType = wrappedType < 0 || Payloads.hasSps(inner) ? inner.payloadType : wrappedType;
        wrappedSps |= Payloads.hasSps(inner);
      }
    }

    Kind kind() {
      if (packs > 0) {
        return Kind.PROGRAM_STREAM;
      }
      if (isMostly(transport)) {
        return Kind.TRANSPORT_STREAM;
      }
      if (isMostly(h264) && (plainSps || !wrappedSps)) {
        return Kind.H264;
      }
      // Up to half of the wrapped packets are error correction.
      boolean red = 2 * wrapped >= count && wrapped >= (wrappedSps ? 1 : 3 * MIN_PACKETS);
      return red && !isMostly(h265) ? Kind.RED : Kind.OTHER;
    }

    boolean hasSps() {
      return kind() == Kind.RED ? wrappedSps : plainSps;
    }

    /** Returns the payload type of the video itself. */
    int videoType() {
      return kind() == Kind.RED ? wrappedType : first.payloadType;
    }

    private boolean isMostly(int matches) {
      return 4 * matches >= 3 * count && matches >= (plainSps ? 1 : MIN_PACKETS);
    }
  }

  /** Takes a packet that came when the followed stream had sent so many. */
  void add(RtpPacket packet, long followed) {
    packets.add(packet);
    bytes += packet.payload.length;
    if (packet.payload.length > 0) {
      tallies.computeIfAbsent(packet.streamKey(), key -> new Tally(packet, followed)).add(packet);
    }
  }

  boolean isFull() {
    return packets.size() >= MAX_PACKETS || bytes >= MAX_BYTES;
  }

  /**
   * Returns the video stream with the most bytes among those that began before the first one ended,
   * or null if there is none.
   */
  @Nullable Tally best() {
    Tally earliest = null;
    Tally best = null;
    for (Tally tally : tallies.values()) {
      if (tally.kind() != Kind.OTHER) {
        earliest = earliest == null ? tally : earliest;
        if (best == null
            || (tally.bytes > best.bytes && tally.first.serial < earliest.lastSerial)) {
          best = tally;
        }
      }
    }
    return best;
  }

  boolean hasH265() {
    return tallies.values().stream().anyMatch(tally -> tally.isMostly(tally.h265));
  }

  /** Forgets and returns the streams that began before the followed one had sent so many. */
  List<Tally> removeBegunBefore(long followed) {
    List<Tally> old =
        tallies.values().stream().filter(tally -> tally.followedBefore < followed).toList();
    old.forEach(tally -> tallies.remove(tally.first.streamKey()));
    packets.removeIf(packet -> !tallies.containsKey(packet.streamKey()));
    bytes = packets.stream().mapToLong(packet -> packet.payload.length).sum();
    return old;
  }

  /** Returns the packets in order of arrival, and forgets them. */
  List<RtpPacket> takeAll() {
    List<RtpPacket> all = List.copyOf(packets);
    packets.clear();
    tallies.clear();
    bytes = 0;
    return all;
  }
}
