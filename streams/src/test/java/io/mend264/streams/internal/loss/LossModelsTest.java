package io.mend264.streams.internal.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.mend264.codec.NalUnit;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LossModelsTest {
  private static final PictureUnits.Unit UNIT = PictureUnits.Unit.other(NalUnit.of(new byte[101]));
  private static final Packet PACKET =
      new Packet(new PictureUnits(0, List.of(UNIT), "none"), UNIT, 1, 100);

  private static LossModel model(String text) throws IOException {
    return LossModels.parse(text, Path.of(""));
  }

  private static String losses(LossModel model, long seed, int count) {
    LossModel.Channel channel = model.open(seed);
    StringBuilder fates = new StringBuilder();
    IntStream.range(0, count).forEach(i -> fates.append(channel.next(PACKET).lost() ? '1' : '0'));
    return fates.toString();
  }

  private static LossModel trace(String text, Charset charset) throws IOException {
    return LossTrace.parse("t.txt", TextLine.of("t.txt", text.getBytes(charset)));
  }

  @ParameterizedTest
  @CsvSource({
    "bernoulli:0.1, 0.1, 1.111",
    "bernoulli:25%, 0.25, 1.333",
    "gilbert:0.1:4, 0.1, 4",
    "gilbert:0.3:1, 0.3, 1",
    "gilbert-elliott:5e-2:2.5, 0.05, 2.5"
  })
  void open_manyPackets_hasTheRateAndMeanBurst(String text, double rate, double burst)
      throws IOException {
    String fates = losses(model(text), 7, 400_000);
    double lost = fates.chars().filter(fate -> fate == '1').count();
    assertThat(lost / fates.length()).isCloseTo(rate, withinPercentage(4));
    assertThat(lost / (fates.split("01", -1).length - 1)).isCloseTo(burst, withinPercentage(4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bernoulli:0.2", "gilbert:0.2:5"})
  void open_neighbouringSeeds_loseTheFirstPacketAtTheRate(String text) throws IOException {
    LossModel model = model(text);
    assertThat(LongStream.range(0, 2000).filter(seed -> losses(model, seed, 1).equals("1")).count())
        .isBetween(340L, 460L);
  }

  @Test
  void open_bitErrors_hitEveryPositionAtTheRate() throws IOException {
    LossModel.Channel channel = model("bits:0.002").open(3);
    List<Integer> flips =
        IntStream.range(0, 20_000)
            .boxed()
            .flatMap(i -> channel.next(PACKET).flippedBits().stream())
            .toList();
    assertThat(flips.size()).isCloseTo(32_000, withinPercentage(2));
    assertThat(flips.stream().distinct()).hasSize(800).allMatch(bit -> bit >= 0 && bit < 800);
    assertThat(model("bits:1").open(1).next(PACKET).flippedBits()).hasSize(800);
    assertThat(model("bits:0").open(1).next(PACKET).flippedBits()).isEmpty();
  }

  /** Published results name a seed, so this sequence may never change. */
  @Test
  void open_seedSeven_givesTheRecordedSequence() throws IOException {
    assertThat(losses(model("bernoulli:0.3"), 7, 32)).isEqualTo("01000010000000010001010000001100");
  }

  @ParameterizedTest
  @CsvSource({
    "bernoulli, not a loss model",
    "bernoulli:10, from 0 to 1",
    "bernoulli:NaN, not a number",
    "gilbert:0.8:2, at least 4.00",
    "gilbert:1:9, below 1",
    "group:8, from 0 to 7",
    "dispersed:2:2, from 0 to 1",
    "trace:, not a loss model"
  })
  void parse_mistake_isExplained(String text, String explanation) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model(text))
        .withMessageContaining(explanation);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void trace_asPeopleSaveIt_repeatsItsPattern(String charset) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      String text = mark + "# bus, 5 packets\r\n\r\n 0 1,\u00a01.0\t\r0.000e+00 # fine\n1";
      assertThat(losses(trace(text, Charset.forName(charset)), 1, 7)).isEqualTo("0110101");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0 1||0 2 1, line 3: '2'",
    "format_version = 2|0, later mend264",
    "mtu = 500|0, line 1: settings need",
    "format_version=1|mtu=3, line 2: the MTU",
    "# nothing, no packets",
    "0|0.5, line 2",
    "0;;1, a cell is empty",
    "0|#N/A, line 2"
  })
  void trace_mistake_isNamedWithItsLine(String text, String explanation) {
    assertThatThrownBy(() -> trace(text.replace('|', '\n'), StandardCharsets.UTF_8))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(explanation);
  }

  @Property(tries = 500, seed = "11")
  void trace_anyText_isReadOrRefusedInOneLine(
      @ForAll @Chars({'0', '1', '9', ' ', '\n', '\r', '#', '=', 'm', '\0', '\ufeff'}) String text) {
    try {
      assertThat(losses(trace(text, StandardCharsets.UTF_8), 1, 3)).hasSize(3);
    } catch (IOException refusal) {
      assertThat(refusal.getMessage()).startsWith("t.txt").hasLineCount(1);
    }
  }

  @Test
  void contains_rangesWithSteps_selectsThosePictures() {
    NumberRanges ranges = NumberRanges.parse("0, 3-4,10-/5");
    assertThat(LongStream.range(0, 21).filter(ranges::contains))
        .containsExactly(0L, 3L, 4L, 10L, 15L, 20L);
    for (String mistake : List.of("4-3", "1-/0", "", "x", "-1")) {
      assertThatIllegalArgumentException().isThrownBy(() -> NumberRanges.parse(mistake));
    }
  }
}
