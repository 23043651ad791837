package io.mend264.streams.internal.rtp;

import static io.mend264.streams.internal.io.Bytes.u8;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the datagrams of MPEG streams that are sent without RTP, so that they can pass for it.
 */
final class PlainDatagrams {
  private static final int MAX_FLOWS = 256;

  private static final class Flow {
    int sequence;
    byte[] last = new byte[0];
    boolean programStream;
  }

  private final Map<Integer, Flow> flows = new HashMap<>();

  /** Returns a packet if the datagram belongs to such a stream, and is no copy of the last. */
  @Nullable RtpPacket wrap(byte[] data, int from, int to, boolean cut, Route route) {
    // A sender that restarts takes another port of its own, and sends to the same one.
    int key = 65_599 * route.hosts() + (route.flow() & 0xffff);
    Flow flow = flows.get(key);
    boolean pack = Payloads.beginsPack(data, from, to);
    if (flow == null
        && flows.size() < MAX_FLOWS
        && (pack || Payloads.holdsTransportPackets(data, from, to))) {
      flow = new Flow();
      flow.programStream = pack;
      flows.put(key, flow);
    }
    // FFmpeg and others may cut their datagrams anywhere, also within a transport packet.
    if (flow == null || (!flow.programStream && isRtpAroundTransport(data, from, to))) {
      return null;
    }
    byte[] payload = Arrays.copyOfRange(data, from, to);
    boolean copy = Arrays.equals(payload, flow.last);
    flow.last = payload;
    return RtpPacket.ofPlain(payload, key, copy ? flow.sequence : ++flow.sequence, cut, route);
  }

  private static boolean isRtpAroundTransport(byte[] data, int from, int to) {
    return (to - from) % Payloads.TRANSPORT_PACKET == RtpPacket.HEADER
        && u8(data, from) == 0x80
        && (data[from + 1] & 0x7f) == RtpFormat.TRANSPORT_STREAM;
  }
}
