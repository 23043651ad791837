package io.mend264.tools.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.mend264.core.Frame;
import io.mend264.tools.Run;
import io.mend264.tools.internal.common.RawVideoWriter;
import io.mend264.tools.internal.common.VideoInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  @TempDir Path folder;

  /** Writes black pictures whose right macroblock has these brightnesses. */
  private Path video(String name, int height, int... levels) throws IOException {
    Path file = folder.resolve(name);
    try (RawVideoWriter writer =
        RawVideoWriter.y4m(Files.newOutputStream(file), VideoInfo.DEFAULT)) {
      for (int level : levels) {
        Frame frame = Frame.allocate(32, height);
        frame.luma().crop(16, 0, 16, 16).fill(level);
        writer.write(frame);
      }
    }
    return file;
  }

  @Test
  void call_videos_averagesErrorsBeforeTakingDecibels() throws IOException {
    Path report = folder.resolve("report.json");
    Run run =
        Run.of(
            "compare",
            video("a", 16, 0, 0),
            video("b", 16, 0, 20),
            "--pattern",
            "checkerboard",
            "--report",
            report);
    assertThat(run.succeeded().out())
        .containsPattern("0 +inf +inf +inf +1.00000 +1.00000 +inf")
        .containsPattern("1 +25.121 .* 22.110")
        .containsPattern("all +28.131 .* 25.121");
    JsonObject json = JsonParser.parseString(Files.readString(report)).getAsJsonObject();
    assertThat(json.get("format_version").getAsInt()).isEqualTo(1);
    assertThat(json.get("mse_y").getAsDouble()).isEqualTo(100);
    assertThat(json.get("psnr_lost").getAsDouble()).isCloseTo(25.1205, within(1e-4));
    assertThat(json.get("psnr_cb").isJsonNull()).isTrue();
    assertThat(json.getAsJsonArray("per_picture")).hasSize(2);
  }

  @Test
  void call_differentLengths_comparesTheCommonPartAndWarns() throws IOException {
    Run run = Run.of("compare", video("a", 16, 5, 5, 9), video("b", 16, 5, 5), "--summary");
    assertThat(run.succeeded().out()).hasLineCount(2).containsPattern("all +inf");
    assertThat(run.err()).contains("b ends after 2 pictures");
  }

  @Test
  void call_differentSizes_namesBoth() throws IOException {
    Run.of("compare", video("a", 16, 0), video("b", 32, 0)).failed(1, "32x16", "32x32");
  }

  @Test
  void call_reportIsAnInput_refuses() throws IOException {
    Path second = video("b", 16, 0);
    Run.of("compare", video("a", 16, 0), second, "--report", second).failed(2, "overwrite");
  }
}
