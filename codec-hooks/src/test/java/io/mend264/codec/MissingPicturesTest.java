package io.mend264.codec;

import static io.mend264.codec.Decoding.decode;
import static io.mend264.codec.Decoding.lumas;
import static io.mend264.codec.Decoding.types;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MissingPicturesTest {
  private final TinyStream stream = new TinyStream();

  /** Returns an IDR picture and P pictures with the given numbers. */
  private List<NalUnit> numbered(int... frameNums) {
    List<NalUnit> units = stream.with(stream.idr().flat(0));
    for (int frameNum : frameNums) {
      units.add(stream.predicted(frameNum).flat(units.size()));
    }
    return units;
  }

  @Test
  void decode_gapInFrameNum_makesUpThePictures() {
    List<DecodedPicture> pictures = decode(numbered(1, 4, 5));

    assertThat(types(pictures)).isEqualTo("IP--PP");
    assertThat(pictures).extracting(DecodedPicture::frameNum).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(pictures.get(2).damage().causes()).containsOnlyKeys(LossCause.MISSING_PICTURE);
  }

  @Test
  void decode_numberingRestartsEarly_isALostIdr() {
    List<DecodedPicture> pictures = decode(numbered(1, 2, 3, 4, 1, 2));

    assertThat(types(pictures)).isEqualTo("IPPPP-PP");
    assertThat(pictures.get(5).isIdr()).isTrue();
  }

  @Test
  void decode_gapAcrossTheWrap_isNoLostIdr() {
    List<DecodedPicture> pictures =
        decode(numbered(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 17, 18));

    assertThat(types(pictures)).isEqualTo("I" + "P".repeat(14) + "--PP");
  }

  @Test
  void decode_absurdGap_makesUpOnePicture() {
    stream.log2MaxFrameNum = 16;

    assertThat(types(decode(numbered(1, 30_000, 30_001)))).isEqualTo("IP-PP");
  }

  @Test
  void decode_longGapAtEveryPicture_staysProportionalToTheInput() {
    stream.log2MaxFrameNum = 16;
    int[] frameNums = new int[100];
    Arrays.setAll(frameNums, n -> 140 * (n / 2 + 1) + n % 2);

    assertThat(decode(numbered(frameNums))).hasSizeBetween(101, 101 + 150 + 4 * 100);
  }

  @Test
  void decode_damagedFrameNum_keepsThePictureAndInventsNone() {
    List<DecodedPicture> pictures = decode(numbered(1, 10, 3, 4));

    assertThat(types(pictures)).isEqualTo("IPPPP");
    assertThat(pictures).noneMatch(picture -> picture.damage().isDamaged());
  }

  @Test
  void decode_permittedGapBeforeAnIntraPicture_isNoLoss() {
    stream.gapsAllowed = true;

    List<DecodedPicture> pictures =
        decode(
            stream.with(
                stream.idr().flat(1),
                stream.intra(5).flat(2),
                stream.intra(0).flat(3),
                stream.predicted(1).skipped()));

    assertThat(lumas(pictures)).containsExactly(1, 2, 3, 3);
    assertThat(pictures).noneMatch(picture -> picture.damage().inheritsDamage());
  }

  @Test
  void decode_permittedGapThatAPictureLeansOn_isALoss() {
    stream.gapsAllowed = true;

    assertThat(types(decode(numbered(1, 3, 4)))).isEqualTo("IP-PP");
  }

  @Test
  void decode_joinedWithoutAnIntraPicture_saysSoAndFillsNoLongGap() {
    List<DecodedPicture> pictures =
        decode(
            stream.with(
                stream.predicted(2).skipped(),
                stream.predicted(13).skipped(),
                stream.predicted(14).skipped()));

    assertThat(types(pictures)).isEqualTo("P-PP");
    assertThat(pictures.get(0).damage().causes()).containsOnlyKeys(LossCause.MISSING_REFERENCE);
    assertThat(pictures.get(3).damage().inheritsDamage()).isTrue();
  }

  /** Decoding order is I0 P6 B2 B4 P12 B8 B10 P18 B14 B16; one of them is left out. */
  @ParameterizedTest
  @CsvSource({"2, I-BPBBPBBP", "5, IBBP-BPBBP", "4, IBBPBB-BBP", "1, IBB-BBPBBP"})
  void decode_pictureLostUnderReordering_isMadeUpInItsPlace(int lost, String expected) {
    stream.pocType = 0;
    List<NalUnit> units = stream.with(stream.idr().flat(0));
    for (int group = 1; group <= 3; group++) {
      units.add(stream.predicted(group).poc(6 * group).flat(group));
      units.add(stream.bipredicted(group + 1).poc(6 * group - 4).flat(9));
      units.add(stream.bipredicted(group + 1).poc(6 * group - 2).flat(9));
    }
    units.remove(2 + lost);

    List<DecodedPicture> pictures = decode(units);

    assertThat(types(pictures)).isEqualTo(expected);
    assertThat(pictures)
        .extracting(DecodedPicture::pictureOrderCount)
        .containsExactly(0, 2, 4, 6, 8, 10, 12, 14, 16, 18);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void decode_firstDisposablePicturesLost_areMadeUp(boolean timed) {
    // Decoding order is I0 P8 B4 b2 b6; both of the last two are left out.
    List<NalUnit> units = Decoding.fixture("high-cabac");
    units.subList(5, 7).clear();
    for (int n = 0; timed && n < 3; n++) {
      units.set(2 + n, units.get(2 + n).withTimestampUs(40_000L * (n == 1 ? 4 : n)));
    }

    assertThat(types(decode(units))).hasSize(20).startsWith("I-B-PB");
  }

  @ParameterizedTest
  @CsvSource({"true, IPPPP--P", "false, IPPPPP"})
  void decode_timestampsJump_isALossOnlyIfTheTransportSawOne(boolean loss, String expected) {
    List<NalUnit> units = numbered(1, 2, 3, 4, 5);
    for (int n = 0; n < 6; n++) {
      NalUnit timed = units.get(2 + n).withTimestampUs(40_000L * (n < 5 ? n : 7));
      units.set(2 + n, n == 5 && loss ? timed.markAfterLoss() : timed);
    }

    List<DecodedPicture> pictures = decode(units);

    assertThat(types(pictures)).isEqualTo(expected);
    assertThat(pictures.get(5).timestampUs()).isEqualTo(loss ? 200_000 : 280_000);
  }

  private static List<DecodedPicture> decodeScript(String options, String words) {
    return decode(new StreamScript(options).units("SETS " + words));
  }

  @Test
  void decode_outageLongerThanATurnOfTheCounter_keepsItsLengthAndTimes() {
    List<DecodedPicture> pictures = decodeScript("", "D0@ P1-9@ P310@! P311@");

    assertThat(types(pictures)).isEqualTo("I" + "P".repeat(9) + "-".repeat(300) + "PP");
    assertThat(pictures).extracting(DecodedPicture::timestampUs).isEqualTo(frameTimes(312));
    assertThat(pictures.get(10).damage().reason())
        .isEqualTo("frame_num and the timestamps skip it");
  }

  @Test
  void decode_outageOverAnIdrPictureUnderReordering_keepsItsLengthAndTimes() {
    List<DecodedPicture> pictures =
        decodeScript(
            "poc0",
            "D0@ P1/6@ b2/2@ b2/4@ P2/12@ b3/8@ b3/10@ P3/18@ b4/14@ b3/10@35! P3/18@39 b4/14@37 b4/16@38");

    assertThat(types(pictures)).isEqualTo("IBBPBBPB-P" + "-".repeat(25) + "B-BBP");
    assertThat(pictures).extracting(DecodedPicture::timestampUs).isEqualTo(frameTimes(40));
    assertThat(pictures.get(30).isIdr()).isTrue();
  }

  private static List<Long> frameTimes(int count) {
    return IntStream.range(0, count).mapToObj(n -> n * StreamScript.FRAME_US).toList();
  }

  @Test
  void decode_oneLossJustBeforeAPause_makesUpOnePicture() {
    assertThat(types(decodeScript("", "D0@ P1-9@ P11@60!1 P12@61")))
        .isEqualTo("I" + "P".repeat(9) + "-PP");
  }

  @Test
  void decode_estimatedTimestampsJumpAtALoss_inventsNoPicture() {
    List<NalUnit> units = new StreamScript("").units("SETS D0@ P1-9@ D0@20!");

    assertThat(decode(units.stream().map(NalUnit::markTimestampEstimated).toList())).hasSize(11);
  }

  @Test
  void decode_frameNumWrapsEarly_losesAndInventsNothing() {
    List<DecodedPicture> pictures = decodeScript("wide", "D0 P1-15 P0-15 P0-3");

    assertThat(types(pictures)).isEqualTo("I" + "P".repeat(35));
    assertThat(pictures).extracting(DecodedPicture::pictureOrderCount).isSorted();
    assertThat(pictures).noneMatch(picture -> picture.damage().inheritsDamage());
  }

  @Test
  void decode_falseEndOfSequence_keepsTheReferences() {
    List<NalUnit> units =
        stream.with(
            stream.idr().flat(9), NalUnit.of(new byte[] {10}), stream.predicted(1).skipped());

    List<DecodedPicture> pictures = decode(units);

    assertThat(lumas(pictures)).containsExactly(9, 9);
    assertThat(pictures).noneMatch(picture -> picture.damage().isDamaged());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4})
  void decode_understatedReordering_keepsDisplayOrder(int pipelineDepth) {
    List<NalUnit> units =
        new StreamScript("poc0 unordered").units("SETS D0 P1/8 B2/4 b3/2 b3/6 P3/14 b4/10 b4/12");
    List<DecodedPicture> pictures = new ArrayList<>();

    Decoding.run(units, Decoding.MARKING.withPipelineDepth(pipelineDepth), pictures::add);

    assertThat(lumas(pictures)).containsExactly(0, 2, 4, 6, 8, 10, 12, 14);
  }

  @Test
  void decode_startAtAnOpenGop_leavesOutTheLeadingPictures() {
    List<NalUnit> units =
        new StreamScript("poc0").units("SETS I5/20 b6/16 b6/18 P6/26 b7/22 b7/24");
    try (NalDecoder decoder = new NalDecoder(Decoding.MARKING)) {
      units.forEach(decoder::send);
      decoder.flush();

      assertThat(lumas(Decoding.drain(decoder))).containsExactly(20, 22, 24, 26);
      assertThat(decoder.usage().droppedUnits(DropReason.LEADING_PICTURE)).isEqualTo(2);
      assertThat(decoder.usage().showsDamage()).isFalse();
    }
  }
}
