package io.mend264.streams.internal.loss;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.NalUnit;
import io.mend264.codec.SliceInfo;
import io.mend264.core.LossMap;
import io.mend264.core.LossPattern;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.encode.Clips;
import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.streams.internal.encode.SliceGroupLayout;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacketDropperTest {
  private static final int COLUMNS = 6;
  private static final int ROWS = 5;
  private static final int PICTURES = 8;

  private static List<NalUnit> stream(String layout, int sliceMacroblocks) {
    EncoderSettings settings =
        EncoderSettings.defaults()
            .withGroups(SliceGroupLayout.parse(layout))
            .withIdrPeriod(4)
            .withSliceMacroblocks(sliceMacroblocks);
    return Clips.encode(Clips.moving(16 * COLUMNS, 16 * ROWS, PICTURES), settings).units();
  }

  private static List<NalUnit> send(List<NalUnit> units, PacketDropper dropper) throws IOException {
    List<NalUnit> arrived = new ArrayList<>();
    CodedPictureReader reader = new CodedPictureReader(UnitSource.of(units));
    for (PictureUnits picture = reader.next(); picture != null; picture = reader.next()) {
      arrived.addAll(dropper.transmit(picture));
    }
    return arrived;
  }

  private static List<NalUnit> send(List<NalUnit> units, LossModel model, Transport transport)
      throws IOException {
    return send(units, new PacketDropper(model, transport, 1, PacketDropper.Listener.NONE));
  }

  private static LossModel model(String text) throws IOException {
    return LossModels.parse(text, Path.of(""));
  }

  private static LossModel trace(String text) throws IOException {
    return LossTrace.parse("trace", TextLine.of("trace", text.getBytes(UTF_8)));
  }

  private static List<LossMap> lossMaps(List<NalUnit> units) throws IOException {
    return Clips.decode(UnitSource.of(units)).stream()
        .map(picture -> picture.damage().lossMap())
        .toList();
  }

  private static List<ByteBuffer> bytes(List<NalUnit> units) {
    return units.stream().map(NalUnit::bytes).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "dispersed:2", "dispersed:4", "interleaved:3"})
  void transmit_randomLoss_givesTheDecoderExactlyThatLossMap(String layout) throws IOException {
    List<NalUnit> units = stream(layout, 4);
    List<DecodedPicture> clean = Clips.decode(UnitSource.of(units));
    int groups = clean.get(0).sliceGroups();
    for (int seed = 0; seed < 10; seed++) {
      Set<Long> lost = new HashSet<>();
      PacketDropper.Listener listener =
          (packet, fate) -> {
            if (fate.lost()) {
              long picture = packet.picture().index();
              int first = packet.unit().firstMacroblock();
              SliceInfo slice =
                  clean.get((int) picture).slices().stream()
                      .filter(s -> s.firstMacroblock() == first)
                      .findFirst()
                      .orElseThrow();
              IntStream.range(first, COLUMNS * ROWS)
                  .filter(a -> groupOf(layout, groups, a) == packet.unit().sliceGroup())
                  .limit(slice.macroblocks())
                  .forEach(a -> lost.add(100 * picture + a));
            }
          };
      List<NalUnit> arrived =
          send(
              units, new PacketDropper(model("bernoulli:0.25"), Transport.DEFAULT, seed, listener));

      assertThat(lost).isNotEmpty();
      assertThat(lossMaps(arrived))
          .isEqualTo(
              IntStream.range(0, PICTURES)
                  .mapToObj(p -> LossMap.of(COLUMNS, ROWS, a -> lost.contains(100L * p + a)))
                  .toList());
    }
  }

  private static int groupOf(String layout, int groups, int address) {
    int row = address / COLUMNS;
    return (layout.startsWith("dispersed") ? address % COLUMNS + row * groups / 2 : row) % groups;
  }

  @ParameterizedTest
  @CsvSource({
    "dispersed:2, dispersed:2:1, checkerboard",
    "dispersed:4, group:2, dispersed:4:2",
    "interleaved:2, interleaved:2:1, interleaved"
  })
  void transmit_groupInChosenPictures_losesThatPattern(String layout, String loss, String pattern)
      throws IOException {
    List<NalUnit> units = stream(layout, 5);
    LossMap hit = LossPattern.parse(pattern, 0).map(COLUMNS, ROWS, 0);
    LossMap none = LossMap.none(COLUMNS, ROWS);

    assertThat(
            lossMaps(
                send(
                    units,
                    model(loss),
                    new Transport(0, false, NumberRanges.parse("1,6-"), false, false))))
        .containsExactly(none, hit, none, none, none, none, hit, hit);
    assertThat(
            lossMaps(
                send(units, model(loss), new Transport(0, false, NumberRanges.ALL, true, false))))
        .containsExactly(hit, none, none, none, hit, none, none, none);
  }

  @ParameterizedTest
  @CsvSource({"none, group:1", "dispersed:2, group:2", "dispersed:2, interleaved:2:1"})
  void transmit_groupThatTheStreamLacks_isRefused(String layout, String loss) {
    assertThatIOException()
        .isThrownBy(() -> send(stream(layout, 0), model(loss), Transport.DEFAULT))
        .withMessageContaining("'" + layout + "'");
  }

  @Test
  void transmit_totalLoss_sparesParameterSetsUnlessTold() throws IOException {
    List<NalUnit> units = stream("none", 0);
    assertThat(send(units, model("bernoulli:1"), Transport.DEFAULT))
        .extracting(NalUnit::type)
        .containsExactly(7, 8, 7, 8);
    assertThat(
            send(
                units,
                model("bernoulli:1"),
                new Transport(0, false, NumberRanges.ALL, false, true)))
        .isEmpty();
    assertThat(
            bytes(
                send(units, model("none"), new Transport(40, true, NumberRanges.ALL, false, true))))
        .isEqualTo(bytes(units));
  }

  @Test
  void transmit_lostFragment_cutsOrSplicesTheUnit() throws IOException {
    byte[] unit = new byte[1 + 3 * 26];
    for (int i = 0; i < unit.length; i++) {
      unit[i] = (byte) (i + 6);
    }
    List<NalUnit> units = List.of(NalUnit.of(unit));
    Transport cutting = new Transport(40, false, NumberRanges.ALL, false, false);
    Transport splicing = new Transport(40, true, NumberRanges.ALL, false, false);

    assertThat(send(units, trace("010"), cutting).get(0).toByteArray())
        .isEqualTo(Arrays.copyOf(unit, 27));
    assertThat(send(units, trace("010"), splicing).get(0).bytes())
        .isEqualTo(ByteBuffer.allocate(53).put(unit, 0, 27).put(unit, 53, 26).flip());
    assertThat(send(units, trace("100"), splicing)).isEmpty();
    assertThat(send(List.of(NalUnit.of(unit, 0, 28)), trace("01"), cutting).get(0).size())
        .isEqualTo(28);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gilbert:0.2:2", "bits:0.003"})
  void transmit_recordedTrace_replaysTheSameBytesWithoutFlags(String loss) throws IOException {
    List<NalUnit> units = stream("dispersed:2", 0);
    Transport transport = new Transport(60, true, NumberRanges.parse("2-"), false, true);
    StringWriter record = new StringWriter();
    List<NalUnit> damaged =
        send(
            units,
            new PacketDropper(
                model(loss), transport, 4, new TraceWriter(record, transport, "a\nb")));

    PacketDropper replay =
        new PacketDropper(
            trace(record.toString()), Transport.DEFAULT, 9, PacketDropper.Listener.NONE);
    assertThat(bytes(send(units, replay))).isEqualTo(bytes(damaged)).isNotEqualTo(bytes(units));
    assertThat(replay.warnings()).isEmpty();
    send(units, replay);
    assertThat(replay.warnings()).singleElement().asString().contains("another stream");
  }

  @Test
  void next_corpusStreams_findsTheDecodersPictures() throws IOException {
    String corpus = System.getProperty("mend264.corpus", "");
    assumeFalse(corpus.isEmpty(), "needs the corpus");
    try (Stream<Path> files = Files.list(Path.of(corpus, "clean", "encoders"))) {
      for (Path file : files.toList()) {
        try (UnitSource source = UnitSource.open(file)) {
          CodedPictureReader reader = new CodedPictureReader(source);
          int pictures = 0;
          while (reader.next() != null) {
            pictures++;
          }
          assertThat(pictures).as("%s", file).isEqualTo(Clips.decode(UnitSource.open(file)).size());
        }
      }
    }
  }
}
