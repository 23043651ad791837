package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import io.mend264.core.LossMap;
import io.mend264.core.Quality;
import io.mend264.core.TemporalMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fixtures are a pan over drawn shapes at 176x144 that jerks in pictures 4 to 6, in three
 * slices a picture, with an IDR picture every 8. In {@code pan}, another scene begins at picture
 * 16.
 */
class LookAheadTest {
  private static final DecoderOptions CAUSAL =
      DecoderOptions.defaults().withConcealer(Concealers.named("bilinear")).withThreads(1);
  private static final DecoderOptions FULL = CAUSAL.withEffort(Effort.FULL);
  private static final String METHOD = "look-ahead";

  @ParameterizedTest
  @ValueSource(strings = {"pan", "pan-b", "pan-refresh", "pan-422-10-mbaff"})
  void firstPicture_mostlyLost_isFilledFromLaterIntraData(String name) {
    List<DecodedPicture> intact = decode(Decoding.fixture(name), CAUSAL);
    List<NalUnit> damaged = without(name, (picture, slice) -> picture == 0 && slice > 0);

    List<DecodedPicture> causal = decode(damaged, CAUSAL);
    List<DecodedPicture> full = decode(damaged, FULL);

    assertThat(full).hasSameSizeAs(intact);
    for (int i = 0; i < 4; i++) {
      assertThat(mse(full, intact, i)).isLessThan(mse(causal, intact, i) / 3);
    }
    assertThat(Quality.mse(full.get(0).frame().cb(), intact.get(0).frame().cb()))
        .isLessThan(Quality.mse(causal.get(0).frame().cb(), intact.get(0).frame().cb()) / 2);
    DamageReport report = full.get(0).damage();
    assertThat(report.method()).contains(METHOD);
    assertThat(report.macroblocksByMethod().values().stream().mapToDouble(count -> count).sum())
        .isCloseTo(report.lossMap().lostCount(), within(1e-6));
  }

  @Test
  void startInMidGop_isFilledFromTheNextIdrPicture() {
    List<DecodedPicture> intact = decode(Decoding.fixture("pan"), CAUSAL).subList(2, 24);
    List<NalUnit> late = without("pan", (picture, slice) -> picture < 2);

    assertThat(mse(decode(late, FULL), intact, 0))
        .isLessThan(mse(decode(late, CAUSAL), intact, 0) / 3);
  }

  @Test
  void lossWithoutPast_beforeAnotherScene_borrowsNothingFromIt() {
    List<NalUnit> damaged =
        without("pan", (picture, slice) -> picture < 8 || (picture == 8 && slice > 0));

    List<DecodedPicture> full = decode(damaged, FULL);

    assertThat(full.get(0).damage().method()).isEqualTo("bilinear");
    assertThat(Decoding.md5(damaged, FULL, picture -> {}))
        .isEqualTo(Decoding.md5(damaged, CAUSAL, picture -> {}));
  }

  @Test
  void drift_beforeAnIdrPicture_isSmallerThanWithoutThatPicture() {
    List<DecodedPicture> intact = decode(Decoding.fixture("pan"), CAUSAL);

    List<DecodedPicture> seen = decode(without("pan", (picture, slice) -> picture == 4), FULL);
    List<DecodedPicture> unseen =
        decode(without("pan", (picture, slice) -> picture == 4 || picture >= 8), FULL);

    assertThat(mse(seen, intact, 7)).isLessThan(0.7 * mse(unseen, intact, 7));
    for (int i : new int[] {3, 8, 9}) {
      assertThat(mse(seen, intact, i)).isZero();
    }
  }

  @Test
  void lostPicture_whereTheMotionChanges_takesItFromTheNextPicture() {
    List<DecodedPicture> intact = decode(Decoding.fixture("pan"), CAUSAL);
    DecoderOptions lossy =
        FULL.withSimulatedLoss(
            (index, type, columns, rows) -> LossMap.of(columns, rows, at -> index == 4));

    List<DecodedPicture> seen = decode(without("pan", (picture, slice) -> picture > 6), lossy);
    List<DecodedPicture> unseen = decode(without("pan", (picture, slice) -> picture > 4), lossy);

    assertThat(mse(seen, intact, 4)).isLessThan(0.8 * mse(unseen, intact, 4));
  }

  @Test
  void output_onAnyThreadsAndFeeding_isTheSame() {
    List<NalUnit> damaged =
        without(
            "pan-b",
            (picture, slice) -> (picture == 0 && slice == 2) || picture * 3 % 7 == slice + 3);
    List<DecodedPicture> expected = decode(damaged, FULL);

    List<DecodedPicture> atOnce;
    try (NalDecoder decoder = new NalDecoder(FULL.withThreads(4).withPipelineDepth(8))) {
      damaged.forEach(decoder::send);
      decoder.flush();
      atOnce = Decoding.drain(decoder);
    }

    assertThat(atOnce).hasSameSizeAs(expected);
    assertThat(IntStream.range(0, expected.size()).mapToDouble(i -> mse(atOnce, expected, i)))
        .containsOnly(0.0);
    assertThat(Decoding.md5(damaged, FULL.withThreads(3).withExecutor(work -> {}), picture -> {}))
        .isEqualTo(Decoding.md5(damaged, FULL, picture -> {}));
  }

