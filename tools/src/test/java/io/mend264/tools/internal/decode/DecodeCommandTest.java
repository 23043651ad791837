package io.mend264.tools.internal.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.mend264.core.Frame;
import io.mend264.core.Quality;
import io.mend264.tools.Clip;
import io.mend264.tools.Run;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.frames.FrameSource;
import io.mend264.tools.internal.image.ImageFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecodeCommandTest {
  @TempDir Path folder;

  private Path file(String name) {
    return folder.resolve(name);
  }

  private Path damaged() throws IOException {
    return Clip.small().lose(1, 1).save(file("in.264"));
  }

  private JsonObject report() throws IOException {
    return JsonParser.parseString(Files.readString(file("report.json"))).getAsJsonObject();
  }

  private JsonObject reportedPicture(int index) throws IOException {
    return report().getAsJsonArray("per_picture").get(index).getAsJsonObject();
  }

  private List<Frame> frames(String name) throws IOException {
    List<Frame> frames = new ArrayList<>();
    try (FrameSource source = FrameSource.open(file(name), null)) {
      for (Frame frame = source.next(); frame != null; frame = source.next()) {
        frames.add(frame);
      }
    }
    return frames;
  }

  @Test
  void call_soundStreamThatChangesSize_writesEachPictureExactly() throws IOException {
    Clip clip = Clip.small().append(38, 22, 2);
    Run run = Run.of("decode", clip.save(file("in.264")), "-o", file("out.yuv")).succeeded();
    assertThat(file("out.yuv")).hasBinaryContent(clip.reconstruction());
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("10 pictures", "No damage");
  }

  @Test
  void call_y4m_takesItsHeaderFromTheStreamAndScalesToTheFirstSize() throws IOException {
    Path input = Clip.small().append(38, 22, 2).save(file("in.264"));
    assertThat(Run.of("decode", input, "-o", file("out.y4m")).succeeded().err()).contains("38x22");
    assertThat(Files.readString(file("out.y4m"), ISO_8859_1))
        .startsWith("YUV4MPEG2 W64 H48 F30000:1001 Ip A12:11 C420mpeg2 XCOLORRANGE=FULL\nFRAME\n");
    assertThat(frames("out.y4m")).hasSize(10).allMatch(new Size(64, 48)::fits);
  }

  @Test
  void call_mp4WithRate_isCloseToTheDecodeAndHasThatRate() throws IOException {
    Run.of("decode", damaged(), "-o", file("out.mp4"), "--fps", "12.5").succeeded();
    assertThat(frames("out.mp4")).hasSize(8);
    assertThat(Quality.psnr(frames("out.mp4").get(2).luma(), frames("in.264").get(2).luma()))
        .isGreaterThan(45);
    Run.of("decode", file("out.mp4"), "-o", file("out.y4m")).succeeded();
    assertThat(Files.readString(file("out.y4m"), ISO_8859_1)).contains(" F25:2 ");
  }

  @Test
  void call_numberedImages_countFromZero() throws IOException {
    Run.of("decode", damaged(), "-o", file("p%02d.png")).succeeded();
    assertThat(ImageFiles.read(file("p00.png")).width()).isEqualTo(64);
    assertThat(file("p07.png")).exists();
    assertThat(file("p08.png")).doesNotExist();
  }

  @Test
  void call_lostSlice_isReportedWithCauseAndHeirs() throws IOException {
    Run.of("decode", damaged(), "-o", "null", "--report", file("report.json")).succeeded();
    assertThat(report().toString())
        .contains(
            "\"format_version\":1,", "\"complete\":true,\"pictures\":8,\"damaged_pictures\":1,")
        .contains("\"inheriting_pictures\":2,\"lost_macroblocks\":4");
    assertThat(reportedPicture(1).toString())
        .contains("\"type\":\"P\"", "\"cause\":\"missing-slice\"", "{\"missing-slice\":[[4,7]]}");
    assertThat(reportedPicture(1).get("method").getAsString()).isNotEmpty();
    assertThat(reportedPicture(2).get("inherits_damage").getAsBoolean()).isTrue();
    assertThat(reportedPicture(2).get("cause").isJsonNull()).isTrue();
  }

  @Test
  void call_methodNone_leavesGreyUnlessTemporalIsAskedFor() throws IOException {
    Run.of("decode", damaged(), "-o", file("grey.y4m"), "-m", "none").succeeded();
    Run.of("decode", damaged(), "-o", file("copy.y4m"), "-m", "none", "--temporal", "copy")
        .succeeded();
    List<Frame> copied = frames("copy.y4m");
    assertThat(frames("grey.y4m").get(1).luma().get(20, 24)).isEqualTo(128);
    assertThat(copied.get(1).luma().get(20, 24)).isEqualTo(copied.get(0).luma().get(20, 24));
  }

  @Test
  void call_simulatedPattern_isRepeatableOnAnyThreadCount() throws IOException {
    Path input = Clip.small().save(file("in.264"));
    for (int threads : new int[] {1, 3}) {
      Run.of(
              "decode",
              input,
              "-o",
              file(threads + ".yuv"),
              "--simulate",
              "checkerboard",
              "--threads",
              threads,
              "--report",
              file("report.json"))
          .succeeded();
    }
    assertThat(file("1.yuv")).hasSameBinaryContentAs(file("3.yuv"));
    assertThat(report().get("lost_macroblocks").getAsInt()).isEqualTo(8 * 6);
    assertThat(reportedPicture(0).get("cause").getAsString()).isEqualTo("simulated");
  }

  @Test
  void call_noHeaders_failsWithoutTouchingTheOutputUntilTheyAreLent() throws IOException {
    Path input = Clip.small().loseHeaders().save(file("in.264"));
    Path output = Files.writeString(file("out.yuv"), "older");
    Run.of("decode", input, "-o", output).failed(1, "--headers-from");
    assertThat(output).hasContent("older");
    Run.of("decode", input, "-o", output, "--headers-from", Clip.small().save(file("good.264")))
        .succeeded();
    assertThat(output).hasBinaryContent(Clip.small().reconstruction());
  }

  @Test
  void call_failureHalfway_keepsWhatWasDecodedAndClosesTheReport() throws IOException {
    Files.createDirectory(file("3.png"));
    Run.of("decode", damaged(), "-o", file("%d.png"), "--report", file("report.json"))
        .failed(1, "3.png", "after 3 pictures");
    assertThat(file("2.png")).isNotEmptyFile();
    assertThat(report().toString()).contains("\"complete\":false,\"pictures\":3,");
  }

  @Test
  void call_timeBudget_namesTheSlowestPicture() throws IOException {
    assertThat(Run.of("decode", damaged(), "-o", "null", "--time-budget", 20).succeeded().err())
        .containsPattern("picture 1, [0-9.]+ ms");
  }

  @Test
  void call_outputOrReportIsAnotherArgument_refuses() throws IOException {
    Path input = Clip.small().save(file("in.mp4"));
    Run.of("decode", input, "-o", input).failed(2, "overwrite");
    Run.of("decode", input, "-o", "null", "--report", input).failed(2, "overwrite");
    Run.of("decode", damaged(), "-o", input, "--headers-from", input).failed(2, "overwrite");
    Run.of("decode", input, "-o", file("a.yuv"), "--report", file("a.yuv"))
        .failed(2, "two outputs");
  }

  @ParameterizedTest
  @CsvSource({
    "out.avi,--seed=1,.mp4",
    "out.png,--seed=1,%04d.png",
    "out.yuv,--temporal=maybe,boundary-matching",
    "out.yuv,--time-budget=0,--time-budget",
    "out.yuv,--time-budget=NaN,--time-budget",
    "out.yuv,--simulate=all,checkerboard",
    "out.yuv,--fps=0,30000/1001",
    "out.yuv,--idle=-1,--idle",
    "out.yuv,--idle=1,live"
  })
  void call_wrongOption_isAUsageError(String output, String option, String word)
      throws IOException {
    Run.of("decode", damaged(), "-o", file(output), option).failed(2, word);
  }
}
