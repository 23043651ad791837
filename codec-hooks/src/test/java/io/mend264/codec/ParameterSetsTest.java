package io.mend264.codec;

import static io.mend264.codec.Decoding.MARKING;
import static io.mend264.codec.Decoding.decode;
import static io.mend264.codec.Decoding.fixture;
import static io.mend264.codec.Decoding.lumas;
import static io.mend264.codec.Decoding.md5;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParameterSetsTest {
  private final TinyStream stream = new TinyStream();

  @Test
  void decode_setsOnlyComeLater_usesThemForEarlierSlices() {
    List<NalUnit> units =
        List.of(
            stream.idr().flat(1),
            stream.predicted(1).skipped(),
            stream.sps(),
            stream.pps(),
            stream.idr().id(1).flat(2));

    assertThat(lumas(decode(units))).containsExactly(1, 1, 2);
  }

  @Test
  void decode_noSetsAtAll_isRefusedByName() {
    assertThatThrownBy(() -> decode(List.of(stream.idr().flat(1))))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageContaining("SPS");
  }

  @Test
  void decode_sizeChange_isFollowed() {
    List<NalUnit> units = stream.with(stream.idr().flat(1));
    stream.rows = 4;
    units.addAll(stream.with(stream.idr().id(1).flat(2, 6), stream.idr().id(1).from(6).flat(2, 6)));

    List<DecodedPicture> pictures = decode(units);

    assertThat(pictures).extracting(picture -> picture.frame().height()).containsExactly(32, 64);
    assertThat(pictures).noneMatch(picture -> picture.damage().isDamaged());
  }

  @ParameterizedTest
  @ValueSource(strings = {"high-cabac", "high-cavlc"})
  void decode_anyBitOfARepeatedSpsFlipped_keepsEveryPicture(String name) {
    List<NalUnit> intact = fixture(name);
    int repeated = intact.size() - 1;
    while (intact.get(repeated).type() != 7) {
      repeated--;
    }
    int exact = 0;
    String expected = md5(intact, MARKING, picture -> {});
    // The bytes that hold everything up to the cropping.
    for (int bit = 8; bit < 64; bit++) {
      byte[] bytes = intact.get(repeated).toByteArray();
      bytes[bit / 8] ^= (byte) (0x80 >> bit % 8);
      List<NalUnit> units = new ArrayList<>(intact);
      units.set(repeated, NalUnit.of(bytes));
      List<DecodedPicture> pictures = new ArrayList<>();

      exact += md5(units, MARKING, pictures::add).equals(expected) ? 1 : 0;

      assertThat(pictures).as("bit %d", bit).hasSize(20);
    }
    // The rest are sets under which the slices are valid too, such as with fewer references.
    assertThat(exact).isGreaterThanOrEqualTo(52);
  }

  @Test
  void decode_outOfScope_isRefusedByName() {
    stream.columns = 60_000;

    assertThatThrownBy(() -> decode(stream.with(stream.idr().flat(1, 3))))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageContaining("960000x32");
  }

  @Test
  void receive_streamTurnsUnsupported_returnsTheEarlierPicturesFirst() {
    List<NalUnit> units = stream.with(stream.idr().flat(1), stream.predicted(1).skipped());
    stream.columns = 60_000;
    units.addAll(stream.with(stream.idr().id(1).flat(2, 20)));

    try (NalDecoder decoder = new NalDecoder(MARKING.withPipelineDepth(4))) {
      units.forEach(decoder::send);
      decoder.flush();

      assertThat(lumas(List.of(decoder.receive(), decoder.receive()))).containsExactly(1, 1);
      assertThatThrownBy(decoder::receive).hasMessageContaining("960000x32");
    }
  }

  /** Three GOPs, each under new ids; the second lacks its SPS, its PPS or both. */
  @ParameterizedTest
  @CsvSource({"0, 1, 0", "1, 2, 0", "0, 2, 0", "0, 1, 4", "1, 2, 4", "0, 2, 4"})
  void decode_setsWithNewIdsLost_usesTheEarlierOnes(int from, int to, int pipelineDepth) {
    List<NalUnit> units = new ArrayList<>();
    for (int gop = 0; gop < 3; gop++) {
      stream.spsId = gop;
      stream.ppsId = gop;
      List<NalUnit> own =
          stream.with(stream.idr().id(gop).flat(gop), stream.predicted(1).skipped());
      own.subList(from, gop == 1 ? to : from).clear();
      units.addAll(own);
    }

    try (NalDecoder decoder = new NalDecoder(MARKING.withPipelineDepth(pipelineDepth))) {
      assertThat(lumas(decodeAll(decoder, units))).containsExactly(0, 0, 1, 1, 2, 2);
      assertThat(decoder.usage().slicesUnderSubstituteSets()).isEqualTo(2);
      assertThat(decoder.usage().showsDamage()).isTrue();
    }
  }

  /**
   * The sizes grow, shrink, or change in height alone, under which the first slice still parses.
   */
  @ParameterizedTest
  @CsvSource({"4, 2", "2, 2", "3, 4", "3, 1"})
  void decode_setsOfASizeChangeLost_usesTheirNextCopy(int columns, int rows) {
    List<NalUnit> units = stream.with(stream.idr().flat(1), stream.predicted(1).flat(2));
    stream.columns = columns;
    stream.rows = rows;
    units.addAll(List.of(stream.idr().id(1).flat(3), stream.predicted(1).flat(4)));
    units.addAll(stream.with(stream.idr().id(2).flat(5)));

    List<DecodedPicture> pictures = decode(units);

    assertThat(lumas(pictures)).containsExactly(1, 2, 3, 4, 5);
    assertThat(pictures.get(2).frame().width()).isEqualTo(16 * columns);
    assertThat(pictures.get(2).frame().height()).isEqualTo(16 * rows);
    assertThat(pictures).noneMatch(picture -> picture.damage().isDamaged());
  }

  @Test
  void decode_setsAndIdrOfASizeChangeLost_decodesTheRestAtTheNewSize() {
    List<NalUnit> units = stream.with(stream.idr().flat(1));
    IntStream.range(1, 6).forEach(n -> units.add(stream.predicted(n).skipped()));
    stream.columns = 5;
    units.addAll(List.of(stream.predicted(1).flat(3), stream.predicted(2).flat(4)));
    units.addAll(stream.with(stream.idr().id(2).flat(5)));

    List<DecodedPicture> pictures = decode(units);

    assertThat(
            pictures.stream()
                .filter(picture -> picture.frame().width() == 80)
                .filter(picture -> picture.type() != PictureType.MISSING)
                .map(picture -> picture.frame().luma().get(79, 31)))
        .containsExactly(3, 4, 5);
  }

  @Test
  void usage_setsOfOtherSettings_saysThatTheyDoNotFit() {
    List<NalUnit> slices = fixture("high-cabac").stream().filter(unit -> unit.type() <= 5).toList();
    List<NalUnit> foreign =
        fixture("high-cavlc").stream().filter(unit -> unit.type() >= 7).limit(2).toList();
    try (NalDecoder wrong = new NalDecoder(MARKING);
        NalDecoder right = new NalDecoder(MARKING)) {
      decodeAll(wrong, Stream.concat(foreign.stream(), slices.stream()).toList());
      decodeAll(right, fixture("high-cabac"));

      assertThat(wrong.usage().parameterSetsMisfit()).isTrue();
      assertThat(right.usage().parameterSetsMisfit()).isFalse();
      assertThat(right.usage().dropReasons()).isEmpty();
    }
  }

  @Test
  void usage_unitsThatAreNotUsed_areCountedByReason() {
    NalUnit second = stream.predicted(1).flat(2);
    byte[] overlong = Arrays.copyOf(stream.predicted(2).flat(3).toByteArray(), 100_000);
    Arrays.fill(overlong, 3000, overlong.length, (byte) 0xff);
    List<NalUnit> units =
        stream.with(
            stream.idr().flat(1),
            second,
            second,
            NalUnit.of(new byte[] {0x67, 1, 2}),
            NalUnit.of(new byte[] {0x63, -1}),
            NalUnit.of(new byte[] {0x61, 0, 0}),
            NalUnit.of(overlong));

    try (NalDecoder decoder = new NalDecoder(MARKING)) {
      assertThat(lumas(decodeAll(decoder, units))).containsExactly(1, 2, 3);

      UnitUsage usage = decoder.usage();
      assertThat(usage.dropReasons())
          .containsExactly(
              DropReason.DAMAGED_HEADER,
              DropReason.DAMAGED_PARAMETER_SET,
              DropReason.ORPHANED_PARTITION,
              DropReason.OVERSIZED,
              DropReason.DUPLICATE);
      assertThat(usage.droppedBytes(DropReason.DUPLICATE)).isEqualTo(second.size());
      assertThat(usage.droppedBytes(DropReason.OVERSIZED))
          .isEqualTo(100_000 - 65_536 - 6 * 384 * 3);
    }
  }

  private static List<DecodedPicture> decodeAll(NalDecoder decoder, List<NalUnit> units) {
    List<DecodedPicture> pictures = new ArrayList<>();
    for (NalUnit unit : units) {
      decoder.send(unit);
      pictures.addAll(Decoding.drain(decoder));
    }
    decoder.flush();
    pictures.addAll(Decoding.drain(decoder));
    return pictures;
  }
}
