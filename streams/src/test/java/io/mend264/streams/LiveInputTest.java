package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.RtpPackets;
import io.mend264.streams.fixtures.Units;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Every socket here is the test's own, on the loopback interface. */
@Timeout(60)
class LiveInputTest {
  private static final String HOST = "127.0.0.1";
  private static final Duration SILENCE = Duration.ofMillis(700);
  private static final FakeVideo VIDEO = FakeVideo.USUAL;

  private final List<byte[]> packets = RtpPackets.of(VIDEO, 1);
  private int port;

  @BeforeEach
  void findFreePort() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(new InetSocketAddress(HOST, 0))) {
      port = socket.getLocalPort();
    }
  }

  private UnitSource listen(Duration silence) throws IOException {
    return UnitSource.listen("rtp://" + HOST + ":" + port, silence);
  }

  private void send(List<byte[]> datagrams) throws IOException {
    try (DatagramSocket socket = new DatagramSocket(new InetSocketAddress(HOST, 0))) {
      for (byte[] bytes : datagrams) {
        socket.send(new DatagramPacket(bytes, bytes.length, new InetSocketAddress(HOST, port)));
      }
    }
  }

  @Test
  void next_reorderedRepeatedAndLostPackets_losesOneUnit() throws IOException {
    Collections.swap(packets, 0, 1);
    Collections.swap(packets, 40, 41);
    packets.add(60, packets.get(58));
    packets.remove(RtpPackets.findFragment(packets, 70, 0x40));
    UnitSource source = listen(SILENCE);

    send(packets);
    Units units = Units.of(source);

    assertThat(units.all()).hasSameSizeAs(VIDEO.units());
    assertThat(units.missing(VIDEO.units())).isEqualTo(1);
    assertThat(units.truncated()).hasSize(1);
    assertThat(source.frameRate()).contains(new FrameRate(25, 1));
  }

  @Test
  void next_gapAndThenNothing_doesNotWaitForTheStreamsEnd() throws IOException {
    packets.remove(packets.size() - 6);
    byte[] last = VIDEO.slices(FakeVideo.PICTURES - 1).get(1);

    try (UnitSource source = listen(Duration.ofDays(1))) {
      send(packets);
      NalUnit unit = source.next();
      while (!Arrays.equals(unit.toByteArray(), last)) {
        unit = source.next();
      }

      assertThat(unit.endsPicture()).isTrue();
    }
  }

  @Test
  void next_senderRestarts_followsTheNewOne() throws Exception {
    FakeVideo second = new FakeVideo(2, 1);
    UnitSource source = listen(Duration.ofSeconds(2));

    send(packets);
    Thread.sleep(800);
    send(RtpPackets.of(second, 4000));
    Units units = Units.of(source);

    assertThat(units.missing(VIDEO.units()) + units.missing(second.units())).isZero();
  }

  @Test
  void next_onlyAudioArrives_saysSo() throws IOException {
    UnitSource source = listen(SILENCE);

    send(RtpPackets.audio(10));

    assertThatThrownBy(() -> Units.of(source))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageContaining("no H.264");
  }

  @Test
  void close_fromAnotherThread_endsTheWaitAndTheReceiver() throws Exception {
    UnitSource source = listen(Duration.ofDays(1));
    FutureTask<NalUnit> waiting = new FutureTask<>(source::next);
    new Thread(waiting).start();

    source.close();

    assertThat(waiting.get()).isNull();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(t -> t.getName().equals("mend264-rtp"));
  }

  @Test
  void listen_oneAddress_takesThePortThereAndNowhereElse() throws IOException {
    try (DatagramSocket probe = new DatagramSocket(new InetSocketAddress("127.0.0.2", 0))) {
      assertThat(probe.isBound()).isTrue();
    } catch (IOException e) {
      abort("this system has only one loopback address");
    }

    try (UnitSource source = listen(SILENCE);
        DatagramSocket beside = new DatagramSocket(new InetSocketAddress("127.0.0.2", port))) {
      assertThat(source.isLive()).isTrue();
      assertThat(beside.getLocalPort()).isEqualTo(port);
      assertThatThrownBy(() -> listen(SILENCE)).hasMessageContaining("a free port");
    }
  }

  @Test
  void listen_ffmpegThroughALossyRelay_givesEveryPicture(@TempDir Path folder) throws Exception {
    Files.write(folder.resolve("in.mp4"), Clips.reordered());
    List<DecodedPicture> pictures = new ArrayList<>();
    try (DatagramSocket relay = new DatagramSocket(new InetSocketAddress(HOST, 0));
        DatagramSocket control = new DatagramSocket(new InetSocketAddress(HOST, 0))) {
      // FFmpeg gives the parameter sets only in its SDP file. The relay's socket holds the packets.
      Ffmpeg.run(
          folder,
          "-i in.mp4 -c copy -f rtp -sdp_file out.sdp rtp://%s:%d?pkt_size=200&rtcpport=%d&localaddr=%s"
              .formatted(HOST, relay.getLocalPort(), control.getLocalPort(), HOST));
      Path sdp = folder.resolve("out.sdp");
      Files.writeString(
          sdp, Files.readString(sdp).replace("video " + relay.getLocalPort(), "video " + port));
      List<byte[]> sent = drain(relay);
      sent.remove(RtpPackets.findFragment(sent, 0, 0));

      try (VideoReader video =
          VideoReader.open(UnitSource.listen(sdp.toString(), SILENCE), DecoderOptions.defaults())) {
        send(sent);
        video.forEach(pictures::add);
      }
    }

    assertThat(pictures)
        .hasSize(Clips.PICTURES)
        .filteredOn(p -> p.damage().isDamaged())
        .containsExactly(pictures.get(0));
    assertThat(Ffmpeg.decode(folder.resolve("in.mp4")))
        .endsWith(Clips.i420(pictures.subList(12, 24)));
  }

  private static List<byte[]> drain(DatagramSocket socket) throws IOException {
    List<byte[]> datagrams = new ArrayList<>();
    socket.setSoTimeout(100);
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
        socket.receive(packet);
        datagrams.add(Arrays.copyOf(packet.getData(), packet.getLength()));
      }
    } catch (SocketTimeoutException drained) {
      return datagrams;
    }
  }
}
