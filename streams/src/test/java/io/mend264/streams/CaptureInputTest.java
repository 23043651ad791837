package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.Captures;
import io.mend264.streams.fixtures.Captures.Link;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.RtpPackets;
import io.mend264.streams.fixtures.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureInputTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final List<byte[]> UNITS = VIDEO.units();

  private final List<byte[]> packets = RtpPackets.of(VIDEO, 1);

  private Units read() {
    return Units.of(new Captures().pcap(packets));
  }

  private static void assertWhole(Units units) {
    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
    assertThat(units.timestamps()).isEqualTo(Mp4InputTest.TIMES);
    assertThat(units.afterLoss()).isEmpty();
    assertThat(units.all()).filteredOn(NalUnit::endsPicture).hasSize(FakeVideo.PICTURES);
  }

  @ParameterizedTest
  @EnumSource
  void open_anyLinkVersionAndByteOrder_givesTheStream(Link link) {
    for (int variant = 0; variant < 4; variant++) {
      Captures captures = new Captures().link(link, variant < 2).littleEndian(variant % 2 == 0);
      assertWhole(Units.of(captures.pcap(packets, variant % 3 == 0)));
      assertWhole(Units.of(captures.pcapng(packets)));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void open_ipFragments_reassemblesThem(boolean ipv6) {
    assertWhole(Units.of(new Captures().link(Link.ETHERNET, ipv6).fragmentSize(200).pcap(packets)));
  }

  @Test
  void open_rtpDump_givesTheStream() {
    assertWhole(Units.of(Captures.rtpDump(packets)));
  }

  @Test
  void open_rtpInsideRtsp_givesTheStream() {
    assertWhole(Units.of(Captures.rtsp(packets)));
  }

  @Test
  void open_audioWithTheSameSourceAndNumbersOnAnotherPort_isIgnored() {
    List<byte[]> audio = RtpPackets.audio(packets.size());
    for (int i = 0; i < audio.size(); i++) {
      System.arraycopy(packets.get(i), 2, audio.get(i), 2, 2);
      System.arraycopy(packets.get(i), 8, audio.get(i), 8, 4);
    }
    byte[] moreRecords = Blob.splice(new Captures().port(5006).pcap(audio), 0, 24);

    assertWhole(Units.of(Blob.join(new Captures().pcap(packets), moreRecords)));
  }

  @Test
  void open_shuffledAndRepeatedPackets_restoresTheOrder() {
    packets.addAll(List.copyOf(packets.subList(20, 90)));
    Collections.shuffle(packets, new Random(1));

    assertWhole(read());
  }

  @Test
  void open_paddingExtensionsAndRelayHeaders_stripsThem() {
    packets.replaceAll(RtpPackets::decorated);
    packets.replaceAll(packet -> new Blob().hex("4001").be(2, packet.length).add(packet).bytes());

    assertWhole(read());
  }

  @Test
  void open_audioControlAndASmallerVideo_takesTheMainVideo() {
    List<byte[]> others = new ArrayList<>(RtpPackets.audio(200));
    others.addAll(RtpPackets.of(new FakeVideo(3, 1), 2));
    others.add(new Blob().hex("80c80006 00000001").fill(20, 0x41).bytes());
    others.add(new Blob().hex("00010000 2112a442").fill(12, 7).bytes());
    Random random = new Random(2);
    others.forEach(other -> packets.add(random.nextInt(packets.size()), other));

    assertWhole(read());
  }

  @Test
  void open_retransmissions_fillTheGaps() {
    for (int at = 100; at > 0; at -= 25) {
      packets.add(at + 10, RtpPackets.retransmission(packets.remove(at), at));
    }

    assertWhole(read());
  }

  @Test
  void open_senderRestartsWithANewSource_followsIt() {
    FakeVideo second = new FakeVideo(3, 3);
    packets.addAll(RtpPackets.of(second, 5000));

    Units units = read();

    assertThat(units.missing(UNITS) + units.missing(second.units())).isZero();
    assertThat(units.timestamps()).hasSize(80).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void open_middleFragmentMissing_keepsTheBeginning() {
    int start = RtpPackets.findFragment(packets, 0, 0x80);
    packets.remove(start + 1);

    Units units = read();

    assertThat(units.truncated())
        .extracting(NalUnit::toByteArray)
        .containsExactly(Arrays.copyOf(UNITS.get(2), 1 + RtpPackets.MAX_PAYLOAD));
    assertThat(units.afterLoss()).extracting(NalUnit::toByteArray).containsExactly(UNITS.get(3));
  }

  @Test
  void open_firstFragmentMissing_dropsTheUnit() {
    packets.remove(RtpPackets.findFragment(packets, 30, 0x80));

    Units units = read();

    assertThat(units.all()).hasSize(UNITS.size() - 1);
    assertThat(units.missing(UNITS)).isEqualTo(1);
    assertThat(units.afterLoss()).hasSize(1);
  }

  @Test
  void open_markerOnEveryPacket_endsNoPictureEarly() {
    packets.forEach(packet -> packet[1] |= (byte) 0x80);

    assertThat(read().all()).noneMatch(NalUnit::endsPicture);
  }

  @Test
  void open_absurdSequenceNumber_losesOnlyThatPacket() {
    packets.get(50)[2] ^= 0x40;

    Units units = read();

    assertThat(units.missing(UNITS)).isEqualTo(1);
  }

  @Test
  void open_snapLengthCutsPackets_marksUnitsTruncated() {
    Units units = Units.of(new Captures().snapLength(14 + 20 + 8 + 12 + 100).pcap(packets));

    assertThat(units.slices()).hasSize(80).allMatch(NalUnit::isTruncated);
  }

  @Test
  void open_parameterSetsOnlyInTheSignalling_usesThose() {
    Base64.Encoder base64 = Base64.getEncoder();
    String sets = base64.encodeToString(FakeVideo.SPS) + "," + base64.encodeToString(FakeVideo.PPS);
    packets.set(
        0, new Blob().text("SIP/2.0 200 OK\r\na=fmtp:96 sprop-parameter-sets=" + sets).bytes());

    assertWhole(read());
  }

  @ParameterizedTest
  @ValueSource(strings = {"pcap", "pcapng", "dump"})
  void open_bytesMissingFromTheFile_goesOnAtTheNextRecord(String format) {
    byte[] file =
        switch (format) {
          case "pcap" -> new Captures().pcap(packets);
          case "pcapng" -> new Captures().pcapng(packets);
          default -> Captures.rtpDump(packets);
        };

    assertThat(Units.of(Blob.splice(file, 20_000, 333)).missing(UNITS)).isBetween(1, 2);
  }
}
