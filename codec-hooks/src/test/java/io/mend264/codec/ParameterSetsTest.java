package io.mend264.codec;

import static io.mend264.codec.Decoding.MARKING;
import static io.mend264.codec.Decoding.decode;
import static io.mend264.codec.Decoding.fixture;
import static io.mend264.codec.Decoding.lumas;
import static io.mend264.codec.Decoding.md5;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
    List<NalUnit> sound = fixture(name);
    int repeated = sound.size() - 1;
    while (sound.get(repeated).type() != 7) {
      repeated--;
    }
    int exact = 0;
    String expected = md5(sound, MARKING, picture -> {});
    // The bytes that hold everything up to the cropping.
    for (int bit = 8; bit < 64; bit++) {
      byte[] bytes = sound.get(repeated).toByteArray();
      bytes[bit / 8] ^= (byte) (0x80 >> bit % 8);
      List<NalUnit> units = new ArrayList<>(sound);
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
    assertRefused(tiny -> tiny.fields = true, "interlace");
    assertRefused(tiny -> tiny.bitDepth = 10, "10-bit");
    assertRefused(tiny -> tiny.chromaFormat = 2, "4:2:2");
    assertRefused(tiny -> tiny.columns = 60_000, "960000x32");
  }

  private static void assertRefused(Consumer<TinyStream> change, String name) {
    TinyStream tiny = new TinyStream();
    tiny.profile = 122;
    change.accept(tiny);

    assertThatThrownBy(() -> decode(tiny.with(tiny.idr().flat(1, 3))))
        .isInstanceOf(UnusableStreamException.class)
        .hasMessageContaining(name);
  }

  @Test
  void receive_streamTurnsUnsupported_returnsTheEarlierPicturesFirst() {
    List<NalUnit> units = stream.with(stream.idr().flat(1), stream.predicted(1).skipped());
    stream.profile = 110;
    stream.bitDepth = 10;
    units.addAll(stream.with(stream.idr().id(1).flat(2)));

    try (NalDecoder decoder = new NalDecoder(MARKING.withPipelineDepth(4))) {
      units.forEach(decoder::send);
      decoder.flush();

      assertThat(lumas(List.of(decoder.receive(), decoder.receive()))).containsExactly(1, 1);
      assertThatThrownBy(decoder::receive).hasMessageContaining("10-bit");
    }
  }
}
