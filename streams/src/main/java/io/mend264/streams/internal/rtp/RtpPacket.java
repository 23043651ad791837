package io.mend264.streams.internal.rtp;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An RTP packet without its padding and header extension. */
public final class RtpPacket {
  /** The size of the fixed header. */
  public static final int HEADER = 12;

  final Route route;
  final long source;
  final int payloadType;
  final int sequence;
  final long timestamp;
  final boolean marker;
  final byte[] payload;

  /** Whether the capture kept only the packet's beginning. */
  final boolean cut;

  /** The packet's place among all that arrived. */
  long serial;

  private RtpPacket(byte[] data, int at, byte[] payload, boolean cut, Route route) {
    this.route = route;
    this.marker = data[at + 1] < 0;
    this.payloadType = data[at + 1] & 0x7f;
    this.sequence = u16(data, at + 2);
    this.timestamp = u32(data, at + 4);
    this.source = u32(data, at + 8);
    this.payload = payload;
    this.cut = cut;
  }

  private RtpPacket(RtpPacket carrier, int payloadType, int sequence, int payloadFrom) {
    this.marker = carrier.marker;
    this.payloadType = payloadType;
    this.sequence = sequence;
    this.timestamp = carrier.timestamp;
    this.source = carrier.source;
    this.payload = Arrays.copyOfRange(carrier.payload, payloadFrom, carrier.payload.length);
    this.cut = carrier.cut;
    this.route = carrier.route;
    this.serial = carrier.serial;
  }

  /** Returns whether a datagram is RTCP, which RFC 5761 tells from RTP by its second byte. */
  public static boolean isControl(byte[] data, int from, int to) {
    return to - from >= 8
        && u8(data, from) >> 6 == 2
        && u8(data, from + 1) >= 192
        && u8(data, from + 1) < 224;
  }

  /**
   * Returns the packet in a datagram, or null for what is no RTP, such as RTCP, STUN and DTLS.
   *
   * @param cut whether the datagram's tail is missing
   */
  static @Nullable RtpPacket parse(byte[] data, int from, int to, boolean cut, Route route) {
    if (to - from < HEADER || u8(data, from) >> 6 != 2) {
      return null;
    }
    int type = data[from + 1] & 0x7f;
    if (type >= 64 && type < 96) {
      return null;
    }
    int start = from + HEADER + 4 * (data[from] & 0xf);
    if ((data[from] & 0x10) != 0) {
      start += start + 4 <= to ? 4 + 4 * u16(data, start + 2) : 4;
    }
    int end = (data[from] & 0x20) != 0 && !cut ? to - u8(data, to - 1) : to;
    return start > end
        ? null
        : new RtpPacket(data, from, Arrays.copyOfRange(data, start, end), cut, route);
  }

  /** Returns a packet that stands for a datagram without an RTP header. */
  static RtpPacket ofPlain(byte[] payload, int source, int sequence, boolean cut, Route route) {
    ByteBuffer header = ByteBuffer.allocate(HEADER);
    header
        .put(1, (byte) RtpFormat.TRANSPORT_STREAM)
        .putShort(2, (short) sequence)
        .putInt(8, source);
    return new RtpPacket(header.array(), 0, payload, cut, route);
  }

  /** Returns the packet that this one would retransmit under RFC 4588, or null if too short. */
  @Nullable RtpPacket original(int originalType) {
    return payload.length > 2 ? new RtpPacket(this, originalType, u16(payload, 0), 2) : null;
  }

  /** Returns the primary block that this packet would carry under RFC 2198 (RED), or null. */
  @Nullable RtpPacket primary() {
    int at = 0;
    int redundant = 0;
    while (at + 4 <= payload.length && payload[at] < 0) {
      redundant += u16(payload, at + 2) & 0x3ff;
      at += 4;
    }
    return at + redundant < payload.length && payload[at] >= 0
        ? new RtpPacket(this, payload[at], sequence, at + 1 + redundant)
        : null;
  }

  /** Returns what tells this packet's stream from others. */
  long streamKey() {
    return (source << 8) | payloadType;
  }

  long arrivalUs() {
    return route.arrivalUs();
  }

  /** Returns by how many ticks this packet's timestamp is later than another. */
  int ticksAfter(long otherTimestamp) {
    return (int) (timestamp - otherTimestamp);
  }
}
