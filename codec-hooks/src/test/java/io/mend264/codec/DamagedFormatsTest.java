package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.core.SamplePlane;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TemporalMethod;
import io.mend264.core.TimedPicture;
import io.mend264.core.Workers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage in interlaced, deep, 4:2:2, 4:4:4 and partitioned streams, through the whole decoder. */
class DamagedFormatsTest {
  private static final DecoderOptions OPTIONS =
      DecoderOptions.defaults().withConcealer(Concealers.named("bilinear")).withThreads(1);

  private static List<DecodedPicture> decode(List<NalUnit> units, DecoderOptions options) {
    List<DecodedPicture> pictures = new ArrayList<>();
    Decoding.run(units, options, pictures::add);
    return pictures;
  }

  private static DecoderOptions losingOneMacroblock(DecoderOptions options, int picture) {
    return options.withSimulatedLoss(
        (index, type, columns, rows) ->
            LossMap.of(columns, rows, at -> index == picture && at == columns + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"deep-422", "deep-422-mbaff-cavlc", "full-444"})
  void concealerFor8Bits_anyFormat_changesOnlyLostSamples(String name) {
    DecodedPicture picture =
        decode(Decoding.fixture(name), losingOneMacroblock(Decoding.MARKING, 0)).get(0);
    Concealer other = Concealers.named("none");
    DecodedPicture unfilled =
        decode(
                Decoding.fixture(name),
                losingOneMacroblock(Decoding.MARKING.withConcealer(other), 0))
            .get(0);
    LossMap lost = picture.damage().lossMap();

    assertThat(lost.isEmpty()).isFalse();
    for (int index = 0; index < 3; index++) {
      SamplePlane plane = picture.samples().planes().get(index);
      int width = 16 * plane.width() / picture.samples().width();
      int height = 16 * plane.height() / picture.samples().height();
      int step = 1 << (plane.bitDepth() - 8);
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          if (lost.isLost(x / width, y / height)) {
            assertThat((plane.get(x, y) + step / 2) / step).isEqualTo(Decoding.MARK);
          } else {
            assertThat(plane.get(x, y)).isEqualTo(unfilled.samples().planes().get(index).get(x, y));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan", "pan-422-10-mbaff"})
  void simulatedLoss_methodsThatDoNothing_leaveGreyAndNotTheTruth(String name) {
    Concealer idle =
        new Decoding.Marker() {
          @Override
          public void conceal(Plane plane, LossMask lost, Workers workers) {}
        };
    TemporalConcealer idleTemporal =
        new TemporalConcealer() {
          @Override
          public String name() {
            return "idle";
          }

          @Override
          public void conceal(
              TimedPicture target, LossMap lost, List<TimedPicture> sources, Workers workers) {}
        };

    for (DecoderOptions options :
        List.of(
            Decoding.MARKING.withConcealer(idle), OPTIONS.withTemporalConcealer(idleTemporal))) {
      DecodedPicture picture =
          decode(Decoding.fixture(name), losingOneMacroblock(options, 1)).stream()
              .filter(one -> one.damage().isDamaged())
              .findFirst()
              .orElseThrow();
      Frame frame = picture.frame();
      int row =
          Decoding.addresses(picture.damage().lossMap()).get(0)
              / picture.damage().lossMap().columns();
      assertThat(frame.luma().crop(16, 16 * row, 16, 16).copy().data()).containsOnly(128);
      assertThat(frame.cr().crop(8, 8 * row, 8, 8).copy().data()).containsOnly(128);
    }
  }

  /** Returns a fixture whose longest slice is changed. */
  private static List<NalUnit> withLongestSlice(String name, UnaryOperator<byte[]> damage) {
    List<NalUnit> units = Decoding.fixture(name);
    NalUnit longest =
        units.stream()
            .filter(unit -> unit.type() == 1 || unit.type() == 5)
            .max(Comparator.comparingInt(NalUnit::size))
            .orElseThrow();
    units.set(units.indexOf(longest), NalUnit.of(damage.apply(longest.toByteArray())));
    return units;
  }

  @ParameterizedTest
  @ValueSource(strings = {"deep-422", "full-444", "mbaff-cabac", "pan-422-10-mbaff"})
  void flippedBit_anyFormat_isCorrected(String name) {
    List<NalUnit> damaged =
        withLongestSlice(
            name,
            bytes -> {
              bytes[bytes.length * 13 / 20] ^= 0x10;
              return bytes;
            });
    List<String> methods = new ArrayList<>();

    String md5 = Decoding.md5(damaged, OPTIONS, picture -> methods.add(picture.damage().method()));

    assertThat(methods).contains("bit-correction");
    assertThat(md5).isEqualTo(Decoding.md5(Decoding.fixture(name), OPTIONS, picture -> {}));
  }

  @ParameterizedTest
  @ValueSource(strings = {"deep-422", "full-444", "mbaff-cabac", "pan-422-10-mbaff"})
  void bytesOverwritten_anyFormat_doLessThanTwiceTheHarmOfAKnownCut(String name) {
    List<DecodedPicture> intact = decode(Decoding.fixture(name), OPTIONS);
    double found = 0;
    double known = 0;
    for (int tenths = 3; tenths < 8; tenths++) {
      int place = tenths;
      List<NalUnit> overwritten =
          withLongestSlice(
              name,
              bytes -> {
                Arrays.fill(
                    bytes, bytes.length * place / 10, bytes.length * place / 10 + 12, (byte) 0x5a);
                return bytes;
              });
      List<NalUnit> cut =
          withLongestSlice(name, bytes -> Arrays.copyOf(bytes, bytes.length * place / 10));
      cut.replaceAll(
          unit ->
              Decoding.fixture(name).stream().anyMatch(whole -> whole.bytes().equals(unit.bytes()))
                  ? unit
                  : unit.markTruncated());
      found += error(decode(overwritten, OPTIONS), intact);
      known += error(decode(cut, OPTIONS), intact);
    }

    assertThat(found).isLessThan(2 * known);
  }

  private static double error(List<DecodedPicture> pictures, List<DecodedPicture> intact) {
    assertThat(pictures).hasSameSizeAs(intact);
    double sum = 0;
    for (int i = 0; i < pictures.size(); i++) {
      sum += Quality.mse(pictures.get(i).frame().luma(), intact.get(i).frame().luma());
    }
    return sum;
  }

  @Test
  void partitionC_lost_keepsTheVectorsOfPartitionA() {
    TinyStream stream = new TinyStream();
    stream.profile = 88;
    List<NalUnit> units = stream.with();
    for (int address = 0; address < 6; address++) {
      units.add(stream.idr().from(address).flat(40 + 30 * address, 1));
    }
    String header = "1 1 1 0001 0 0 0 1 010 1";
    // One 16x16 macroblock that moves by 16 samples and has a residual, and five skipped ones.
    String data = "1 1 000000010000000 1 011 1 00110";
    String bits = ("01100010" + header + data + "1").replace(" ", "");
    units.add(NalUnit.of(new BigInteger(bits, 2).shiftLeft(-bits.length() & 7).toByteArray()));

    DecodedPicture picture = decode(units, OPTIONS.withTemporal(TemporalMethod.COPY)).get(1);

    assertThat(Decoding.macroblockLumas(picture).get(0)).isEqualTo(70);
    assertThat(picture.damage().causes()).containsOnlyKeys(LossCause.MISSING_PARTITION);
    assertThat(Decoding.addresses(picture.damage().lossMap())).containsExactly(0);
    assertThat(picture.damage().method()).isEqualTo("prediction");
  }

  @Test
  void motion_fieldPredictedFromTheOppositeParity_leavesOutTheHalfLine() {
    TinyStream stream = new TinyStream();
    stream.fields = true;
    stream.pocType = 0;
    List<NalUnit> units =
        stream.with(
            stream.idr().flat(50),
            stream.predicted(0).poc(1).bottom().skipped(),
            stream.predicted(1).poc(2).skipped(),
            stream.predicted(1).poc(3).bottom().skipped());
    List<Integer> seen = new ArrayList<>();
    TemporalConcealer spy =
        new TemporalConcealer() {
          @Override
          public String name() {
            return "spy";
          }

          @Override
          public void conceal(
              TimedPicture target, LossMap lost, List<TimedPicture> sources, Workers workers) {
            sources.get(0).vectors(0, 0).forEach(vector -> seen.add(vector.y()));
            target.vectors(0, 0).forEach(vector -> seen.add(vector.y()));
          }
        };

    decode(
        units,
        OPTIONS
            .withTemporalConcealer(spy)
            .withSimulatedLoss(
                (index, type, columns, rows) ->
                    LossMap.of(columns, rows, at -> index == 1 && at % columns == 2)));

    // Every coded vector is zero. The first bottom field alone predicts from a top field, which
    // lies half a line higher.
    assertThat(seen).containsExactly(0, -2, 0);
  }
}
