package io.mend264.streams.internal.capture;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.internal.io.Bytes;
import io.mend264.streams.internal.rtp.Route;
import io.mend264.streams.internal.rtp.RtpSession;
import io.mend264.streams.internal.sample.SampleSink;
import java.nio.ByteBuffer;

/** Unwraps captured frames, through the link layer, IP and UDP or TCP, for an RTP session. */
final class Datagrams {
  /** A file has no delay to mind, so it waits long enough for any retransmission. */
  static final int REORDER_PACKETS = 2048;

  static final String NO_RECORD = "they are no record of the capture";
  static final String CUT_RECORD = "a record of the capture ends early";

  private static final int IPV4_HEADER = 20;
  private static final int IPV6_HEADER = 40;
  private static final int UDP_HEADER = 8;
  private static final int TCP = 6;
  private static final int UDP = 17;
  private static final int IPV6_FRAGMENT = 44;

  private final RtpSession session;
  private final IpFragments fragments = new IpFragments();
  private final Signalling signalling;
  private final TcpConnections connections;
  private long arrivalUs;
  private int hosts;
  private boolean sawKnownLink;
  private int unknownLink = -1;

  Datagrams(SampleSink sink) {
    session = new RtpSession(sink, REORDER_PACKETS);
    signalling = new Signalling(session);
    connections = new TcpConnections(session, signalling);
  }

  /** Takes the captured bytes of one frame of a link type, as tcpdump.org numbers them. */
  void addFrame(int linkType, byte[] data, int from, int to, long timeUs) {
    arrivalUs = timeUs;
    connections.countFrame();
    int ip =
        switch (linkType) {
          case 0, 108 -> from + 4; // loopback
          case 1 -> afterEtherType(data, from + 12, from + 14, to);
          case 12, 14, 101, 228, 229 -> from; // raw IP
          case 113 -> afterEtherType(data, from + 14, from + 16, to); // Linux cooked
          case 276 -> afterEtherType(data, from, from + 20, to); // Linux cooked, version 2
          default -> -1;
        };
    if (ip < 0) {
      unknownLink = linkType;
      return;
    }
    sawKnownLink = true;
    if (to - ip >= IPV4_HEADER && u8(data, ip) >> 4 == 4) {
      hosts = ByteBuffer.wrap(data, ip + 12, 8).hashCode();
      addIpv4(data, ip, to);
    } else if (to - ip >= IPV6_HEADER && u8(data, ip) >> 4 == 6) {
      hosts = ByteBuffer.wrap(data, ip + 8, 32).hashCode();
      addIpv6(data, ip, to);
    }
  }

  /** Returns where IP begins, behind any VLAN tags and PPPoE, or {@code to} for other protocols. */
  private static int afterEtherType(byte[] data, int typeAt, int bodyAt, int to) {
    int type = bodyAt <= to ? u16(data, typeAt) : 0;
    int at = bodyAt;
    while ((type == 0x8100 || type == 0x88a8 || type == 0x9100) && at + 4 <= to) {
      type = u16(data, at + 2);
      at += 4;
    }
    return switch (type) {
      case 0x0800, 0x86dd -> at;
      case 0x8864 -> at + 8;
      default -> to;
    };
  }

  private void addIpv4(byte[] data, int ip, int to) {
    int body = ip + 4 * (data[ip] & 0xf);
    int length = u16(data, ip + 2);
    // Segmentation offload leaves the length zero.
    int end = length == 0 ? to : Math.min(to, ip + length);
    int offset = 8 * (u16(data, ip + 6) & 0x1fff);
    boolean more = (data[ip + 6] & 0x20) != 0;
    if (u8(data, ip + 9) == UDP && (offset > 0 || more)) {
      addFragment((u32(data, ip + 12) << 16) | u16(data, ip + 4), offset, more, data, body, end);
    } else {
      addTransport(u8(data, ip + 9), data, body, end);
    }
  }

  private void addIpv6(byte[] data, int ip, int to) {
    int at = ip + IPV6_HEADER;
    int end = Math.min(to, at + u16(data, ip + 4));
    int protocol = u8(data, ip + 6);
    // Hop-by-hop options, routing and destination options
    while ((protocol == 0 || protocol == 43 || protocol == 60) && at + 8 <= end) {
      protocol = u8(data, at);
      at += 8 + 8 * u8(data, at + 1);
    }
    if (protocol == IPV6_FRAGMENT && at + 8 <= end && u8(data, at) == UDP) {
      long key = (u32(data, ip + 20) << 32) | u32(data, at + 4);
      addFragment(key, u16(data, at + 2) & ~7, (data[at + 3] & 1) != 0, data, at + 8, end);
    } else {
      addTransport(protocol, data, at, end);
    }
  }

  private void addFragment(long key, int offset, boolean more, byte[] data, int from, int to) {
    byte[] whole = from < to ? fragments.add(key, offset, more, data, from, to) : null;
    if (whole != null) {
      addTransport(UDP, whole, 0, whole.length);
    }
  }

  private void addTransport(int protocol, byte[] data, int from, int to) {
    if (protocol == TCP) {
      connections.add(data, from, to, hosts, arrivalUs);
    } else if (protocol == UDP && to - from > UDP_HEADER + 4) {
      addUdp(data, from, to);
    }
  }

  private void addUdp(byte[] data, int from, int to) {
    int start = from + UDP_HEADER;
    int end = from + u16(data, from + 4);
    int relayedEnd = start + 4 + u16(data, start + 2);
    if (u8(data, start) >> 4 == 4
        && relayedEnd <= end
        && end - relayedEnd < 4
        && to > start + 4
        && u8(data, start + 4) >> 6 == 2) {
      // A TURN relay's ChannelData header
      end = relayedEnd;
      start += 4;
    }
    int held = Math.min(end, to);
    Route route = new Route(hosts, (int) u32(data, from), arrivalUs);
    if (held > start
        && !session.add(data, start, held, end > to, route)
        && Bytes.indexOf(data, start, held, "\na=") >= 0) {
      signalling.read(Bytes.text(data, start, held - start));
    }
  }

  /** Hands on what is still held, or refuses a capture without video. */
  void finish() {
    if (unknownLink >= 0 && !sawKnownLink) {
      throw new UnusableStreamException(
          "the capture's link type " + unknownLink + " is not supported; capture Ethernet or IP");
    }
    connections.finish();
    session.finish();
    session.requireStream("the capture");
  }
}
