package io.mend264.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LossPatternTest {
  @ParameterizedTest
  @CsvSource({
    "isolated,      ....... ..X.X.. ....... .......",
    "interleaved,   ....... XXXXXXX ....... .......",
    "checkerboard,  .X.X.X. X.X.X.X .X.X.X. X.X.X.X",
    "dispersed:4:1, .X...X. ...X... .X...X. ...X...",
    "dispersed:3:0, X..X..X ..X..X. X..X..X ..X..X.",
    "random:0,      ....... ....... ....... .......",
    "random:1,      XXXXXXX XXXXXXX XXXXXXX XXXXXXX"
  })
  void map_eachPattern_losesTheDefinedBlocks(String text, String picture) {
    String cells = picture.replace(" ", "");

    assertThat(LossPattern.parse(text, 0).map(7, 4, 0))
        .isEqualTo(LossMap.of(7, 4, address -> cells.charAt(address) == 'X'));
  }

  @Test
  void map_random_dependsOnSeedAndPictureAlone() {
    LossMap map = LossPattern.parse("random:0.2", 5).map(100, 100, 3);

    assertThat(map.lostCount()).isBetween(1850, 2150);
    assertThat(map)
        .isEqualTo(LossPattern.parse("random:0.2", 5).map(100, 100, 3))
        .isNotEqualTo(LossPattern.parse("random:0.2", 5).map(100, 100, 4))
        .isNotEqualTo(LossPattern.parse("random:0.2", 6).map(100, 100, 2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "rows",
        "isolated:2",
        "random",
        "random:5",
        "random:-1",
        "random:NaN",
        "dispersed:2",
        "dispersed:2:2",
        "dispersed:9:0",
        "dispersed:1:0"
      })
  void parse_badText_quotesIt(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LossPattern.parse(text, 0))
        .withMessageContaining("'" + text + "'");
  }

  @Property(tries = 300, seed = "1")
  void parse_anyArguments_worksOrExplains(
      @ForAll boolean random,
      @ForAll @StringLength(max = 5) @Chars({'0', '2', '9', ':', '.', 'e', '-'}) String arguments) {
    String text = (random ? "random:" : "dispersed:") + arguments;
    try {
      assertThat(LossPattern.parse(text, 0).map(3, 3, 0).lostCount()).isBetween(0, 9);
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageStartingWith("bad loss pattern");
    }
  }
}
