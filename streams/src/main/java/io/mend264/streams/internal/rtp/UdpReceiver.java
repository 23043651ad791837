package io.mend264.streams.internal.rtp;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Receives RTP on one address. A thread of its own empties the socket, because the system's buffer
 * is too small to bridge the decoding of one large picture.
 */
final class UdpReceiver implements Closeable {
  private static final int MAX_DATAGRAM = 65_535;
  private static final int SOCKET_BUFFER = 4 << 20;

  /** Past this backlog packets are dropped, and their loss is concealed like any other. */
  private static final int MAX_QUEUED_BYTES = 32 << 20;

  private static final int PACKET_OVERHEAD = 128;

  private final DatagramSocket socket;
  private final Thread thread;
  private final Queue<RtpPacket> queue = new ArrayDeque<>();
  private long queuedBytes;
  private boolean ended;
  private @Nullable IOException failure;

  private UdpReceiver(DatagramSocket socket) {
    this.socket = socket;
    this.thread = new Thread(this::run, "mend264-rtp");
  }

  static UdpReceiver open(String host, int port) throws IOException {
    DatagramSocket socket = new DatagramSocket(null);
    try {
      InetSocketAddress address = new InetSocketAddress(InetAddress.getByName(host), port);
      boolean multicast = address.getAddress().isMulticastAddress();
      socket.setReceiveBufferSize(SOCKET_BUFFER);
      socket.setReuseAddress(multicast);
      socket.bind(address);
      if (multicast) {
        socket.joinGroup(address, null);
      }
    } catch (IOException e) {
      socket.close();
      throw new IOException(
          "cannot listen on %s port %d (%s); give an address of this computer and a free port"
              .formatted(host, port, e.getMessage()),
          e);
    }
    UdpReceiver receiver = new UdpReceiver(socket);
    receiver.thread.setDaemon(true);
    receiver.thread.start();
    return receiver;
  }

  static long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  private void run() {
    byte[] bytes = new byte[MAX_DATAGRAM];
    try {
      while (true) {
        DatagramPacket datagram = new DatagramPacket(bytes, bytes.length);
        socket.receive(datagram);
        RtpPacket packet = RtpPacket.parse(bytes, 0, datagram.getLength(), false, 0);
        if (packet != null) {
          add(packet);
        }
      }
    } catch (IOException e) {
      end(socket.isClosed() ? null : e);
    }
  }

  private synchronized void add(RtpPacket packet) {
    if (queuedBytes < MAX_QUEUED_BYTES) {
      packet.arrivalMs = nowMs();
      queue.add(packet);
      queuedBytes += packet.payload.length + PACKET_OVERHEAD;
      notifyAll();
    }
  }

  private synchronized void end(@Nullable IOException cause) {
    ended = true;
    failure = cause;
    notifyAll();
  }

  /** Returns the next packet, or null if none comes by the deadline or the socket is closed. */
  synchronized @Nullable RtpPacket poll(long deadlineMs) throws IOException {
    try {
      for (long now = nowMs(); queue.isEmpty() && !ended && now < deadlineMs; now = nowMs()) {
        wait(Math.min(deadlineMs, now + Integer.MAX_VALUE) - now);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for RTP packets");
    }
    RtpPacket packet = queue.poll();
    if (packet != null) {
      queuedBytes -= packet.payload.length + PACKET_OVERHEAD;
    } else if (failure != null) {
      throw failure;
    }
    return packet;
  }

  boolean isClosed() {
    return socket.isClosed();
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
