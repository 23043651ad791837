package io.mend264.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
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
    Run.of("repair").failed(2, "'repair'", "decode");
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
}
