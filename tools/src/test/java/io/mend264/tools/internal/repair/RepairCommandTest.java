package io.mend264.tools.internal.repair;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.mend264.tools.Clip;
import io.mend264.tools.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepairCommandTest {
  @TempDir Path folder;

  private Path damaged(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Clip.small().lose(2, 1).save(folder.resolve(name));
  }

  private static List<String> filesIn(Path root) throws IOException {
    try (Stream<Path> walk = Files.walk(root)) {
      return walk.filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString())
          .sorted()
          .toList();
    }
  }

  @Test
  void call_damagedFile_saysWhatItDid() throws IOException {
    Path output = folder.resolve("out.mp4");
    Run run = Run.of("repair", damaged("in.264"), "-o", output).succeeded();
    assertThat(run.err().lines())
        .containsExactly(
            "Wrote " + output + ": 8 pictures, 0:00.27.",
            "Copied 7 pictures (87.5%) and re-encoded 1 in 1 span.",
            "  0:00.07 to 0:00.13  2 pictures, 1 damaged, 1 re-encoded",
            "No audio was found.");
    assertThat(Run.of("repair", output).succeeded().err()).contains("No damage was found");
  }

  @Test
  void call_noOutput_neverReplacesAFile() throws IOException {
    Path input = damaged("in.264");
    Path taken = Files.writeString(folder.resolve("in.repaired.264"), "mine");
    Run.of("repair", input).succeeded();
    Run.of("repair", input, "--format", "mkv").succeeded();
    assertThat(taken).hasContent("mine");
    assertThat(filesIn(folder))
        .containsExactly("in.264", "in.repaired-2.264", "in.repaired.264", "in.repaired.mkv");
  }

  @Test
  void call_folder_goesOnAfterABadFileAndSumsUp() throws IOException {
    damaged("card/day/b.264");
    Files.writeString(folder.resolve("card/a.mp4"), "no video at all");
    Files.writeString(folder.resolve("card/notes.txt"), "passed over");
    Clip.small().save(folder.resolve("card/c.264"));
    Path out = folder.resolve("out");
    Run run = Run.of("repair", folder.resolve("card"), "-o", out);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .containsPattern("a.mp4 +failed")
        .containsPattern("b.264 +repaired +0:00.27 +87.5% +1 +none")
        .containsPattern("c.264 +intact +0:00.27 +100% +0")
        .contains("3 files: 1 repaired, 1 intact, 1 failed. Passed over 1 other file.");
    assertThat(filesIn(out)).containsExactly("c.repaired.264", "day/b.repaired.264");
  }

  @Test
  void call_filesOfOneName_getAnOutputEach() throws IOException {
    Path out = folder.resolve("out");
    Run.of("repair", damaged("one/in.264"), damaged("two/in.264"), "-o", out).succeeded();
    assertThat(filesIn(out)).containsExactly("in.repaired-2.264", "in.repaired.264");
  }

  @Test
  void call_reports_giveTheSpansAndKeepNamesAsText() throws IOException {
    Path json = folder.resolve("report.json");
    Path page = folder.resolve("report.html");
    Run.of("repair", damaged("<i>&.264"), "--report", json, "--report", page).succeeded();
    JsonObject file =
        JsonParser.parseString(Files.readString(json))
            .getAsJsonObject()
            .getAsJsonArray("files")
            .get(0)
            .getAsJsonObject();
    assertThat(file.get("result").getAsString()).isEqualTo("repaired");
    JsonObject span = file.getAsJsonArray("spans").get(0).getAsJsonObject();
    assertThat(span.get("start_us").getAsLong()).isEqualTo(66_733);
    assertThat(span.get("pictures").getAsInt()).isEqualTo(2);
    String html = Files.readString(page);
    assertThat(html)
        .contains("&lt;i&gt;&amp;.264", "left:25.000%;width:25.000%")
        .doesNotContain("<i>");
    assertThat(html.split("src=\"data:image/jpeg", -1)).hasSize(3);
  }

  @Test
  void call_wrongUsage_changesNothing() throws IOException {
    Path input = damaged("in.264");
    Run.of("repair", input, "-o", input).failed(2, "overwrite the input");
    Run.of("repair", input, "-o", folder.resolve("out.avi")).failed(2, ".mkv");
    Run.of("repair", input, input, "-o", folder.resolve("out.mp4")).failed(2, "folder");
    Run.of("repair", input, "--report", folder.resolve("report.txt")).failed(2, ".html");
    Run.of("repair", input, "--format", "gif").failed(2, "--format");
    Run.of("repair", "-").failed(2, "-o");
    Run.of("repair", folder.resolve("absent.mp4")).failed(1, "no such file");
    assertThat(filesIn(folder)).containsExactly("in.264");
  }
}
