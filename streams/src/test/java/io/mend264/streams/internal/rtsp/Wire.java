package io.mend264.streams.internal.rtsp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.mend264.streams.fixtures.Blob;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One end of an RTSP connection on loopback, read without the product's parser. */
final class Wire implements Closeable {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** A message if the channel is -1, and else an interleaved packet. */
  record Item(int channel, byte[] bytes) {
    String text() {
      return new String(bytes, ISO_8859_1);
    }
  }

  interface Work {
    void run() throws IOException, InterruptedException;
  }

  private final Socket socket;
  private final DataInputStream in;

  Wire(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  Item read() throws IOException {
    int first = in.readUnsignedByte();
    if (first == '$') {
      return new Item(in.readUnsignedByte(), in.readNBytes(in.readUnsignedShort()));
    }
    StringBuilder head = new StringBuilder().append((char) first);
    while (head.indexOf("\r\n\r\n") < 0) {
      head.append((char) in.readUnsignedByte());
    }
    int size = Integer.parseInt("0" + find(head.toString(), "Content-Length: *(\\d+)"));
    return new Item(-1, new Blob().text(head.toString()).add(in.readNBytes(size)).bytes());
  }

  synchronized void write(String message) throws IOException {
    socket.getOutputStream().write(message.getBytes(ISO_8859_1));
  }

  synchronized void write(int channel, byte[] packet) throws IOException {
    socket
        .getOutputStream()
        .write(new Blob().text("$").be(1, channel).be(2, packet.length).add(packet).bytes());
  }

  /** Returns a pattern's first group, or an empty string. */
  static String find(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    return matcher.find() ? matcher.group(1) : "";
  }

  /** Returns sockets on an even port and the next. */
  static List<DatagramSocket> udpPair() throws IOException {
    while (true) {
      DatagramSocket first = new DatagramSocket(0, LOOPBACK);
      try {
        DatagramSocket second = new DatagramSocket(first.getLocalPort() ^ 1, LOOPBACK);
        return first.getLocalPort() % 2 == 0 ? List.of(first, second) : List.of(second, first);
      } catch (IOException taken) {
        first.close();
      }
    }
  }

  static DatagramPacket receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
    socket.receive(packet);
    packet.setData(Arrays.copyOf(packet.getData(), packet.getLength()));
    return packet;
  }

  static void send(DatagramSocket socket, byte[] bytes, int port) throws IOException {
    socket.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
  }

  /** Runs work on a thread of its own, until one of its sockets is closed. */
  static void spawn(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException closed) {
                // That is how the work ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
