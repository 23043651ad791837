package io.mend264.streams.internal.rtsp;

import static io.mend264.streams.internal.rtsp.Wire.LOOPBACK;

import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Stands between a client and a server on loopback, and drops packets of the video. */
final class LossyRelay implements Closeable {
  private static final int VIDEO_TYPE = 96;
  private static final int RECEIVER_REPORT = 201;

  final AtomicInteger dropped = new AtomicInteger();

  /** The highest number of lost packets that the client has reported. */
  final AtomicInteger reportedLost = new AtomicInteger();

  private final ServerSocket listener = new ServerSocket(0, 8, LOOPBACK);
  private final Queue<Closeable> sockets = new ConcurrentLinkedQueue<>();
  private final Predicate<byte[]> drops;
  private volatile boolean down;

  LossyRelay(int serverPort, Predicate<byte[]> drops) throws IOException {
    this.drops = drops;
    Wire.spawn(
        () -> {
          while (true) {
            Socket client = listener.accept();
            if (down) {
              client.close();
            } else {
              join(new Wire(client), new Wire(new Socket(LOOPBACK, serverPort)));
            }
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Breaks all connections, and takes no new one for a time. */
  void interrupt(long milliseconds) throws IOException, InterruptedException {
    down = true;
    closeConnections();
    Thread.sleep(milliseconds);
    down = false;
  }

  private void join(Wire client, Wire server) {
    sockets.addAll(List.of(client, server));
    Queue<Ports> offered = new ConcurrentLinkedQueue<>();
    Wire.spawn(
        () -> {
          try (server) {
            while (true) {
              forwardRequest(client.read(), server, offered);
            }
          }
        });
    Wire.spawn(
        () -> {
          try (client) {
            while (true) {
              Wire.Item item = server.read();
              if (item.channel() < 0) {
                boolean grants = item.text().contains("server_port=");
                client.write(grants ? offered.remove().grant(item.text()) : item.text());
              } else if (passes(item.bytes())) {
                client.write(item.channel(), item.bytes());
              }
            }
          }
        });
  }

  private void forwardRequest(Wire.Item item, Wire server, Queue<Ports> offered)
      throws IOException {
    if (item.channel() >= 0) {
      readReport(item.bytes());
      server.write(item.channel(), item.bytes());
      return;
    }
    String port = Wire.find(item.text(), "client_port=(\\d+)");
    if (port.isEmpty()) {
      server.write(item.text());
      return;
    }
    Ports ports = new Ports(Integer.parseInt(port));
    offered.clear();
    offered.add(ports);
    server.write(withPorts(item.text(), "client_port", ports.own()));
  }

  private static String withPorts(String message, String name, int first) {
    return message.replaceFirst(name + "=[\\d-]+", name + "=" + first + "-" + (first + 1));
  }

  private synchronized boolean passes(byte[] packet) {
    boolean drop = (packet[1] & 0x7f) == VIDEO_TYPE && drops.test(packet);
    dropped.addAndGet(drop ? 1 : 0);
    return !drop;
  }

  private void readReport(byte[] packet) {
    if (packet.length >= 32 && (packet[1] & 0xff) == RECEIVER_REPORT && (packet[0] & 0x1f) == 1) {
      reportedLost.accumulateAndGet((packet[14] & 0xff) << 8 | (packet[15] & 0xff), Math::max);
    }
  }

  /** The relay's UDP ports for one track, which each side takes for the other's. */
  private final class Ports {
    private final List<DatagramSocket> pair = Wire.udpPair();
    private final int client;

    Ports(int client) throws IOException {
      this.client = client;
      sockets.addAll(pair);
    }

    int own() {
      return pair.get(0).getLocalPort();
    }

    String grant(String reply) {
      int server = Integer.parseInt(Wire.find(reply, "server_port=(\\d+)"));
      Wire.spawn(() -> forward(pair.get(0), client, server));
      Wire.spawn(() -> forward(pair.get(1), client + 1, server + 1));
      return withPorts(withPorts(reply, "server_port", own()), "client_port", client);
    }

    private void forward(DatagramSocket socket, int clientSide, int serverSide) throws IOException {
      while (true) {
        DatagramPacket packet = Wire.receive(socket);
        if (packet.getPort() == clientSide) {
          readReport(packet.getData());
          Wire.send(socket, packet.getData(), serverSide);
        } else if (passes(packet.getData())) {
          Wire.send(socket, packet.getData(), clientSide);
        }
      }
    }
  }

  private void closeConnections() throws IOException {
    for (Closeable socket = sockets.poll(); socket != null; socket = sockets.poll()) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    closeConnections();
  }
}
