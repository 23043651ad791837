package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.AviFiles;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Captures;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.FlvFiles;
import io.mend264.streams.fixtures.MatroskaFiles;
import io.mend264.streams.fixtures.Mp4Files;
import io.mend264.streams.fixtures.MpegStreams;
import io.mend264.streams.fixtures.RtpPackets;
import io.mend264.streams.fixtures.Units;
import io.mend264.streams.internal.raw.AnnexBSplitter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.ByteRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class InputPropertiesTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;

  /** Mutants for each of the property's 500 tries; raise it for a long run. */
  private static final int MUTANTS = Integer.getInteger("mend264.mutants", 2);

  static final List<byte[]> FILES = files();

  private static List<byte[]> files() {
    List<byte[]> packets = RtpPackets.of(VIDEO, 1);
    Blob drone = new Blob();
    Blob recorder = new Blob();
    Blob mirror = new Blob();
    for (int i = 0; i < FakeVideo.PICTURES; i++) {
      drone.text("PaVE").hex("02044000").fill(56, 0).add(FakeVideo.annexB(VIDEO.units(i)));
      byte[] picture = FakeVideo.annexB(VIDEO.units(i));
      mirror.be(8, i * FakeVideo.PICTURE_US).be(4, picture.length).add(picture);
      recorder.text("VNDR").be(4, i).be(4, 300).add(FakeVideo.annexB(VIDEO.units(i)));
    }
    byte[] recorded = MpegStreams.programStream(VIDEO);
    byte[] program = Arrays.copyOfRange(recorded, 40, recorded.length);
    List<byte[]> files =
        new ArrayList<>(
            List.of(
                FakeVideo.annexB(VIDEO.units()),
                FakeVideo.withLengths(VIDEO.units(), 4),
                drone.bytes(),
                recorder.bytes(),
                mirror.bytes(),
                FlvFiles.write(VIDEO, false),
                FlvFiles.write(VIDEO, true),
                new Mp4Files(VIDEO).compact().movieFirst(),
                new Captures()
                    .pcap(pieces(Blob.join(MpegStreams.transportPackets(VIDEO)), 7 * 188, -1)),
                new Captures()
                    .pcap(pieces(Blob.join(MpegStreams.transportPackets(VIDEO)), 7 * 188, 33)),
                new Captures().pcap(pieces(program, 1400, 96)),
                new Captures().pcap(packets.stream().map(InputPropertiesTest::inRed).toList()),
                new Mp4Files(VIDEO).movieFirst(),
                new Mp4Files(VIDEO).wide().movieLast(),
                new Mp4Files(VIDEO).unfinished(),
                new Mp4Files(VIDEO).fragmented(),
                Blob.join(MpegStreams.transportPackets(VIDEO)),
                recorded,
                new Captures().pcap(packets),
                new Captures().link(Captures.Link.VLAN, true).fragmentSize(304).pcapng(packets),
                Captures.rtsp(packets),
                Captures.rtpDump(packets)));
    for (AviFiles.Index index : AviFiles.Index.values()) {
      files.add(AviFiles.write(VIDEO, index));
    }
    for (MatroskaFiles.Style style : MatroskaFiles.Style.values()) {
      files.add(MatroskaFiles.write(VIDEO, style));
    }
    return files;
  }

  /** Cuts a stream into RTP packets of a payload type, or for -1 into bare datagrams. */
  private static List<byte[]> pieces(byte[] stream, int size, int payloadType) {
    List<byte[]> pieces = new ArrayList<>();
    for (int at = 0; at < stream.length; at += size) {
      Blob header =
          payloadType < 0
              ? new Blob()
              : new Blob().hex("80").be(1, payloadType).be(2, pieces.size()).be(4, at).be(4, 7);
      pieces.add(header.add(stream, at, Math.min(at + size, stream.length)).bytes());
    }
    return pieces;
  }

  private static byte[] inRed(byte[] packet) {
    return Blob.splice(packet, RtpPackets.HEADER, 0, (byte) 102);
  }

  @Test
  void open_everyIntactFile_givesEverySlice() {
    for (int kind = 0; kind < FILES.size(); kind++) {
      assertThat(Units.ofFile(FILES.get(kind)).sliceBytes())
          .as("file %d", kind)
          .containsExactlyElementsOf(VIDEO.slices());
    }
  }

  @Property(tries = 500, seed = "264", shrinking = ShrinkingMode.OFF)
  void open_anyMutant_endsWithBoundedOutputOrARefusal(@ForAll long seed) {
    Random random = new Random(seed);
    for (int i = 0; i < MUTANTS; i++) {
      byte[] file = mutate(FILES.get(random.nextInt(FILES.size())), random);
      try {
        Units units = random.nextBoolean() ? Units.ofFile(file) : Units.ofStream(file);
        assertThat(units.all().stream().mapToLong(NalUnit::size).sum())
            .isLessThan(6L * file.length);
      } catch (UnusableStreamException refusal) {
        assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
      }
    }
  }

  @Property(tries = 300, seed = "264", shrinking = ShrinkingMode.OFF)
  void open_oneLocalFault_losesOnlyTheSlicesNearIt(@ForAll long seed) {
    Random random = new Random(seed);
    int kind = random.nextInt(FILES.size());
    byte[] file = FILES.get(kind);
    int at = file.length / 5 + random.nextInt(file.length * 3 / 5);
    byte[] noise = FakeVideo.noise(random, random.nextInt(200));

    Units units = Units.ofFile(Blob.splice(file, at, random.nextInt(200), noise));

    // A laced block holds eight slices, and a fault can touch two blocks.
    boolean laced = kind >= FILES.size() - 3;
    assertThat(units.missing(VIDEO.slices()))
        .as("file %d", kind)
        .isLessThanOrEqualTo(laced ? 16 : 4);
  }

  @Property(tries = 300, seed = "264")
  void push_anyChunkSize_splitsAsAPlainScanDoes(
      @ForAll List<@ByteRange(min = 0, max = 2) Byte> values,
      @ForAll @IntRange(min = 1, max = 9) int chunk) {
    byte[] bytes = new byte[values.size()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = values.get(i);
    }
    List<byte[]> units = new ArrayList<>();
    AnnexBSplitter splitter = new AnnexBSplitter(unit -> units.add(unit.toByteArray()));

    for (int at = 0; at < bytes.length; at += chunk) {
      splitter.push(bytes, at, Math.min(at + chunk, bytes.length));
    }
    splitter.flush();

    assertThat(units).containsExactlyElementsOf(plainSplit(bytes));
  }

  private static List<byte[]> plainSplit(byte[] bytes) {
    byte[] padded = Arrays.copyOf(bytes, bytes.length + 3);
    List<byte[]> units = new ArrayList<>();
    for (int start = 3; start < bytes.length; start++) {
      if (bytes[start - 3] == 0 && bytes[start - 2] == 0 && bytes[start - 1] == 1) {
        int end = start;
        while (padded[end] != 0 || padded[end + 1] != 0 || padded[end + 2] > 1) {
          end++;
        }
        if (end > start) {
          units.add(Arrays.copyOfRange(bytes, start, end));
        }
      }
    }
    return units;
  }

  /** Most faults go near either end, where the structure is. */
  static byte[] mutate(byte[] original, Random random) {
    byte[] file = original.clone();
    for (int faults = 1 + random.nextInt(12); faults > 0 && file.length > 1; faults--) {
      int near = random.nextInt(Math.min(file.length, 1 << (4 + random.nextInt(8))));
      int at =
          switch (random.nextInt(4)) {
            case 0 -> random.nextInt(file.length);
            case 1 -> file.length - 1 - near;
            default -> near;
          };
      int size = 1 + random.nextInt(1 << random.nextInt(10));
      int from = random.nextInt(file.length);
      file =
          switch (random.nextInt(16)) {
            case 0 -> Arrays.copyOf(file, at + 1);
            case 1 -> Blob.splice(file, at, size);
            case 2 -> Blob.splice(file, at, size, new byte[size]);
            case 3 -> Blob.splice(file, at, size, FakeVideo.noise(random, size));
            case 4 -> Blob.splice(file, at, 0, Arrays.copyOfRange(file, from, from + size));
            case 5, 6 ->
                Blob.splice(file, at, 4, new Blob().be(4, -1L >>> (32 + size % 2)).bytes());
            case 7, 8 -> Blob.splice(file, at, 4, new Blob().be(4, size % 17).bytes());
            default -> Blob.splice(file, at, 1, (byte) (file[at] ^ (1 << random.nextInt(8))));
          };
    }
    return file;
  }
}
