package io.mend264.streams.internal.rtsp;

import io.mend264.streams.internal.rtp.Inbox;
import io.mend264.streams.internal.rtp.RtpPacket;
import io.mend264.streams.internal.rtp.UdpReceiver;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stream of a session: how its packets arrive, and the way back for receiver reports. */
final class RtspTrack implements Closeable {
  private static final int PORT_ATTEMPTS = 32;

  final String uri;
  final int flow;
  final Reception reception;

  private final Inbox inbox;
  private final List<UdpReceiver> receivers = new ArrayList<>();
  private @Nullable DatagramSocket data;
  private @Nullable DatagramSocket control;
  private int channel = -1;
  private int serverPort = -1;

  RtspTrack(String uri, int flow, int clockHz, Inbox inbox) {
    this.uri = uri;
    this.flow = flow;
    this.inbox = inbox;
    reception = new Reception(clockHz, new SecureRandom().nextInt(), Inbox.nowUs());
  }

  /** Prepares to receive, and returns the {@code Transport} header that asks for it. */
  String offer(RtspAddress.Delivery delivery, RtspConnection connection) throws IOException {
    if (delivery == RtspAddress.Delivery.TCP) {
      channel = 2 * flow;
      return "Transport: RTP/AVP/TCP;unicast;interleaved=" + channel + "-" + (channel + 1);
    }
    channel = -1;
    int port = bindPair(connection);
    return "Transport: RTP/AVP;unicast;client_port=" + port + "-" + (port + 1);
  }

  /** RTP takes an even port and RTCP the next. */
  private int bindPair(RtspConnection connection) throws IOException {
    for (int attempt = 1; ; attempt++) {
      DatagramSocket first = UdpReceiver.bind(new InetSocketAddress(connection.localAddress(), 0));
      int port = first.getLocalPort();
      try {
        DatagramSocket second =
            UdpReceiver.bind(new InetSocketAddress(connection.localAddress(), port ^ 1));
        data = port % 2 == 0 ? first : second;
        control = port % 2 == 0 ? second : first;
        for (DatagramSocket socket : List.of(first, second)) {
          // A socket that fails falls silent, and silence makes the client connect again.
          receivers.add(
              new UdpReceiver(socket, connection.serverAddress(), this::receive, failure -> {}));
        }
        return port & ~1;
      } catch (IOException taken) {
        first.close();
        if (attempt == PORT_ATTEMPTS) {
          throw taken;
        }
      }
    }
  }

  /** Takes the server's {@code Transport} header. Any address in it is ignored. */
  void confirm(String transport) {
    long granted = RtspMessage.number(transport, "interleaved");
    channel = granted >= 0 && granted < 255 ? (int) granted : channel;
    long port = RtspMessage.number(transport, "server_port");
    serverPort = port > 0 && port < 65_535 ? (int) port : -1;
  }

  boolean uses(int someChannel) {
    return channel >= 0 && (someChannel == channel || someChannel == channel + 1);
  }

  void receive(byte[] packet) {
    reception.add(packet, Inbox.nowUs());
    inbox.add(packet, flow);
  }

  /** Sends an empty report from the data port, so that firewalls let the packets back in. */
  void openFirewall(RtspConnection connection) throws IOException {
    if (channel < 0 && data != null && serverPort > 0) {
      byte[] empty = new byte[RtpPacket.HEADER];
      empty[0] = (byte) 0x80;
      data.send(new DatagramPacket(empty, empty.length, connection.serverAddress(), serverPort));
      report(connection);
    }
  }

  void report(RtspConnection connection) throws IOException {
    byte[] report = reception.report(Inbox.nowUs());
    if (channel >= 0) {
      connection.sendPacket(channel + 1, report);
    } else if (control != null && serverPort > 0) {
      control.send(
          new DatagramPacket(report, report.length, connection.serverAddress(), serverPort + 1));
    }
  }

  @Override
  public void close() {
    receivers.forEach(UdpReceiver::close);
  }
}
