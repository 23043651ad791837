package io.mend264.streams.internal.rtsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.mend264.codec.NalUnit;
import io.mend264.streams.UnitSource;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.RtpPackets;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.track.InputNote;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every server here is the test's own, on the loopback interface. */
@Timeout(120)
class RtspInputTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final List<byte[]> packets = RtpPackets.of(VIDEO, 1);
  private final List<FakeCamera> cameras = new ArrayList<>();

  private FakeCamera camera(FakeCamera.Script script) throws IOException {
    cameras.add(new FakeCamera(script));
    return cameras.get(cameras.size() - 1);
  }

  /** Returns a server that plays a recording to its end. */
  private FakeCamera recorder() throws IOException {
    FakeCamera camera =
        camera(
            client -> {
              client.send(packets);
              client.sayGoodbye();
            });
    camera.range = "0-1.6";
    return camera;
  }

  @AfterEach
  void closeCameras() throws IOException {
    for (FakeCamera camera : cameras) {
      camera.close();
    }
  }

  private static UnitSource open(FakeCamera camera) throws IOException {
    return UnitSource.listen("rtsp://" + FakeCamera.LOGIN + camera.path(), PATIENCE);
  }

  private static Units readUntil(UnitSource source, int slices) throws IOException {
    Units units = new Units("", new ArrayList<>());
    while (units.slices().size() < slices) {
      NalUnit unit = source.next();
      assertThat(unit).isNotNull();
      units.all().add(unit);
    }
    return units;
  }

  @ParameterizedTest
  @CsvSource({
    "rtsp, '', false, interleaved",
    "rtspt, Basic, false, interleaved",
    "rtspu, Digest, false, client_port",
    "rtsp, Digest, true, client_port"
  })
  void open_eachTransportAndLogin_givesEveryUnit(
      String scheme, String login, boolean udpOnly, String transport) throws IOException {
    FakeCamera camera = recorder();
    camera.login = login;
    camera.udpOnly = udpOnly;
    UnitSource source = UnitSource.open(scheme + "://" + FakeCamera.LOGIN + camera.path());

    assertThat(Units.of(source).bytes()).containsExactlyElementsOf(VIDEO.units());
    assertThat(source.notes()).isEmpty();
    assertThat(camera.requests)
        .noneMatch(request -> request.contains("p@ss"))
        .noneMatch(request -> !login.equals("Basic") && request.contains("Basic"))
        .filteredOn(request -> request.startsWith("SETUP rtsp://" + camera.path() + "/track1 "))
        .last()
        .asString()
        .contains(transport);
  }

  @ParameterizedTest
  @CsvSource({
    "admin:wrongSecret@, Digest, 200, refuses the user name or password",
    "admin:wrongSecret@, Basic, 200, refuses the user name or password",
    "'', Digest, 200, asks for a login",
    "admin:wrongSecret@, '', 404 wrongSecret, no stream at that path",
    "admin:wrongSecret@, '', 503 wrongSecret, status 503",
    "admin:12/wrongSecret@, '', 200, malformed"
  })
  void open_refused_namesTheCauseAndNoPassword(
      String user, String login, String status, String words) throws IOException {
    FakeCamera camera = recorder();
    camera.login = login;
    camera.editReply = reply -> reply.replaceFirst("^200", status);

    Throwable failure =
        catchThrowable(
            () -> UnitSource.open("rtsp://" + user + camera.path() + "?pwd=wrongSecret"));

    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    assertThat(failure).hasMessageContaining(words);
    assertThat(trace.toString()).doesNotContain("wrongSecret");
  }

  @Test
  void open_redirect_isNotFollowed() throws IOException {
    FakeCamera other = recorder();
    FakeCamera camera = recorder();
    camera.editReply = reply -> "302 Moved\r\nLocation: rtsp://" + other.path() + "\r\n\r\n";

    assertThatThrownBy(() -> open(camera)).hasMessageContaining("redirects");
    assertThat(other.connections()).isZero();
  }

  @Test
  void open_descriptionNamesAnotherServer_staysWithTheOneGiven() throws IOException {
    FakeCamera other = recorder();
    FakeCamera camera = recorder();
    camera.editReply =
        reply ->
            reply.replace(camera.path(), other.path()).replace("track1", "rtsp://" + other.path());

    assertThat(Units.of(open(camera)).missing(VIDEO.units())).isZero();
    assertThat(other.connections()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"false", "true"})
  void next_packetsLost_reportsThemToTheServer(boolean udp) throws Exception {
    int sent = packets.size();
    packets.subList(50, 53).clear();
    FakeCamera camera = camera(client -> client.send(packets));
    camera.udpOnly = udp;

    try (UnitSource source = open(camera)) {
      ByteBuffer report = ByteBuffer.wrap(camera.reports.take());
      // The first packet is numbered 65,503, so the highest number has wrapped.
      while (report.get(0) != (byte) 0x81 || report.getInt(16) != 65_502 + sent) {
        report = ByteBuffer.wrap(camera.reports.take());
      }

      assertThat(source.isLive()).isTrue();
      assertThat(report.get(1)).isEqualTo((byte) 201);
      assertThat(report.getInt(8)).as("the sender").isEqualTo(1);
      assertThat(report.getInt(12) & 0xffffff).as("lost packets").isEqualTo(3);
    }
  }

  @Test
  void next_nonceExpires_keepsTheSessionAliveWithTheNewOneAndEndsIt() throws Exception {
    FakeCamera camera = camera(client -> client.send(packets));
    camera.login = "Digest";

    try (UnitSource source = open(camera)) {
      readUntil(source, 2);
      camera.nonce = "second";
      awaitRequest(camera, "(?s)GET_PARAMETER .*nonce=\"second\".*Session: 42.*");
    }

    awaitRequest(camera, "(?s)TEARDOWN .*");
    assertThat(camera.connections()).isOne();
  }

  private static void awaitRequest(FakeCamera camera, String pattern) throws InterruptedException {
    while (camera.requests.stream().noneMatch(request -> request.matches(pattern))) {
      Thread.sleep(20);
    }
  }

  /** Returns a camera that sends half of the video, breaks off, and goes on a second later. */
  private FakeCamera interrupted(int clockLeap) throws IOException {
    long firstTicks = ByteBuffer.wrap(packets.get(0)).getInt(4);
    List<byte[]> before =
        packets.stream()
            .filter(p -> ByteBuffer.wrap(p).getInt(4) < firstTicks + 20 * 3600)
            .toList();
    List<byte[]> after = packets.subList(before.size(), packets.size());
    long[] brokenNs = new long[1];
    return camera(
        client -> {
          if (client.number == 0) {
            client.send(before);
            brokenNs[0] = System.nanoTime();
            client.wire.close();
            return;
          }
          Thread.sleep(1000);
          // The clock runs on in whole pictures, and half a second more than the network shows.
          int missed = (int) ((System.nanoTime() - brokenNs[0]) / 40_000_000) + 12;
          for (byte[] packet : after) {
            ByteBuffer header = ByteBuffer.wrap(packet);
            header.putInt(4, header.getInt(4) + 3600 * missed + clockLeap);
          }
          client.send(after);
        });
  }

  @Test
  void next_connectionBreaksWhileTheClockRunsOn_keepsTheOutageExactly() throws IOException {
    try (UnitSource source = open(interrupted(0))) {
      Units units = readUntil(source, VIDEO.slices().size());

      long lastTicks = ByteBuffer.wrap(packets.get(packets.size() - 1)).getInt(4) + 5 * 3600;
      assertThat(units.timestamps().subList(0, 20))
          .isEqualTo(LongStream.range(0, 20).map(i -> 40_000 * i).boxed().toList());
      assertThat(units.timestamps()).last().isEqualTo(lastTicks * 100 / 9);
      assertThat(units.afterLoss()).containsExactly(units.slices().get(40));
      assertThat(source.notes())
          .extracting(InputNote::reason)
          .containsExactly("the connection broke and was made again");
    }
  }

  @Test
  void next_connectionBreaksAndTheClockBeginsAnew_measuresTheOutage() throws IOException {
    long startNs = System.nanoTime();
    try (UnitSource source = open(interrupted(1 << 30))) {
      List<Long> times = readUntil(source, VIDEO.slices().size()).timestamps();

      assertThat(times).isSorted();
      assertThat(times.get(20) - times.get(19))
          .isBetween(1_000_000L, (System.nanoTime() - startNs) / 1000);
    }
  }

  @Test
  void next_serverGoneForGood_keepsWhatCameAndSaysWhyItEnds() throws IOException {
    FakeCamera camera = camera(client -> client.send(packets));
    try (UnitSource source = UnitSource.listen("rtsp://" + camera.path(), Duration.ofSeconds(3))) {
      readUntil(source, VIDEO.slices().size());
      // The port stays the test's own, and refuses each new session.
      camera.editReply = reply -> "454 Session Not Found\r\n\r\n";

      assertThat(source.next()).isNull();
      assertThat(source.notes())
          .extracting(InputNote::reason)
          .containsExactly("the connection broke and could not be made again");
    }
  }
}
