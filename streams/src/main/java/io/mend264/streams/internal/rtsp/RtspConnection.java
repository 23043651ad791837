package io.mend264.streams.internal.rtsp;

import io.mend264.streams.internal.rtp.Inbox;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One TCP connection to a server: requests out, replies and interleaved packets in. */
final class RtspConnection implements Closeable {
  /** The server has answered, and will answer the same again. */
  static final class LoginException extends IOException {
    private static final long serialVersionUID = 1;

    LoginException(String message) {
      super(message);
    }
  }

  static final int UNAUTHORIZED = 401;

  private static final int TIMEOUT_MS = 10_000;
  private static final int POLL_MS = 100;

  private final Socket socket = new Socket(Proxy.NO_PROXY);
  private final MessageSplitter splitter;
  private final @Nullable Login login;
  private int sequence;
  private String session = "";

  RtspConnection(RtspAddress address, MessageSplitter.Packets packets) {
    splitter = new MessageSplitter(packets);
    login = address.user == null ? null : new Login(address.user, address.password);
  }

  void connect(RtspAddress address) throws IOException {
    InetSocketAddress server = new InetSocketAddress(address.host, address.port);
    if (server.isUnresolved()) {
      throw new UnknownHostException("no computer has that name; check the address");
    }
    socket.connect(server, TIMEOUT_MS);
    socket.setSoTimeout(POLL_MS);
    socket.setTcpNoDelay(true);
  }

  InetAddress localAddress() {
    return socket.getLocalAddress();
  }

  InetAddress serverAddress() {
    return socket.getInetAddress();
  }

  synchronized void setSession(String id) {
    session = id;
  }

  /** Sends a request, logging in if the server asks for that, and returns the reply. */
  RtspMessage request(String method, String uri, String... headers) throws IOException {
    RtspMessage reply = await(send(method, uri, headers));
    if (reply.status() == UNAUTHORIZED && login == null) {
      throw new LoginException("it asks for a login; write rtsp://USER:PASSWORD@HOST/PATH");
    }
    if (reply.status() == UNAUTHORIZED) {
      if (!acceptChallenge(reply)) {
        throw new LoginException("it asks for a kind of login other than Basic or Digest");
      }
      reply = await(send(method, uri, headers));
    }
    if (reply.status() == UNAUTHORIZED) {
      throw new LoginException("it refuses the user name or password");
    }
    return reply;
  }

  /** Uses a reply's challenge for later requests, and returns whether that is possible. */
  synchronized boolean acceptChallenge(RtspMessage reply) {
    return login != null && login.accept(reply.headers("WWW-Authenticate"));
  }

  /** Sends a request without waiting for the reply, and returns its number. */
  synchronized int send(String method, String uri, String... headers) throws IOException {
    List<String> lines =
        new ArrayList<>(List.of(method + " " + uri + " RTSP/1.0", "CSeq: " + ++sequence));
    lines.add("User-Agent: mend264");
    String authorization = login == null ? null : login.authorization(method, uri);
    if (authorization != null) {
      lines.add("Authorization: " + authorization);
    }
    if (!session.isEmpty()) {
      lines.add("Session: " + session);
    }
    lines.addAll(List.of(headers));
    write(String.join("\r\n", lines));
    return sequence;
  }

  private synchronized void write(String head) throws IOException {
    socket.getOutputStream().write((head + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
  }

  synchronized void sendPacket(int channel, byte[] packet) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(4 + packet.length);
    frame.put((byte) '$').put((byte) channel).putShort((short) packet.length).put(packet);
    socket.getOutputStream().write(frame.array());
  }

  private RtspMessage await(int number) throws IOException {
    long deadlineUs = Inbox.nowUs() + 1000L * TIMEOUT_MS;
    while (Inbox.nowUs() < deadlineUs) {
      RtspMessage reply = poll();
      String answered = reply == null ? "" : reply.header("CSeq");
      if (reply != null && (answered.isEmpty() || answered.equals(Integer.toString(number)))) {
        return reply;
      }
    }
    throw new SocketTimeoutException("it does not answer");
  }

  /** Reads for a moment, and returns a reply if one has come. */
  @Nullable RtspMessage poll() throws IOException {
    RtspMessage message = splitter.next();
    if (message == null && fill()) {
      message = splitter.next();
    }
    if (message != null && message.status() == 0) {
      // Servers ask whether the client is there. Nothing else is granted, least of all a redirect.
      boolean ping = message.lines().get(0).matches("(OPTIONS|GET_PARAMETER|SET_PARAMETER) .*");
      write(
          "RTSP/1.0 "
              + (ping ? "200 OK" : "501 Not Implemented")
              + "\r\nCSeq: "
              + message.header("CSeq"));
      return null;
    }
    return message;
  }

  private boolean fill() throws IOException {
    try {
      if (!splitter.fill(socket.getInputStream())) {
        throw new EOFException("it closed the connection");
      }
      return true;
    } catch (SocketTimeoutException quiet) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
