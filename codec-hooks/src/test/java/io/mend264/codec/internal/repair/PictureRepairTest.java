package io.mend264.codec.internal.repair;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.DamageReport;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.LossCause;
import io.mend264.codec.NalDecoder;
import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.repair.OnsetExamples.Example;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * The fixtures are twelve 176x144 pictures of a zoom into the Mandelbrot set, coded by x264: with
 * CABAC, B pictures and one slice each, and with CAVLC and three slices each.
 */
class PictureRepairTest {
  /** Units of the CABAC fixture. */
  private static final int SECOND_P = 7;

  private static final int SECOND_B = 9;
  private static final int SECOND_IDR = 13;
  private static final DecoderOptions DEFAULTS = DecoderOptions.defaults().withThreads(1);

  private final byte[] cabac = fixture("zoom-cabac.264");
  private final byte[] cavlc = fixture("zoom-cavlc.264");

  PictureRepairTest() throws IOException {}

  private record Video(List<Plane> pictures, List<DamageReport> damage) {
    double error(Video intact) {
      assertThat(pictures).hasSameSizeAs(intact.pictures);
      double sum = 0;
      for (int i = 0; i < pictures.size(); i++) {
        sum += Quality.mse(pictures.get(i), intact.pictures.get(i));
      }
      return sum / pictures.size();
    }
  }