  @Test
  void temporalOff_atFullEffort_staysSpatial() {
    List<NalUnit> damaged = without("pan", (picture, slice) -> picture == 0 && slice > 0);

    assertThat(Decoding.md5(damaged, FULL.withTemporal(TemporalMethod.OFF), picture -> {}))
        .isEqualTo(Decoding.md5(damaged, CAUSAL.withTemporal(TemporalMethod.OFF), picture -> {}));
  }

  @Test
  void simulatedLoss_isAskedForOnce_andHidesLaterDataToo() {
    List<Long> asked = new ArrayList<>();
    LossSimulator lowerPartOfIntra =
        (index, type, columns, rows) -> {
          asked.add(index);
          return LossMap.of(columns, rows, at -> type == PictureType.I && at >= 3 * columns);
        };
    List<DecodedPicture> intact = decode(Decoding.fixture("pan"), CAUSAL);

    List<DecodedPicture> full =
        decode(Decoding.fixture("pan"), FULL.withSimulatedLoss(lowerPartOfIntra));

    assertThat(asked).isEqualTo(LongStream.range(0, 24).boxed().toList());
    List<DecodedPicture> causal =
        decode(Decoding.fixture("pan"), CAUSAL.withSimulatedLoss(lowerPartOfIntra));
    assertThat(mse(full, intact, 0)).isGreaterThan(0.8 * mse(causal, intact, 0));
  }

  @Test
  void intactVideo_isExact_andHeldBackByNoMoreThanTheReach() {
    List<NalUnit> units = Decoding.fixture("pan");
    int received = 0;
    try (NalDecoder decoder = new NalDecoder(FULL)) {
      for (int round = 0; round < 7; round++) {
        units.forEach(decoder::send);
        received += Decoding.drain(decoder).size();
      }
    }

    assertThat(7 * 24 - received).isBetween(128, 130);
    assertThat(Decoding.md5(units, FULL, picture -> {}))
        .isEqualTo(Decoding.md5(units, CAUSAL, picture -> {}));
  }

  @Test
  void reset_keepsTheParameterSetsForScoutsToo() {
    List<NalUnit> damaged = without("pan", (picture, slice) -> picture == 0 && slice > 0);
    try (NalDecoder decoder = new NalDecoder(FULL)) {
      damaged.forEach(decoder::send);
      decoder.reset();
      damaged.stream().filter(LookAheadTest::isSlice).forEach(decoder::send);
      decoder.flush();

      List<DecodedPicture> pictures = Decoding.drain(decoder);

      assertThat(pictures).hasSize(24);
      assertThat(pictures.get(0).damage().method()).contains(METHOD);
    }
  }

  @Test
  void failure_whilePicturesAreHeld_comesAfterThem() {
    LossSimulator failing =
        (index, type, columns, rows) -> {
          if (index == 14) {
            throw new ArithmeticException("broken");
          }
          return LossMap.of(columns, rows, at -> index == 9 && at == 50);
        };
    List<DecodedPicture> pictures = new ArrayList<>();

    try (NalDecoder decoder = new NalDecoder(FULL.withSimulatedLoss(failing))) {
      Decoding.fixture("pan").forEach(decoder::send);
      decoder.flush();

      assertThatThrownBy(
              () -> {
                while (true) {
                  pictures.add(Objects.requireNonNull(decoder.receive()));
                }
              })
          .hasMessage("broken");
    }
    assertThat(pictures).hasSize(14);
  }

  private static boolean isSlice(NalUnit unit) {
    return unit.type() == 1 || unit.type() == 5;
  }

  /**
   * Returns a fixture less the slices chosen by their picture in decoding order and their number.
   */
  private static List<NalUnit> without(String name, BiPredicate<Integer, Integer> isLost) {
    List<NalUnit> kept = new ArrayList<>();
    int slices = 0;
    for (NalUnit unit : Decoding.fixture(name)) {
      if (!isSlice(unit) || !isLost.test(slices / 3, slices % 3)) {
        kept.add(unit);
      }
      slices += isSlice(unit) ? 1 : 0;
    }
    return kept;
  }

  private static List<DecodedPicture> decode(List<NalUnit> units, DecoderOptions options) {
    List<DecodedPicture> pictures = new ArrayList<>();
    Decoding.run(units, options, pictures::add);
    return pictures;
  }

  private static double mse(List<DecodedPicture> a, List<DecodedPicture> b, int index) {
    return Quality.mse(a.get(index).frame().luma(), b.get(index).frame().luma());
  }
}
