package io.mend264.streams.internal.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Captures;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Damages datagrams and segments inside captures that are themselves whole. */
class DatagramPropertiesTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final String DESCRIPTION =
      """
      v=0
      c=IN IP4 127.0.0.1
      m=video 5004 RTP/AVP 96
      a=rtpmap:96 H264/90000
      a=fmtp:96 packetization-mode=1;sprop-parameter-sets=Z0LADdkBQfsBEA==,aMuDyyA=
      m=audio 5006 RTP/AVP 100 101 102 103 104 105 0 14
      a=rtpmap:100 MPEG4-GENERIC/16000/1
      a=fmtp:100 sizelength=13;indexlength=3;indexdeltalength=3;config=1408
      a=rtpmap:101 MP4A-LATM/16000/1
      a=fmtp:101 cpresent=0;config=400028103fc0
      a=rtpmap:102 MP4A-LATM/16000
      a=rtpmap:103 OPUS/48000/2
      a=rtpmap:104 AC3/48000/2
      a=rtpmap:105 L24/48000/2
      """;
  private static final int[] AUDIO_TYPES = {100, 101, 102, 103, 104, 105, 0, 14};

  @Property(tries = 600, seed = "264", shrinking = ShrinkingMode.OFF)
  void open_anyDamageToDatagrams_endsWithBoundedOutputOrARefusal(
      @ForAll Carriage carriage, @ForAll long seed) {
    Random random = new Random(seed);
    List<byte[]> datagrams = carriage.datagrams();
    int type = AUDIO_TYPES[random.nextInt(AUDIO_TYPES.length)];
    for (int i = 0; i < 20; i++) {
      Blob audio = new Blob().hex("80").be(1, type | 0x80).be(2, i).be(4, 1024L * i).be(4, 9);
      audio.be(2, 16L * random.nextInt(4)).add(FakeVideo.noise(random, random.nextInt(300)));
      datagrams.add(2 * i + 2, audio.bytes());
    }
    datagrams.add(9, new Blob().hex("80c80006 00000009").add(FakeVideo.noise(random, 20)).bytes());
    datagrams.add(19, new Blob().hex("80c80006 00000001").add(FakeVideo.noise(random, 20)).bytes());
    for (int faults = 1 + random.nextInt(30); faults > 0; faults--) {
      int at = random.nextInt(datagrams.size());
      switch (random.nextInt(6)) {
        case 0 -> datagrams.remove(at);
        case 1 -> datagrams.add(random.nextInt(datagrams.size()), datagrams.get(at));
        default -> datagrams.set(at, damage(datagrams.get(at), random));
      }
    }
    datagrams.add(0, new Blob().text(mutate(DESCRIPTION, random)).bytes());
    byte[] file = new Captures().pcap(datagrams);
    try {
      assertThat(Units.ofStream(file).all().stream().mapToLong(NalUnit::size).sum())
          .isLessThan(file.length);
    } catch (UnusableStreamException refusal) {
      assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
    }
  }

  @Property(tries = 100, seed = "264", shrinking = ShrinkingMode.OFF)
  void open_rtpRepeatedAndOutOfOrder_losesNothing(@ForAll Carriage carriage, @ForAll long seed) {
    Random random = new Random(seed);
    List<byte[]> datagrams = carriage.datagrams();
    boolean numbered = !carriage.name().contains("UDP");
    for (int faults = 0; faults < 20; faults++) {
      int at = random.nextInt(datagrams.size() - 8);
      datagrams.add(at, datagrams.get(at));
      Collections.swap(datagrams, at, numbered ? at + random.nextInt(8) : at);
    }

    assertThat(Units.ofStream(new Captures().pcap(datagrams)).sliceBytes())
        .containsExactlyElementsOf(VIDEO.slices());
  }

  @Property(tries = 200, seed = "264", shrinking = ShrinkingMode.OFF)
  void open_tcpSegmentsThatOverlapInAnyOrder_loseOnlyWhatIsMissing(
      @ForAll boolean oneMissing, @ForAll long seed) {
    Random random = new Random(seed);
    Blob connection = new Blob().text("RTSP/1.0 200 OK\r\nCSeq: 4\r\n\r\n");
    for (byte[] packet : Carriage.RTP.datagrams()) {
      connection.text(random.nextInt(40) == 0 ? "RTSP/1.0 200 OK\r\n\r\n$" : "$");
      connection.be(1, 0).be(2, packet.length).add(packet);
    }
    byte[] stream = connection.bytes();
    List<byte[]> records = new ArrayList<>();
    for (int at = 0, end; at < stream.length; at = end) {
      end = Math.min(stream.length, at + 1 + random.nextInt(600));
      if (!(oneMissing && at <= 30_000 && 30_000 < end)) {
        records.add(segment(stream, Math.max(0, at - 50 * random.nextInt(2)), end));
      }
    }
    for (int faults = 0; faults < 20; faults++) {
      int at = random.nextInt(records.size() - 8);
      records.add(at, records.get(at));
      Collections.swap(records, at, at + random.nextInt(8));
    }
    records.add(0, new Blob().hex("a1b2c3d4 00020004").be(8, 0).hex("00010000 00000065").bytes());

    assertThat(Units.ofStream(Blob.join(records)).missing(VIDEO.slices()))
        .isLessThanOrEqualTo(oneMissing ? 4 : 0);
  }

  @Property(tries = 1000, seed = "264", shrinking = ShrinkingMode.OFF)
  void parse_anyMutantOfADescription_givesAPortOrARefusal(@ForAll long seed) {
    byte[] file = new Blob().text(mutate(DESCRIPTION, new Random(seed))).bytes();
    try {
      assertThat(SessionDescription.parse(file).port()).isBetween(1, 65_535);
    } catch (UnusableStreamException refusal) {
      assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
    }
  }

  /** Returns a capture's record of raw IP, with sequence numbers that wrap. */
  private static byte[] segment(byte[] stream, int from, int to) {
    int size = 40 + to - from;
    Blob out = new Blob().be(8, 0).be(4, size).be(4, size).hex("4500").be(2, size);
    out.hex("00000000 4006 0000 7f000001 7f000001 022a c000").be(4, from - 9000);
    return out.hex("00000000 5018 ffff 00000000").add(stream, from, to).bytes();
  }

  /** Most faults go into the headers. */
  private static byte[] damage(byte[] datagram, Random random) {
    int at = random.nextInt(Math.min(datagram.length, 4 << random.nextInt(8)));
    return random.nextInt(4) == 0
        ? Arrays.copyOf(datagram, at + 1)
        : Blob.splice(datagram, at, 1, (byte) (datagram[at] ^ (1 << random.nextInt(8))));
  }

  private static String mutate(String text, Random random) {
    String[] pieces = {"", "0", "1", "99999999999", "/", "=", ";", ",", " ", "\n", "ff"};
    StringBuilder mutant = new StringBuilder(text);
    for (int faults = random.nextInt(8); faults > 0; faults--) {
      int at = random.nextInt(mutant.length());
      mutant.replace(at, at + random.nextInt(6), pieces[random.nextInt(pieces.length)]);
    }
    return mutant.toString();
  }
}
