package io.mend264.streams.internal.rtsp;

import io.mend264.streams.internal.rtp.Inbox;
import io.mend264.streams.internal.rtp.MediaSection;
import io.mend264.streams.internal.rtp.SessionDescription;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One attempt to play a stream, from connecting until the connection ends. */
final class RtspSession implements Closeable {
  private static final int OK = 200;
  private static final int NOT_FOUND = 404;
  private static final int SESSION_NOT_FOUND = 454;
  private static final long SECOND_US = 1_000_000;
  private static final long USUAL_TIMEOUT_SECONDS = 60;
  private static final long REPORT_INTERVAL_US = 4 * SECOND_US;

  /**
   * After so long without video the server is asked whether it is there, and has as long to say.
   */
  private static final long PROBE_US = 2 * SECOND_US;

  /** A server that answers but sends nothing for so long is stuck. */
  private static final long STUCK_US = 30 * SECOND_US;

  private static final Pattern FINITE =
      Pattern.compile("(?im)^a=range:\\h*npt\\h*=[^-\\n]*-\\h*[0:.]*[1-9]");

  private final RtspAddress address;
  private final Inbox inbox;
  private final RtspConnection connection;
  private final List<RtspTrack> tracks = new CopyOnWriteArrayList<>();
  private volatile String playUri = "";
  private String keepAlive = "OPTIONS";
  private long keepAliveUs = USUAL_TIMEOUT_SECONDS * SECOND_US / 3;
  private boolean finite;

  RtspSession(RtspAddress address, Inbox inbox) {
    this.address = address;
    this.inbox = inbox;
    connection = new RtspConnection(address, this::receive);
  }

  private void receive(int channel, byte[] packet) {
    for (RtspTrack track : tracks) {
      if (track.uses(channel)) {
        track.receive(packet);
        return;
      }
    }
  }

  /** Connects and starts the video and its audio. */
  void start() throws IOException {
    connection.connect(address);
    if (connection.request("OPTIONS", address.uri).header("Public").contains("GET_PARAMETER")) {
      keepAlive = "GET_PARAMETER";
    }
    RtspMessage reply =
        require(connection.request("DESCRIBE", address.uri, "Accept: application/sdp"));
    SessionDescription description = SessionDescription.parse(reply.body());
    finite = FINITE.matcher(reply.body()).find();
    String base =
        Stream.of(reply.header("Content-Base"), reply.header("Content-Location"), address.uri)
            .filter(uri -> RtspAddress.matches(uri) && uri.indexOf(' ') < 0)
            .findFirst()
            .orElse(address.uri);
    inbox.post(session -> session.describe(description));
    RtspAddress.Delivery delivery = setUpVideo(description.video(), base);
    for (MediaSection audio : description.audio()) {
      if (setUp(audio, base, delivery).status() != OK) {
        inbox.post(session -> session.noteUnheardAudio("the server refuses to send the audio"));
      }
    }
    playUri = resolve(base, MediaSection.sessionControl(reply.body()));
    for (RtspTrack track : tracks) {
      track.openFirewall(connection);
    }
    readStarts(
        require(connection.request("PLAY", playUri, "Range: npt=0.000-")).header("RTP-Info"));
  }

  private RtspAddress.Delivery setUpVideo(MediaSection video, String base) throws IOException {
    int status = 0;
    for (RtspAddress.Delivery delivery : address.deliveries) {
      status = setUp(video, base, delivery).status();
      if (status == OK) {
        return delivery;
      }
    }
    throw new IOException(
        "it refuses to send the video by %s, with status %d%s"
            .formatted(
                address.deliveries.size() > 1 ? "TCP or UDP" : address.deliveries.get(0),
                status,
                address.deliveries.size() > 1 ? "" : "; write rtsp:// to try both TCP and UDP"));
  }

  private RtspMessage setUp(MediaSection section, String base, RtspAddress.Delivery delivery)
      throws IOException {
    RtspTrack track =
        new RtspTrack(
            resolve(base, section.control()),
            tracks.size(),
            section.formats().get(0).clockHz(),
            inbox);
    tracks.add(track);
    RtspMessage reply = connection.request("SETUP", track.uri, track.offer(delivery, connection));
    if (reply.status() != OK) {
      tracks.remove(track);
      track.close();
      return reply;
    }
    track.confirm(reply.header("Transport"));
    String session = reply.header("Session");
    if (!session.isEmpty()) {
      connection.setSession(session.split(";", 2)[0].strip());
    }
    long seconds = RtspMessage.number(session, "timeout");
    if (seconds > 0) {
      keepAliveUs = Math.min(seconds, USUAL_TIMEOUT_SECONDS) * SECOND_US / 3;
    }
    return reply;
  }

