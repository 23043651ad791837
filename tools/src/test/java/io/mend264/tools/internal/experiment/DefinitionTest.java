package io.mend264.tools.internal.experiment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.mend264.streams.internal.loss.TextLine;
import io.mend264.tools.internal.encode.RawClip;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "title = Run #2 ! Run #2",
        "TITLE: Run #2 # the second ! Run #2",
        "title = Run # 2 ! Run # 2",
        "title = C# and F# ! C# and F#",
        "title = \"a # b\" # c ! a # b"
      })
  void one_titleWithANumberSign_keepsIt(String line, String title) throws IOException {
    assertThat(parse(line).describe()).containsEntry("title", title);
  }

  @Test
  void sweep_rangeWildcardAndAnyLetterCase_multiplyOut(@TempDir Path folder) throws IOException {
    RawClip.write(folder.resolve("a_64x48.yuv"), 1);
    RawClip.write(folder.resolve("b_64x48.YUV"), 1);
    Path file =
        Files.writeString(
            folder.resolve("sweep.cfg"),
            """
            Inputs = *.yuv
            QP = 22-37:5, Lossless
            FMO = Dispersed:2
            Loss = Pattern:Isolated
            Methods = XFSE:Iterations=5+Copy, Balanced@Full
            """);

    Manifest manifest = new Sweep(Definition.parse(TextLine.read(file), folder)).manifest();

    assertThat(Definition.isDefinition(file)).isTrue();
    assertThat(Definition.isDefinition(folder.resolve("a_64x48.yuv"))).isFalse();
    assertThat(manifest.inputs()).extracting("name").containsExactly("a_64x48.yuv", "b_64x48.YUV");
    assertThat(manifest.conditions().stream().map(Manifest.Condition::qp).distinct())
        .containsExactly("22", "27", "32", "37", "lossless");
    assertThat(manifest.methodParameters().get("XFSE:Iterations=5+Copy"))
        .containsEntry("iterations", "5");
    assertThat(manifest.settings()).containsEntry("effort", "realtime");
  }

  @Test
  void expand_twoStarsAndTilde_findFilesAtAnyDepthAndAtHome(@TempDir Path folder)
      throws IOException {
    Path top = Files.createFile(folder.resolve("a.yuv"));
    Path deep = Files.createFile(Files.createDirectories(folder.resolve("b/c")).resolve("d.yuv"));
    Files.createFile(Files.createDirectories(folder.resolve(".hidden")).resolve("e.yuv"));

    assertThat(Wildcards.expand("**/*.yuv", folder)).containsExactly(top, deep);
    assertThat(Wildcards.expand("~/x.yuv", folder))
        .containsExactly(Path.of(System.getProperty("user.home"), "x.yuv"));
  }
}
