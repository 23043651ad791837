package io.mend264.streams.internal.rtp;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;

/** Listens on the ports that an address or an SDP file names, and sends nothing. */
public final class UdpListener implements LiveInput.Transport {
  private static final int MAX_PORT = 65_535;

  private final Inbox inbox;
  private final List<UdpReceiver> receivers = new ArrayList<>();

  /** Begins to listen. Only the video's port is essential. */
  public UdpListener(SessionDescription description, Inbox inbox) throws IOException {
    this.inbox = inbox;
    inbox.post(session -> session.describe(description));
    try {
      listen(description.host(), description.port());
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on %s port %d (%s); give an address of this computer and a free port"
              .formatted(description.host(), description.port(), e.getMessage()),
          e);
    }
    boolean hasAudio = false;
    for (MediaSection audio : description.audio()) {
      String host = audio.host().isEmpty() ? description.host() : audio.host();
      boolean bundled = audio.port() == description.port() && host.equals(description.host());
      if (bundled || tryToListen(host, audio.port())) {
        hasAudio = true;
        tryToListen(host, audio.port() + 1);
      } else if (audio.port() != 0) {
        inbox.post(
            session ->
                session.noteUnheardAudio(
                    "the port of the audio is in use or not on this computer"));
      }
    }
    // RTCP, on the next port, is only needed to keep audio in sync.
    if (hasAudio) {
      tryToListen(description.host(), description.port() + 1);
    }
  }

  private void listen(String host, int port) throws IOException {
    DatagramSocket socket =
        UdpReceiver.bind(new InetSocketAddress(InetAddress.getByName(host), port));
    receivers.add(new UdpReceiver(socket, null, datagram -> inbox.add(datagram, port), inbox::end));
  }

  private boolean tryToListen(String host, int port) {
    try {
      if (port > 1 && port <= MAX_PORT) {
        listen(host, port);
        return true;
      }
      return false;
    } catch (IOException taken) {
      return false;
    }
  }

  @Override
  public void close() {
    receivers.forEach(UdpReceiver::close);
  }
}
