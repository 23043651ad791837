package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Captures;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Mp4Files;
import io.mend264.streams.fixtures.RtpPackets;
import io.mend264.streams.fixtures.Units;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class UnitSourceTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;

  @TempDir Path folder;

  static Stream<Arguments> unusable() {
    List<byte[]> h265 =
        Stream.of("40010c01ffff", "420101016000", "4401c172b4", "2601af0840")
            .map(unit -> new Blob().hex(unit).bytes())
            .toList();
    List<byte[]> h265Slices = Collections.nCopies(9, new Blob().hex("0201d009").bytes());
    List<byte[]> h265Rtp = RtpPackets.of(VIDEO, 1);
    h265Rtp.replaceAll(packet -> Blob.splice(packet, RtpPackets.HEADER, 2, (byte) 0x62, (byte) 1));
    return Stream.of(
        arguments("empty", new byte[0]),
        arguments("empty but for zero", new byte[70_000]),
        arguments("H.265", FakeVideo.annexB(h265)),
        arguments("H.265", FakeVideo.annexB(h265Slices)),
        arguments("H.265", FakeVideo.withLengths(h265, 4)),
        arguments("H.265", new Mp4Files(VIDEO).codec("hvc1").movieLast()),
        arguments("H.265", new Captures().pcap(h265Rtp)),
        arguments("encrypted", new Mp4Files(VIDEO).codec("encv").movieFirst()),
        arguments("no H.264 in the capture", new Captures().pcap(RtpPackets.audio(50))),
        arguments("MPEG-2", new Blob().hex("000001b3 1400f013 ffffe018 000001b5 148a").bytes()),
        arguments("PNG", new Blob().hex("89504e470d0a1a0a 0000000d").bytes()),
        arguments("MXF", new Blob().hex("060e2b3402050101").fill(40, 1).bytes()),
        arguments("text", new Blob().text("<html>404 Not Found</html>").bytes()),
        arguments("SDP", new Blob().text("v=0\nm=video 5004 RTP/AVP 96\n").bytes()),
        arguments("no H.264", FakeVideo.noise(new Random(1), 100_000)));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("unusable")
  void open_notH264_refusesByName(String name, byte[] file) {
    assertThatThrownBy(() -> Units.ofFile(file))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageContaining(name)
        .hasMessageNotContaining("\n");
  }

  @Test
  void open_refusedStream_closesIt() {
    AtomicBoolean closed = new AtomicBoolean();
    InputStream empty =
        new ByteArrayInputStream(new byte[0]) {
          @Override
          public void close() {
            closed.set(true);
          }
        };

    assertThatThrownBy(() -> UnitSource.open(empty)).isInstanceOf(UnusableStreamException.class);
    assertThat(closed).isTrue();
  }

  @Test
  void open_folder_saysSo() {
    assertThatThrownBy(() -> UnitSource.open(folder)).hasMessageContaining("is a folder");
  }

  @Test
  void frameRate_file_readsAheadWithoutLosingUnits() throws IOException {
    Path file = Files.write(folder.resolve("a"), new Mp4Files(VIDEO).movieLast());
    UnitSource source = UnitSource.open(file.toString());

    assertThat(source.frameRate()).contains(new FrameRate(25, 1));
    assertThat(Units.of(source).bytes()).containsExactlyElementsOf(VIDEO.units());
    assertThat(source.bytesRead()).isEqualTo(source.sizeBytes()).isEqualTo(Files.size(file));
  }

  @Test
  void frameRate_rawStream_isEmpty() throws IOException {
    Path file = Files.write(folder.resolve("a"), FakeVideo.annexB(VIDEO.units()));

    try (UnitSource source = UnitSource.open(file)) {
      assertThat(source.frameRate()).isEmpty();
    }
  }

  @Test
  void withHeadersFrom_containerAsDonor_putsItsSetsFirst() throws IOException {
    Path donor = Files.write(folder.resolve("good"), new Mp4Files(VIDEO).movieLast());
    Path bare = Files.write(folder.resolve("bare"), new Mp4Files(VIDEO).unfinished());

    Units units = Units.of(UnitSource.open(bare).withHeadersFrom(donor));

    assertThat(units.bytes()).containsExactlyElementsOf(VIDEO.units());
  }

  @Test
  void withHeadersFrom_donorWithoutSets_namesTheDonor() throws IOException {
    Path bare = Files.write(folder.resolve("bare.264"), FakeVideo.annexB(VIDEO.slices()));

    assertThatThrownBy(() -> UnitSource.open(bare).withHeadersFrom(bare))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageContainingAll("bare.264", "no SPS");
  }
}