  private static byte[] fixture(String name) throws IOException {
    try (InputStream in = PictureRepairTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  private static Video decode(List<NalUnit> units, DecoderOptions options) {
    Video video = new Video(new ArrayList<>(), new ArrayList<>());
    try (NalDecoder decoder = new NalDecoder(options)) {
      units.forEach(decoder::send);
      decoder.flush();
      for (DecodedPicture next = decoder.receive(); next != null; next = decoder.receive()) {
        video.pictures.add(next.frame().luma().copy());
        if (next.damage().isDamaged()) {
          video.damage.add(next.damage());
        }
        next.close();
      }
    }
    return video;
  }

  private static Video intact(byte[] stream) {
    return decode(PlainDecoder.split(stream), DEFAULTS);
  }

  private static List<NalUnit> edit(byte[] stream, int index, UnaryOperator<NalUnit> damage) {
    List<NalUnit> units = PlainDecoder.split(stream);
    units.set(index, damage.apply(units.get(index)));
    return units;
  }

  private static UnaryOperator<NalUnit> flip(int at) {
    return unit -> {
      byte[] bytes = unit.toByteArray();
      bytes[at] ^= 0x10;
      return NalUnit.of(bytes);
    };
  }

  private static UnaryOperator<NalUnit> remove(int from, int to) {
    return unit -> {
      byte[] bytes = unit.toByteArray();
      int end = Math.min(to, bytes.length);
      System.arraycopy(bytes, end, bytes, from, bytes.length - end);
      return NalUnit.of(Arrays.copyOf(bytes, bytes.length - (end - from)));
    };
  }

  @Test
  void discardGarbage_flippedBitUnderCabac_restoresTheVideoAndReportsIt() {
    Video intact = intact(cabac);
    for (int unit : new int[] {SECOND_P, SECOND_B, SECOND_IDR}) {
      Video video = decode(edit(cabac, unit, flip(150)), DEFAULTS);
      assertThat(video.error(intact)).isZero();
      assertThat(video.damage).hasSize(1);
      assertThat(video.damage.get(0).method()).isEqualTo("bit-correction");
      assertThat(video.damage.get(0).causes()).containsOnlyKeys(LossCause.CORRUPT_SLICE);
      assertThat(video.damage.get(0).lossMap().lostCount()).isOne();
    }
  }

  @Test
  void discardGarbage_flippedBitsInMiddleSliceUnderCavlc_doLessHarmThanWithoutTrials() {
    Video intact = intact(cavlc);
    DecoderOptions hurried = DEFAULTS.withTimeBudget(Duration.ofHours(1));
    double withTrials = 0;
    double without = 0;
    for (int at = 100; at < 700; at += 50) {
      withTrials += decode(edit(cavlc, 4, flip(at)), DEFAULTS).error(intact);
      without += decode(edit(cavlc, 4, flip(at)), hurried).error(intact);
    }
    assertThat(withTrials).isLessThan(without / 2);
  }

  @Test
  void discardGarbage_bytesMissing_losesAboutWhatAKnownCutDoes() {
    for (int at : new int[] {300, 500}) {
      UnaryOperator<NalUnit> cut = unit -> remove(at, unit.size()).apply(unit).markTruncated();
      DamageReport known = decode(edit(cabac, SECOND_P, cut), DEFAULTS).damage.get(0);
      DamageReport found =
          decode(edit(cabac, SECOND_P, remove(at, at + 99)), DEFAULTS).damage.get(0);
      assertThat(known.causes()).containsOnlyKeys(LossCause.TRUNCATED_SLICE);
      assertThat(found.method()).startsWith("adaptive");
      assertThat(found.lossMap().lostCount() - known.lossMap().lostCount()).isBetween(-3, 6);
    }
  }

  @Test
  void onsetModel_footageItNeverSaw_missesByFarLessThanTheParser() {
    OnsetModel model = OnsetModel.load();
    int missed = 0;
    int ranOn = 0;
    for (Example example :
        new OnsetExamples().examples(PlainDecoder.decode(cabac, 12, picture -> {}), 200)) {
      double[] onsets = model.probabilities(example.features(), example.count());
      missed += Math.abs(OnsetModel.quantile(onsets, 0.5) - example.onset());
      ranOn += example.count() - example.onset();
    }
    assertThat(missed).isLessThan(ranOn / 4);
  }

  @Test
  void conceal_eachKindOfLoss_beatsCopying() {
    Video intact = intact(cabac);
    List<NalUnit> withoutB = PlainDecoder.split(cabac);
    withoutB.remove(SECOND_B);
    for (List<NalUnit> units :
        List.of(
            edit(cabac, SECOND_P, remove(400, 9999)),
            edit(cabac, SECOND_IDR, remove(1200, 9999)),
            withoutB)) {
      double copied = decode(units, DEFAULTS.withTemporal(TemporalMethod.COPY)).error(intact);
      assertThat(decode(units, DEFAULTS).error(intact)).isLessThan(copied / 3);
    }
  }

  @Test
  void conceal_manyThreadsAndPicturesInFlight_givesTheSameSamples() {
    List<NalUnit> units = edit(cabac, SECOND_P, remove(300, 400));
    units.set(SECOND_B, flip(100).apply(units.get(SECOND_B)));
    units.set(SECOND_IDR, remove(900, 1000).apply(units.get(SECOND_IDR)));
    Video serial = decode(units, DEFAULTS.withPipelineDepth(4));
    assertThat(decode(units, DEFAULTS.withPipelineDepth(4).withThreads(4)).error(serial)).isZero();
  }

  @Test
  void conceal_predictedPicture_leavesMotionButAnIntraPictureDoesNot() {
    PictureRepair repair = new PictureRepair(DEFAULTS, Workers.serial());
    List<CodedPicture> pictures = PlainDecoder.decode(cabac, 12, picture -> {});
    int address = 4 * 11 + 5;
    LossMap lost = LossMap.of(11, 9, at -> at == address);
    Motion predicted = pictures.get(4).frame.motion;
    int slot = pictures.get(4).slices.get(0).list(0).slots()[0];
    int beside = predicted.vectors[0][16 * (address - 1)];
    predicted.clear(address);
    repair.conceal(pictures.get(4), lost);
    assertThat(predicted.slot(0, address, 3)).isEqualTo(slot);
    assertThat(Motion.x(predicted.vectors[0][16 * address]) - Motion.x(beside)).isBetween(-12, 12);
    assertThat(predicted.vectors[0][16 * address]).isNotZero();
    repair.conceal(pictures.get(8), lost);
    assertThat(pictures.get(8).frame.motion.slot(0, address, 0)).isEqualTo(-1);
  }
}
