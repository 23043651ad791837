package io.mend264.streams.internal.rtsp;

import static io.mend264.streams.internal.rtsp.Wire.LOOPBACK;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Clips;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.UnaryOperator;

/** An RTSP server on loopback whose replies and packets a test chooses. */
final class FakeCamera implements Closeable {
  static final String PASSWORD = "p@ss/w:rd";
  static final String LOGIN = "admin:p@ss%2Fw:rd@";

  /** What the camera does after PLAY. */
  interface Script {
    void play(Client client) throws IOException, InterruptedException;
  }

  final List<String> requests = new CopyOnWriteArrayList<>();
  final BlockingQueue<byte[]> reports = new LinkedBlockingQueue<>();

  /** Basic, Digest, or empty for none. */
  volatile String login = "";

  volatile String nonce = "first";
  volatile boolean udpOnly;
  volatile String range = "now-";
  volatile UnaryOperator<String> editReply = UnaryOperator.identity();

  private final ServerSocket listener = new ServerSocket(0, 8, LOOPBACK);
  private final List<DatagramSocket> udp = Wire.udpPair();
  private final List<Client> clients = new CopyOnWriteArrayList<>();
  private final Script script;

  FakeCamera(Script script) throws IOException {
    this.script = script;
    Wire.spawn(
        () -> {
          while (true) {
            Client client = new Client(new Wire(listener.accept()), clients.size());
            clients.add(client);
            Wire.spawn(client::serve);
          }
        });
    Wire.spawn(
        () -> {
          while (true) {
            reports.add(Wire.receive(udp.get(1)).getData());
          }
        });
  }

  /** Returns the address after the login. */
  String path() {
    return "127.0.0.1:" + listener.getLocalPort() + "/cam";
  }

  int connections() {
    return clients.size();
  }

  /** One connection. */
  final class Client {
    final int number;
    final Wire wire;
    private int port;

    Client(Wire wire, int number) {
      this.wire = wire;
      this.number = number;
    }

    void send(List<byte[]> packets) throws IOException {
      for (byte[] packet : packets) {
        send(0, packet);
      }
    }

    void sayGoodbye() throws IOException {
      send(1, new Blob().hex("81cb0001 00000001").bytes());
    }

    private void send(int channel, byte[] packet) throws IOException {
      if (port == 0) {
        wire.write(channel, packet);
      } else {
        Wire.send(udp.get(channel), packet, port + channel);
      }
    }

    private void serve() throws IOException {
      while (true) {
        Wire.Item item = wire.read();
        if (item.channel() >= 0) {
          reports.add(item.bytes());
          continue;
        }
        String request = item.text();
        requests.add(request);
        String reply = editReply.apply(isAllowed(request) ? answer(request) : challenge());
        int end = reply.indexOf("\r\n\r\n");
        wire.write(
            "RTSP/1.0 %s\r\nCSeq: %s\r\nContent-Length: %d%s"
                .formatted(
                    reply.substring(0, end),
                    Wire.find(request, "CSeq: (\\d+)"),
                    reply.length() - end - 4,
                    reply.substring(end)));
        if (request.startsWith("PLAY") && reply.startsWith("200")) {
          Wire.spawn(() -> script.play(this));
        }
      }
    }

    private String answer(String request) {
      return switch (request.split(" ", 2)[0]) {
        case "OPTIONS" -> "200 OK\r\nPublic: DESCRIBE, SETUP, PLAY, GET_PARAMETER\r\n\r\n";
        case "DESCRIBE" ->
            "200 OK\r\nContent-Base: rtsp://%s/\r\n\r\nv=0\r\na=range:npt=%s\r\n"
                    .formatted(path(), range)
                + "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=control:track1\r\n";
        case "SETUP" -> setUp(request);
        default -> request.contains("Session: 42\r\n") ? "200 OK\r\n\r\n" : "454 Unknown\r\n\r\n";
      };
    }

    private String setUp(String request) {
      port = Integer.parseInt("0" + Wire.find(request, "client_port=(\\d+)"));
      if (udpOnly && port == 0) {
        return "461 Unsupported Transport\r\n\r\n";
      }
      return "200 OK\r\nSession: 42;timeout=1\r\nTransport: %s;server_port=%d\r\n\r\n"
          .formatted(Wire.find(request, "Transport: (.*)"), udp.get(0).getLocalPort());
    }
  }

  private String challenge() {
    return "401 Unauthorized\r\nWWW-Authenticate: Basic realm=\"cam\"\r\n"
        + (login.equals("Digest")
            ? "WWW-Authenticate: Digest realm=\"cam\", nonce=\"" + nonce + "\"\r\n\r\n"
            : "\r\n");
  }

  private boolean isAllowed(String request) {
    String[] line = request.split(" ", 3);
    return switch (login) {
      case "Basic" ->
          request.contains(
              "Basic " + Base64.getEncoder().encodeToString(("admin:" + PASSWORD).getBytes(UTF_8)));
      case "Digest" ->
          request.contains(md5(md5("admin", "cam", PASSWORD), nonce, md5(line[0], line[1])));
      default -> true;
    };
  }

  private static String md5(String... parts) {
    return Clips.md5(String.join(":", parts).getBytes(UTF_8));
  }

  @Override
  public void close() throws IOException {
    listener.close();
    udp.forEach(DatagramSocket::close);
    for (Client client : clients) {
      client.wire.close();
    }
  }
}
