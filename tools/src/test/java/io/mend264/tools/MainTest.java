package io.mend264.tools;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "decode",
        "inspect",
        "play",
        "conceal",
        "compare",
        "methods",
        "encode",
        "drop",
        "experiment",
        "bench",
        "demo"
      })
  void run_help_describesTheCommandWithAnExample(String command) {
    Run help = Run.of(command, "--help").succeeded();
    assertThat(help.out()).startsWith("Usage: mend264 " + command).contains("Example");
    assertThat(help.err()).isEmpty();
    assertThat(Run.of("help", command).out()).isEqualTo(help.out());
    assertThat(Run.of("--help").succeeded().out()).contains("  " + command + " ");
  }

  @Test
  void run_noArguments_showsUsageOnStandardError() {
    Run run = Run.of();
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("Usage: mend264 COMMAND");
  }

  @Test
  void run_unknownCommand_listsTheKnownOnes() {
    Run.of("polish").failed(2, "'polish'", "decode");
  }

  @Test
  void run_misspeltOption_suggestsTheRightOne() {
    Run.of("decode", "in.264", "-o", "null", "--metod", "fast").failed(2, "did you mean --method");
  }

  @Test
  void run_missingFileWithControlCharactersInItsName_saysSoInOneLine() {
    Run.of("inspect", "two\nlines.264").failed(1, "two lines.264", "no such file");
  }

  @Test
  void run_playWithoutDisplay_saysSo() {
    Run.of("play", "in.264").failed(1, "no display");
  }

  @Test
  void main_withTheManifestsExport_usesTheVectorApiWithoutItsNotice() throws Exception {
    Path image = folder.resolve("in.pgm");
    Files.write(image, Arrays.copyOf("P5 80 80 255 ".getBytes(US_ASCII), 13 + 80 * 80));
    ProcessBuilder builder =
        Run.process(
            List.of(),
            "conceal",
            image,
            "--pattern",
            "isolated",
            "-m",
            "xfse",
            "-o",
            folder.resolve("out.pgm"));
    builder
        .command()
        .addAll(
            1,
            List.of("-verbose:class", "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED"));
    Run run = Run.await(builder.start()).succeeded();
    assertThat(run.out()).contains(" jdk.incubator.vector.VectorSpecies ");
    assertThat(run.err()).startsWith("Concealed").hasLineCount(1);
  }
}
