package io.mend264.tools.internal.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.tools.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A definition and the folder that release 0.1.0 made from it. */
class StoredResultsTest {
  private static final Path STORED = Path.of("src/test/resources/release-0.1.0");

  @TempDir Path folder;

  private static List<Map<String, String>> table(Path results, String name) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (CSVParser parser = format.parse(Files.newBufferedReader(results.resolve(name + ".csv")))) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }

  @Test
  void merge_storedFolder_givesEveryStoredValueAndNoMadeUpShare() throws IOException {
    Run run = Run.of("experiment", "--merge", STORED.resolve("results"), "-o", folder).succeeded();

    for (String name : List.of("summary", "runs", "pictures")) {
      assertThat(table(folder, name))
          .zipSatisfy(
              table(STORED.resolve("results"), name),
              (now, then) ->
                  assertThat(now).containsAllEntriesOf(then).containsEntry("spatial_share", ""));
    }
    assertThat(run.err()).contains("30.72 +/- 0.28 dB").doesNotContain("warning", "filled");
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("<h1>Two baselines</h1>", "by mend264 0.1.0", "data:image/png")
        .doesNotContain(">NaN");
  }

  @Test
  void experiment_storedDefinitionAndFolder_repeatsItsRunsAndSaysWhy() throws IOException {
    try (Stream<Path> files = Files.walk(STORED)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(STORED.relativize(file)));
      }
    }

    Run run = Run.of("experiment", folder.resolve("sweep.txt"), "-o", folder.resolve("results"));

    assertThat(run.succeeded().err()).contains("results of mend264 0.1.0", "0 already done");
    assertThat(table(folder.resolve("results"), "runs"))
        .zipSatisfy(
            table(STORED.resolve("results"), "runs"),
            (now, then) -> {
              for (String key :
                  "input qp fmo loss method seed packets_lost lost_share".split(" ")) {
                assertThat(now).containsEntry(key, then.get(key));
              }
            });
  }
}
