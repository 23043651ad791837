package io.mend264.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Containers, captures and bad starts from the outside corpus; docs/corpus.md has the tables' form.
 */
class AwkwardCorpusTest {
  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> decode_awkwardFile_givesWhatItsRowSays() throws IOException {
    Path folder = folder("awkward");
    return rows(folder)
        .map(row -> dynamicTest(row[0], () -> check(folder.resolve(row[0]), row[1])));
  }

  /** The codec's own tests read the raw streams of these tables. */
  @TestFactory
  Stream<DynamicTest> decode_cleanTransportStream_isExactAndUndamaged() throws IOException {
    Path folder = folder("clean");
    return rows(folder)
        .filter(row -> row[0].endsWith(".ts"))
        .map(
            row ->
                dynamicTest(
                    row[0],
                    () -> {
                      check(folder.resolve(row[0]), "md5=" + row[1]);
                      assertThat(report().get("damaged_pictures").getAsInt()).isZero();
                    }));
  }

  private static Path folder(String name) {
    String corpus = System.getProperty("mend264.corpus", "");
    assumeTrue(
        !corpus.isBlank() && Files.isDirectory(Path.of(corpus, name)), "the corpus is not given");
    return Path.of(corpus, name);
  }

  private static Stream<String[]> rows(Path folder) throws IOException {
    List<String[]> rows = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path table : files.filter(file -> file.toString().endsWith(".tsv")).sorted().toList()) {
        Files.readAllLines(table).stream().skip(1).forEach(line -> rows.add(line.split("\t")));
      }
    }
    return rows.stream();
  }

  private void check(Path file, String expectation) throws Exception {
    String[] words = expectation.split("[= ]");
    boolean asMp4 = words[0].equals("seconds") || words[0].equals("looks");
    Path output = scratch.resolve(asMp4 ? "out.mp4" : "out.yuv");
    Run run = decode(file, output);
    String said = run.err().replace(file.toString(), "");
    assertThat(run.status())
        .as(said)
        .isIn(
            words[0].equals("says") ? List.of(0, 1) : List.of(words[0].equals("refused") ? 1 : 0));
    switch (words[0]) {
      case "refused", "says" -> assertThat(said).containsIgnoringCase(words[1]);
      case "md5" -> assertThat(md5(output)).isEqualTo(words[1]);
      case "looks" -> assertThat(looks(output)).isEqualTo(looks(file));
      case "seconds" -> {
        double seconds = Double.parseDouble(words[1]);
        assertThat(Double.parseDouble(probe(output, "format=duration").get(0).split("=")[1]))
            .isCloseTo(seconds, within(Math.max(0.1, seconds / 40)));
      }
      default -> {
        String[] bounds = words[1].split("\\.\\.");
        assertThat(report().get("pictures").getAsInt())
            .isBetween(Integer.valueOf(bounds[0]), Integer.valueOf(bounds[bounds.length - 1]));
      }
    }
    if (expectation.endsWith("damaged")) {
      assertThat(report().get("damaged_pictures").getAsInt()).isPositive();
    }
  }

  private Run decode(Path file, Path output) throws IOException {
    Path report = scratch.resolve("report.json");
    Files.deleteIfExists(output);
    Files.deleteIfExists(report);
    List<Object> command =
        new ArrayList<>(
            List.of("decode", file, "-o", output, "--report", report, "--effort", "realtime"));
    Path donor = Path.of(file.toString().replaceFirst("\\.[^.]*$", ".donor.mp4"));
    if (Files.exists(donor)) {
      command.addAll(List.of("--headers-from", donor));
    }
    return Run.of(command.toArray());
  }

  private JsonObject report() throws IOException {
    return JsonParser.parseString(Files.readString(scratch.resolve("report.json")))
        .getAsJsonObject();
  }

  private static String md5(Path file) throws Exception {
    MessageDigest digest = MessageDigest.getInstance("MD5");
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Returns what FFmpeg finds of rotation, pixel shape and colour, but for default values. */
  private static List<String> looks(Path file) throws Exception {
    return probe(
            file,
            "stream=sample_aspect_ratio,color_range,color_space,color_transfer,color_primaries:stream_side_data=rotation")
        .stream()
        .filter(line -> !line.matches(".*=(unknown|tv|1:1|0:1|N/A|0)"))
        .toList();
  }

  private static List<String> probe(Path file, String entries) throws Exception {
    Process process;
    try {
      process =
          new ProcessBuilder(
                  "ffprobe",
                  "-v",
                  "quiet",
                  "-select_streams",
                  "v:0",
                  "-show_entries",
                  entries,
                  "-of",
                  "default=nw=1",
                  file.toString())
              .start();
    } catch (IOException absent) {
      return Assumptions.abort("FFmpeg is not installed");
    }
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(process.waitFor()).isZero();
    return lines;
  }
}
