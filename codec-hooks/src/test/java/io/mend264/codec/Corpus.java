package io.mend264.codec;

import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** The outside corpus, whose folder is the property {@code mend264.corpus}. */
final class Corpus {
  interface Check {
    void run(Path folder, Map<String, String> row) throws IOException;
  }

  private Corpus() {}

  /** Returns a test for each row of a table, or one skipped test without the corpus. */
  static Stream<DynamicTest> cases(String table, Check check) throws IOException {
    String root = System.getProperty("mend264.corpus", "");
    if (root.isEmpty()) {
      return Stream.of(dynamicTest(table, () -> abort("mend264.corpus is not set")));
    }
    Path file = Path.of(root, table);
    List<String[]> lines = Files.readAllLines(file).stream().map(line -> line.split("\t")).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells -> {
              Map<String, String> row = new HashMap<>();
              for (int i = 0; i < cells.length; i++) {
                row.put(lines.get(0)[i], cells[i]);
              }
              return dynamicTest(cells[0], () -> check.run(file.getParent(), row));
            });
  }

  static List<NalUnit> units(Path stream) throws IOException {
    return Decoding.split(Files.readAllBytes(stream));
  }
}
