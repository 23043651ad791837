package io.mend264.tools.internal.experiment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.mend264.streams.internal.loss.TextLine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefinitionTest {
  private static Definition parse(String text) throws IOException {
    return Definition.parse(TextLine.of("d.txt", text.getBytes(UTF_8)), Path.of("base"));
  }

  @Test
  void list_quotedAndContinuedItems_keepsThemWhole() throws IOException {
    Definition definition =
        parse(
            "input =\n \"a, b.yuv\"; take#2.y4m,\nc d.png\nidr_period = 1\nfmo = \"none, dispersed:2\"");
    assertThat(definition.list(Setting.FMO, (text, in) -> text))
        .containsOnlyKeys("none", "dispersed:2");
    assertThat(definition.list(Setting.INPUTS, (text, in) -> in.resolve(text)).values())
        .containsExactly(
            Path.of("base/a, b.yuv"), Path.of("base/take#2.y4m"), Path.of("base/c d.png"));
    assertThat(definition.describe()).containsEntry("idr-period", "1").containsEntry("qp", "28");
  }

  @Test
  void of_legacyCodePage_isRefusedOutsideComments() {
    byte[] saved = "# caf\u00e9\ntitle = caf\u00e9".getBytes(ISO_8859_1);
    assertThatIOException()
        .isThrownBy(() -> TextLine.of("d.txt", saved))
        .withMessageContainingAll("line 2", "UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "qp = 22||qpp = 3 ! line 3: 'qpp' is not a setting",
        "qp = 22|qp = 23 ! line 2: qp is set twice",
        "my sweep ! line 1: 'my sweep' is not KEY = VALUE",
        "format_version = 2 ! line 1: this release reads definition format 1",
        "|loss = bernoulli:0,05 ! line 2: loss: '05' is not a loss model",
        "qp = ! line 1: qp: the list is empty",
        "seeds = 0 ! line 1: seeds:",
        "splice = perhaps ! line 1: splice: write yes or no",
        "methods = bilinear+magic ! 'magic' is not a temporal method",
        "inputs = gone.y4m ! line 1: inputs: base"
      })
  void sweep_mistake_isNamedWithItsLine(String text, String message) {
    assertThatIOException()
        .isThrownBy(() -> new Sweep(parse(text.replace('|', '\n'))))
        .withMessageContaining(message);
  }

  @Property(tries = 300, seed = "3")
  void parse_anyLines_areReadOrRefusedWithALine(
      @ForAll List<@Chars({'2', ',', '"', ' ', '=', ':', '#', 'x'}) String> tails) {
    String[] heads = {"qp =", "", "loss", "title ="};
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < Math.min(tails.size(), heads.length); i++) {
      text.append(heads[i]).append(tails.get(i)).append('\n');
    }
    try {
      assertThat(parse(text.toString()).describe()).containsEntry("seeds", "5");
    } catch (IOException refusal) {
      assertThat(refusal.getMessage()).startsWith("d.txt, line ").hasLineCount(1);
    }
  }
}
