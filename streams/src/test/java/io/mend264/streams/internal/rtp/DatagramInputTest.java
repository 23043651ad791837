package io.mend264.streams.internal.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.streams.UnitSource;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Captures;
import io.mend264.streams.fixtures.Clips;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.fixtures.RtpPackets;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.track.AudioSample;
import io.mend264.streams.track.InputNote;
import io.mend264.streams.track.TrackCodec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every socket here is the test's own, on the loopback interface. */
@Timeout(120)
class DatagramInputTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private static UnitSource capture(List<byte[]> datagrams) throws IOException {
    return UnitSource.open(new ByteArrayInputStream(new Captures().pcap(datagrams)));
  }

  private static void assertSteady(Units units, int pictures) {
    long firstUs = units.timestamps().get(0);
    assertThat(units.timestamps())
        .isEqualTo(LongStream.range(0, pictures).map(i -> firstUs + 40_000 * i).boxed().toList());
  }

  @ParameterizedTest
  @EnumSource
  void open_captureOfAnyCarriage_givesEverySliceOnTime(Carriage carriage) throws IOException {
    Units units = Units.of(capture(carriage.datagrams()));

    assertThat(units.sliceBytes()).containsExactlyElementsOf(VIDEO.slices());
    assertThat(units.afterLoss()).isEmpty();
    assertSteady(units, FakeVideo.PICTURES);
  }

  @ParameterizedTest
  @EnumSource
  void open_oneDatagramLost_losesOnlyTheSlicesInItAndSaysSo(Carriage carriage) throws IOException {
    List<byte[]> datagrams = carriage.datagrams();
    datagrams.remove(datagrams.size() / 2);
    UnitSource source = capture(datagrams);

    assertThat(Units.of(source).missing(VIDEO.slices())).isBetween(1, 4);
    assertThat(source.notes()).anyMatch(note -> note.measure() != InputNote.Measure.AUDIO_FRAMES);
  }

  @ParameterizedTest
  @EnumSource
  void listen_anyCarriage_givesEverySlice(Carriage carriage) throws IOException {
    int port;
    try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
      port = free.getLocalPort();
    }
    UnitSource source = UnitSource.listen("udp://127.0.0.1:" + port, Duration.ofMillis(700));
    try (DatagramSocket sender = new DatagramSocket(0, LOOPBACK)) {
      for (byte[] bytes : carriage.datagrams()) {
        sender.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
      }
    }

    assertThat(Units.of(source).sliceBytes()).containsExactlyElementsOf(VIDEO.slices());
  }

  @Test
  void open_payloadTypeChanges_followsIt() throws IOException {
    List<byte[]> packets = RtpPackets.of(VIDEO, 1);
    packets.subList(70, packets.size()).forEach(packet -> packet[1] += 6);

    assertThat(Units.of(capture(packets)).bytes()).containsExactlyElementsOf(VIDEO.units());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100, 30_000})
  void open_senderRestartsUnderTheSameSource_joinsBothRuns(int sequenceShift) throws IOException {
    FakeVideo second = new FakeVideo(2, 2);
    List<byte[]> packets = RtpPackets.of(VIDEO, 1);
    for (byte[] packet : RtpPackets.of(second, 1)) {
      ByteBuffer header = ByteBuffer.wrap(packet);
      header.putShort(2, (short) (header.getShort(2) + sequenceShift));
      packets.add(header.putInt(4, header.getInt(4) + 77_777_777).array());
    }

    UnitSource source = capture(packets);
    Units units = Units.of(source);

    assertThat(units.missing(VIDEO.slices()) + units.missing(second.slices())).isZero();
    assertThat(source.notes()).isNotEmpty().allMatch(note -> note.kind() == InputNote.Kind.RETIMED);
    List<Long> times = units.timestamps();
    assertThat(times).hasSize(2 * FakeVideo.PICTURES);
    assertThat(times.get(FakeVideo.PICTURES) - times.get(FakeVideo.PICTURES - 1))
        .isBetween(1L, FakeVideo.PICTURE_US);
  }

  @ParameterizedTest
  @CsvSource({
    "aac -ar 16000, '', AAC",
    "aac -ar 16000, -rtpflags latm, AAC",
    "pcm_mulaw -ar 8000, '', MULAW",
    "pcm_s16be -ar 8000, '', PCM_S16BE",
    "libopus, '', OPUS",
    "mp2 -b:a 64k, '', MP2"
  })
  void open_audioSentByFfmpeg_givesItsFramesWithoutGaps(
      String codec, String packing, TrackCodec expected, @TempDir Path folder) throws Exception {
    Files.write(folder.resolve("in.mp4"), Clips.reordered());
    Ffmpeg.run(folder, "-f lavfi -i sine=d=1 -c:a " + codec + " in.nut");
    List<byte[]> datagrams = new ArrayList<>();
    try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
      socket.setReceiveBufferSize(1 << 20);
      String to =
          " -f rtp rtp://127.0.0.1:%d?rtcpport=%<d&localaddr=127.0.0.1 "
              .formatted(socket.getLocalPort());
      Ffmpeg.run(
          folder,
          "-i in.mp4 -i in.nut -sdp_file out.sdp -map 0 -c copy"
              + (to + "-map 1 -c copy " + packing + to));
      datagrams.add(Files.readAllBytes(folder.resolve("out.sdp")));
      drain(socket, datagrams);
    }
    List<AudioSample> audio = new ArrayList<>();
    UnitSource source = capture(datagrams);
    source.setAudioListener(audio::add);

    assertThat(Units.of(source).timestamps()).hasSize(Clips.PICTURES);

    Blob received = new Blob();
    long dueUs = audio.get(0).timestampUs();
    for (AudioSample sample : audio) {
      assertThat(sample.track().codec()).isEqualTo(expected);
      assertThat(sample.timestampUs()).isBetween(dueUs - 100, dueUs + 100);
      dueUs = sample.timestampUs() + sample.durationUs();
      byte[] bytes = new byte[sample.data().remaining()];
      sample.data().get(bytes);
      received.add(bytes);
    }
    // FFmpeg does not send a packet that is not full at the end.
    assertThat(dueUs - audio.get(0).timestampUs()).isGreaterThan(750_000);
    assertThat(Ffmpeg.run(folder, "-i in.nut -map 0 -c copy -f data -"))
        .startsWith(received.bytes());
  }

  private static void drain(DatagramSocket socket, List<byte[]> datagrams) throws IOException {
    socket.setSoTimeout(100);
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
        socket.receive(packet);
        datagrams.add(Arrays.copyOf(packet.getData(), packet.getLength()));
      }
    } catch (SocketTimeoutException drained) {
      // All has been read.
    }
  }
}
