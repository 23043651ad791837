package io.mend264.codec;

import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** The outside corpus, whose folder is the property {@code mend264.corpus}; see docs/corpus.md. */
final class Corpus {
  interface Check {
    void run(Path folder, Map<String, String> row) throws IOException;
  }

  private Corpus() {}

  /** Returns a folder of the corpus, if the corpus is given and has it. */
  static Optional<Path> folder(String name) {
    String root = System.getProperty("mend264.corpus", "");
    return Optional.of(Path.of(root, name))
        .filter(folder -> !root.isEmpty() && Files.isDirectory(folder));
  }

  /**
   * Returns a test for each row of a folder's tables that names a raw stream, or one skipped test.
   */
  static Stream<DynamicTest> cases(String name, Check check) throws IOException {
    Optional<Path> folder = folder(name);
    if (folder.isEmpty()) {
      return Stream.of(dynamicTest(name, () -> abort("the corpus has no folder " + name)));
    }
    return rawStreams(folder.get()).stream()
        .map(row -> dynamicTest(row.get("name"), () -> check.run(folder.get(), row)));
  }

  /**
   * Returns the rows of a folder's tables, but for transport streams. The first cell is {@code
   * name}.
   */
  static List<Map<String, String>> rawStreams(Path folder) throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path table : files.filter(file -> file.toString().endsWith(".tsv")).sorted().toList()) {
        rows.addAll(rows(table));
      }
    }
    rows.removeIf(row -> row.get("name").endsWith(".ts"));
    return rows;
  }

  static List<Map<String, String>> rows(Path table) throws IOException {
    List<String[]> lines =
        Files.readAllLines(table).stream().map(line -> line.split("\t")).toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (String[] cells : lines.subList(1, lines.size())) {
      Map<String, String> row = new HashMap<>(Map.of("name", cells[0]));
      for (int i = 0; i < cells.length; i++) {
        row.put(lines.get(0)[i], cells[i]);
      }
      rows.add(row);
    }
    return rows;
  }

  static List<NalUnit> units(Path stream) throws IOException {
    return Decoding.split(Files.readAllBytes(stream));
  }
}
