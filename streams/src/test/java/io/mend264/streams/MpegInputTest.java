package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.NalUnit;
import io.mend264.streams.fixtures.Blob;
import io.mend264.streams.fixtures.FakeVideo;
import io.mend264.streams.fixtures.MpegStreams;
import io.mend264.streams.fixtures.Units;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MpegInputTest {
  private static final FakeVideo VIDEO = FakeVideo.USUAL;
  private static final List<byte[]> UNITS = VIDEO.units();

  /** The index of a packet inside the first slice. */
  private static final int INNER = 1;

  private final List<byte[]> packets = MpegStreams.transportPackets(VIDEO);

  @ParameterizedTest
  @CsvSource({"0,0", "4,0", "0,16"})
  void open_anyPacketSize_givesUnitsAndUnwrappedTimes(int before, int after) {
    packets.replaceAll(packet -> new Blob().fill(before, 9).add(packet).fill(after, 9).bytes());

    Units units = Units.of(Blob.join(packets));

    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
    assertThat(units.timestamps()).isEqualTo(Mp4InputTest.TIMES);
    assertThat(units.afterLoss()).isEmpty();
  }

  @Test
  void open_severalPrograms_takesTheFirstListed() {
    byte[] file = Blob.join(MpegStreams.transportPackets(0x1b, VIDEO, new FakeVideo(2, 1)));

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_noTables_findsTheVideoByItsLooks() {
    packets.removeIf(packet -> MpegStreams.pid(packet) == 0);

    assertThat(Units.of(Blob.join(packets)).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_wrongStreamType_believesTheContent() {
    byte[] file = Blob.join(MpegStreams.transportPackets(0x02, VIDEO));

    assertThat(Units.of(file).bytes()).containsExactlyElementsOf(UNITS);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void open_packetMissingOrFlagged_keepsTheSlicesBeginningAndMarksTheLoss(boolean flagged) {
    if (flagged) {
      packets.get(INNER)[1] |= (byte) 0x80;
    } else {
      packets.remove(INNER);
    }
    int kept = 184 - 14 - FakeVideo.annexB(UNITS.subList(0, 2)).length - 4;

    Units units = Units.of(Blob.join(packets));

    assertThat(units.missing(UNITS)).isEqualTo(1);
    assertThat(units.truncated())
        .extracting(NalUnit::toByteArray)
        .containsExactly(Arrays.copyOf(UNITS.get(2), kept));
    assertThat(units.afterLoss()).extracting(NalUnit::toByteArray).containsExactly(UNITS.get(3));
  }

  @Test
  void open_repeatedPacket_dropsTheRepeat() {
    packets.add(INNER + 1, packets.get(INNER + 1));

    assertThat(Units.of(Blob.join(packets)).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_counterNeverRuns_seesNoLoss() {
    packets.forEach(packet -> packet[3] &= (byte) 0xf0);

    assertThat(Units.of(Blob.join(packets)).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_junkBeforeAndBetweenPackets_losesNothing() {
    packets.add(50, new Blob().fill(77, 0x33).bytes());
    packets.add(0, new Blob().text("recorded by").fill(1000, 0x20).bytes());

    assertThat(Units.of(Blob.join(packets)).bytes()).containsExactlyElementsOf(UNITS);
  }

  @Test
  void open_bytesMissingFromAPacket_regainsSync() {
    byte[] file = Blob.splice(Blob.join(packets), 188 * 100 + 90, 33);

    assertThat(Units.of(file).missing(UNITS)).isEqualTo(1);
  }

  @Test
  void open_programStreamBehindAHeader_givesOnlyVideo() {
    Units units = Units.of(MpegStreams.programStream(VIDEO));

    assertThat(units.format()).isEqualTo("MPEG-PS");
    assertThat(units.bytes()).containsExactlyElementsOf(UNITS);
    assertThat(units.timestamps()).isEqualTo(Mp4InputTest.TIMES);
  }

  @Test
  void open_bytesMissingFromAProgramStream_marksTheLoss() {
    byte[] file = MpegStreams.programStream(VIDEO);
    int at = Blob.indexOf(file, Arrays.copyOf(VIDEO.slices(9).get(0), 20)) + 20;

    Units units = Units.of(Blob.splice(file, at, 100));

    assertThat(units.missing(UNITS)).isBetween(1, 2);
    assertThat(units.truncated()).hasSize(1);
  }
}
