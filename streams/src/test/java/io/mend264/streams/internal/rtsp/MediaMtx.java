package io.mend264.streams.internal.rtsp;

import static io.mend264.streams.internal.rtsp.Wire.LOOPBACK;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A MediaMTX server on loopback, to which FFmpeg sends a file without end, as a camera would. */
final class MediaMtx implements AutoCloseable {
  static final String USER = "viewer";
  static final String PASSWORD = "s3cretWord";

  private static final String CONFIGURATION =
      """
      rtspAddress: 127.0.0.1:%d
      rtpAddress: 127.0.0.1:%d
      rtcpAddress: 127.0.0.1:%d
      rtspTransports: [udp, tcp]
      rtspAuthMethods: [%s]
      rtmp: false
      hls: false
      webrtc: false
      srt: false
      authInternalUsers:
      - {user: camera, pass: camera, permissions: [{action: publish}]}
      - {user: %s, pass: %s, permissions: [{action: read}]}
      paths:
        cam:
      """;

  final int port;
  private final List<Process> processes = new ArrayList<>();
  private final Path log;

  /** Starts both programs, and skips the test if one is not installed. */
  MediaMtx(Path video, String login) throws IOException, InterruptedException {
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    List<DatagramSocket> pair = Wire.udpPair();
    int udp = pair.get(0).getLocalPort();
    pair.forEach(DatagramSocket::close);
    log = video.resolveSibling("server" + port + ".log");
    Path settings =
        Files.writeString(
            video.resolveSibling("server" + port + ".yml"),
            CONFIGURATION.formatted(port, udp, udp + 1, login, USER, PASSWORD));
    try {
      start("mediamtx " + settings.getFileName());
      awaitLog("listener opened");
      start(
          "ffmpeg -v error -nostdin -re -stream_loop -1 -i %s -c copy -f rtsp -rtsp_transport tcp"
                  .formatted(video.getFileName())
              + " rtsp://camera:camera@127.0.0.1:%d/cam".formatted(port));
      awaitLog("is publishing");
    } catch (IOException | InterruptedException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private void start(String command) {
    try {
      processes.add(
          new ProcessBuilder(command.split(" "))
              .directory(log.getParent().toFile())
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
              .start());
    } catch (IOException absent) {
      abort(command.split(" ")[0] + " is not installed");
    }
  }

  private void awaitLog(String words) throws IOException, InterruptedException {
    while (!log().contains(words)) {
      if (!processes.stream().allMatch(Process::isAlive)) {
        throw new IOException("the server did not start: " + log());
      }
      Thread.sleep(50);
    }
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