  /** The result only names a stream in requests; it is never connected to. */
  static String resolve(String base, String control) {
    if (control.isEmpty() || control.equals("*")) {
      return base;
    }
    if (RtspAddress.matches(control)) {
      return control;
    }
    return base
        + (base.endsWith("/") || control.startsWith("?") ? "" : "/")
        + control.replaceFirst("^/", "");
  }

  /** The server's own words are left out, since they may repeat the address. */
  private static RtspMessage require(RtspMessage reply) throws IOException {
    int status = reply.status();
    if (status == OK) {
      return reply;
    }
    if (status / 100 == 3) {
      throw new IOException(
          "it redirects to another address, which is not followed; give that address");
    }
    throw new IOException(
        status == NOT_FOUND
            ? "it has no stream at that path; check the address"
            : "it refuses with status " + status);
  }

  private void readStarts(String info) {
    for (String entry : info.split(",\\h*(?=url=)", -1)) {
      String uri = entry.split(";", 2)[0].replaceFirst("^url=", "");
      long timestamp = RtspMessage.number(entry, "rtptime");
      for (RtspTrack track : tracks) {
        if (timestamp > 0 && !uri.isEmpty() && track.uri.endsWith(uri)) {
          inbox.post(session -> session.startsAt(track.flow, timestamp));
        }
      }
    }
  }

  /** Returns whether the stream is a recording, which a new connection would begin again. */
  boolean isFinite() {
    return finite;
  }

  /** Returns when the last video came, or nothing if none has. */
  OptionalLong lastVideoUs() {
    return tracks.stream()
        .limit(1)
        .filter(track -> track.reception.hasData())
        .mapToLong(track -> track.reception.lastArrivalUs())
        .findFirst();
  }

  /**
   * Receives, reports and keeps the session alive, and returns when a recording has ended.
   *
   * @param patienceUs how long the video may be silent
   * @throws IOException if the connection breaks or the server falls silent
   */
  void run(long patienceUs) throws IOException {
    Reception video = tracks.get(0).reception;
    long askedUs = Inbox.nowUs();
    long reportedUs = askedUs - REPORT_INTERVAL_US + SECOND_US;
    boolean answered = true;
    while (true) {
      RtspMessage reply = connection.poll();
      if (reply != null) {
        answered = true;
        readKeepAlive(reply);
      }
      long nowUs = Inbox.nowUs();
      long silenceUs = nowUs - video.lastArrivalUs();
      if (video.saidGoodbye() && silenceUs > SECOND_US / 2) {
        if (finite) {
          return;
        }
        throw new EOFException("it ended the stream");
      }
      boolean mute = !answered && nowUs - askedUs > PROBE_US && silenceUs > PROBE_US;
      if (mute || silenceUs > Math.min(patienceUs, STUCK_US)) {
        throw new SocketTimeoutException("it sends no video");
      }
      if (nowUs - askedUs > keepAliveUs
          || (answered && silenceUs > PROBE_US && nowUs - askedUs > PROBE_US)) {
        connection.send(keepAlive, playUri);
        askedUs = nowUs;
        answered = false;
      }
      if (nowUs - reportedUs > REPORT_INTERVAL_US) {
        reportedUs = nowUs;
        for (RtspTrack track : tracks) {
          track.report(connection);
        }
      }
    }
  }

  private void readKeepAlive(RtspMessage reply) throws IOException {
    if (reply.status() == SESSION_NOT_FOUND) {
      throw new EOFException("it has forgotten the session");
    }
    if (reply.status() == RtspConnection.UNAUTHORIZED) {
      // The nonce has expired, and the next request uses the new one.
      connection.acceptChallenge(reply);
    } else if (reply.status() != OK) {
      keepAlive = "OPTIONS";
    }
  }

  /** Tells the server, if it is still there. Any thread may call this. */
  @Override
  public void close() {
    try (connection) {
      if (!playUri.isEmpty()) {
        connection.send("TEARDOWN", playUri);
      }
    } catch (IOException gone) {
      // The server ends a session by itself once it is no longer kept alive.
    }
    tracks.forEach(RtspTrack::close);
  }
}
