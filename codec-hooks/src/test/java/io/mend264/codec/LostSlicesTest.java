package io.mend264.codec;

import static io.mend264.codec.Decoding.MARK;
import static io.mend264.codec.Decoding.MARKING;
import static io.mend264.codec.Decoding.addresses;
import static io.mend264.codec.Decoding.decode;
import static io.mend264.codec.Decoding.lumas;
import static io.mend264.codec.Decoding.macroblockLumas;
import static io.mend264.codec.Decoding.types;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.LossMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class LostSlicesTest {
  private final TinyStream stream = new TinyStream();

  @Test
  void decode_laterPicturePredictsFromLoss_seesTheConcealedSamples() {
    List<DecodedPicture> pictures =
        decode(stream.with(stream.idr().flat(200, 4), stream.predicted(1).skipped()));

    DecodedPicture predicted = pictures.get(1);
    assertThat(macroblockLumas(predicted)).containsExactly(200, 200, 200, 200, MARK, MARK);
    assertThat(predicted.frame().cb().get(23, 15)).isEqualTo(MARK);
    assertThat(predicted.frame().cr().get(0, 0)).isEqualTo(100);
    assertThat(predicted.damage().isDamaged()).isFalse();
    assertThat(predicted.damage().inheritsDamage()).isTrue();
    assertThat(pictures.get(0).damage().method()).isEqualTo("marker");
    assertThat(pictures.get(0).damage().inheritsDamage()).isFalse();
  }

  @Test
  void inheritsDamage_afterIntraRefresh_ends() {
    List<DecodedPicture> pictures =
        decode(
            stream.with(
                stream.idr().flat(200, 4),
                stream.predicted(1).skipped(),
                stream.predicted(2).flat(90),
                stream.predicted(3).skipped()));

    assertThat(pictures)
        .extracting(picture -> picture.damage().inheritsDamage())
        .containsExactly(false, true, false, false);
  }

  @Test
  void decode_firstSliceMissing_stillStartsANewPicture() {
    List<DecodedPicture> pictures =
        decode(stream.with(stream.idr().flat(10, 3), stream.intra(1).from(3).flat(20, 3)));

    assertThat(addresses(pictures.get(0).damage().lossMap())).containsExactly(3, 4, 5);
    assertThat(addresses(pictures.get(1).damage().lossMap())).containsExactly(0, 1, 2);
    assertThat(pictures.get(1).damage().causes()).containsOnlyKeys(LossCause.MISSING_SLICE);
  }

  @Test
  void decode_slicesOutOfOrder_makeOneSoundPicture() {
    List<DecodedPicture> pictures =
        decode(stream.with(stream.idr().from(4).flat(20, 2), stream.idr().flat(10, 4)));

    assertThat(pictures).hasSize(1);
    assertThat(macroblockLumas(pictures.get(0))).containsExactly(10, 10, 10, 10, 20, 20);
  }

  @Test
  void lossMap_sliceGroupLost_followsTheGroupMap() {
    stream.profile = 66;
    stream.dispersedGroups = 2;

    DecodedPicture picture = decode(stream.with(stream.idr().from(1).flat(50, 3))).get(0);

    assertThat(addresses(picture.damage().lossMap())).containsExactly(0, 2, 4);
    assertThat(picture.slices().get(0).sliceGroup()).isEqualTo(1);
  }

  @Test
  void decode_sliceCutShort_keepsWhatCameBefore() {
    byte[] whole = stream.idr().flat(60).toByteArray();
    NalUnit cut = NalUnit.of(whole, 0, 4 * 386 + 100).markTruncated();

    DecodedPicture picture = decode(stream.with(cut)).get(0);

    assertThat(macroblockLumas(picture)).containsExactly(60, 60, 60, 60, MARK, MARK);
    assertThat(picture.damage().causes()).containsOnlyKeys(LossCause.TRUNCATED_SLICE);
  }

  @Test
  void decode_recorderDataAfterTheLastSlice_isNoDamage() {
    byte[] slice = stream.idr().flat(60).toByteArray();
    byte[] longer = Arrays.copyOf(slice, slice.length + 40);
    Arrays.fill(longer, slice.length, longer.length, (byte) 'V');

    assertThat(decode(stream.with(NalUnit.of(longer))).get(0).damage().isDamaged()).isFalse();
  }

  @Test
  void decode_simulatedLoss_isConcealedBeforeTheStore() {
    DecoderOptions options =
        MARKING.withSimulatedLoss(
            (index, type, columns, rows) -> LossMap.of(columns, rows, at -> index == 0 && at == 1));
    List<DecodedPicture> pictures = new ArrayList<>();

    Decoding.run(
        stream.with(stream.idr().flat(9), stream.predicted(1).skipped()), options, pictures::add);

    assertThat(pictures.get(0).damage().causes()).containsOnlyKeys(LossCause.SIMULATED);
    assertThat(macroblockLumas(pictures.get(1))).containsExactly(9, MARK, 9, 9, 9, 9);
  }

  @Test
  void decode_copiesArrivingLate_areDropped() {
    NalUnit idr = stream.idr().flat(1);
    NalUnit first = stream.intra(1).flat(2);

    List<DecodedPicture> pictures =
        decode(stream.with(idr, idr, first, idr, stream.intra(2).flat(3), first));

    assertThat(lumas(pictures)).containsExactly(1, 2, 3);
  }

  @Test
  void decode_stillSceneThatRepeatsItsBytes_keepsEveryPicture() {
    List<NalUnit> units = stream.with();
    for (int n = 0; n < 6; n++) {
      units.add(stream.idr().id(n % 2).flat(5));
    }
    for (int n = 1; n <= 40; n++) {
      units.add(stream.predicted(n).skipped());
    }

    assertThat(types(decode(units))).isEqualTo("I".repeat(6) + "P".repeat(40));
  }

  @Test
  void decode_strayHeaderInsideAPicture_inventsNoPicture() {
    List<DecodedPicture> pictures =
        decode(
            stream.with(
                stream.idr().flat(1),
                stream.intra(1).flat(2, 2),
                stream.intra(9).from(2).flat(2, 2),
                stream.intra(1).from(4).flat(2, 2),
                stream.intra(2).flat(3)));

    assertThat(lumas(pictures)).containsExactly(1, 2, 3);
    assertThat(addresses(pictures.get(1).damage().lossMap())).containsExactly(2, 3);
  }
}
