package io.mend264.streams.internal.rtp;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An RTP packet without its padding and header extension. */
public final class RtpPacket {
  /** The size of the fixed header. */
  public static final int HEADER = 12;

  /** Lower payload types are assigned to other formats. */
  private static final int FIRST_FREE_TYPE = 35;

  final int flow;
  final long source;
  final int payloadType;
  final int sequence;
  final long timestamp;
  final boolean marker;
  final byte[] payload;

  /** Whether the capture kept only the packet's beginning. */
  final boolean cut;

  /** When a live packet arrived. */
  long arrivalMs;

  private RtpPacket(byte[] data, int at, byte[] payload, boolean cut, int flow) {
    this.flow = flow;
    this.marker = data[at + 1] < 0;
    this.payloadType = data[at + 1] & 0x7f;
    this.sequence = u16(data, at + 2);
    this.timestamp = u32(data, at + 4);
    this.source = u32(data, at + 8);
    this.payload = payload;
    this.cut = cut;
  }

  private RtpPacket(RtpPacket carrier, int payloadType) {
    this.marker = carrier.marker;
    this.payloadType = payloadType;
    this.sequence = u16(carrier.payload, 0);
    this.timestamp = carrier.timestamp;
    this.source = carrier.source;
    this.payload = Arrays.copyOfRange(carrier.payload, 2, carrier.payload.length);
    this.cut = carrier.cut;
    this.flow = carrier.flow;
    this.arrivalMs = carrier.arrivalMs;
  }

  /**
   * Returns the packet in a datagram, or null for what cannot be H.264 over RTP, such as RTCP, STUN
   * and DTLS.
   *
   * @param cut whether the datagram's tail is missing
   * @param flow a number for the ports or channel that it came through
   */
  public static @Nullable RtpPacket parse(byte[] data, int from, int to, boolean cut, int flow) {
    if (to - from < HEADER || u8(data, from) >> 6 != 2) {
      return null;
    }
    int type = data[from + 1] & 0x7f;
    // With the marker bit these types are RTCP's, as RFC 5761 explains.
    if (type < FIRST_FREE_TYPE || (type >= 64 && type < 96)) {
      return null;
    }
    int start = from + HEADER + 4 * (data[from] & 0xf);
    if ((data[from] & 0x10) != 0) {
      start += start + 4 <= to ? 4 + 4 * u16(data, start + 2) : 4;
    }
    int end = (data[from] & 0x20) != 0 && !cut ? to - u8(data, to - 1) : to;
    return start > end
        ? null
        : new RtpPacket(data, from, Arrays.copyOfRange(data, start, end), cut, flow);
  }

  /** Returns the packet that this one would retransmit under RFC 4588, or null if too short. */
  @Nullable RtpPacket original(int originalType) {
    return payload.length > 2 ? new RtpPacket(this, originalType) : null;
  }

  /** Returns what tells this packet's stream from others. */
  long streamKey() {
    return (source << 8) | payloadType;
  }
}
