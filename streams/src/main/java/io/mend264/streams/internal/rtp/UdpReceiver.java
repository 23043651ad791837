package io.mend264.streams.internal.rtp;

import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A thread that hands on the datagrams of one socket. */
public final class UdpReceiver implements Closeable {
  private static final int MAX_DATAGRAM = 65_535;
  private static final int SOCKET_BUFFER = 4 << 20;

  private final DatagramSocket socket;
  private final Thread thread;

  /**
   * Takes over a socket.
   *
   * @param sender the only host to accept datagrams from, or null for any
   */
  public UdpReceiver(
      DatagramSocket socket,
      @Nullable InetAddress sender,
      Consumer<byte[]> datagrams,
      Consumer<IOException> failures) {
    this.socket = socket;
    this.thread = new Thread(() -> run(socket, sender, datagrams, failures), "mend264-rtp");
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns a socket on a local address, or on a multicast group, which it joins. */
  public static DatagramSocket bind(InetSocketAddress address) throws IOException {
    DatagramSocket socket = new DatagramSocket(null);
    try {
      boolean multicast = address.getAddress().isMulticastAddress();
      socket.setReceiveBufferSize(SOCKET_BUFFER);
      socket.setReuseAddress(multicast);
      socket.bind(address);
      if (multicast) {
        socket.joinGroup(address, null);
      }
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private static void run(
      DatagramSocket socket,
      @Nullable InetAddress sender,
      Consumer<byte[]> datagrams,
      Consumer<IOException> failures) {
    byte[] bytes = new byte[MAX_DATAGRAM];
    try {
      while (true) {
        DatagramPacket datagram = new DatagramPacket(bytes, bytes.length);
        socket.receive(datagram);
        if (sender == null || sender.equals(datagram.getAddress())) {
          datagrams.accept(Arrays.copyOf(bytes, datagram.getLength()));
        }
      }
    } catch (IOException e) {
      if (!socket.isClosed()) {
        failures.accept(e);
      }
    }
  }

  @Override
  public void close() {
    socket.close();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
