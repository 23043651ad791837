package io.mend264.tools.internal.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import io.mend264.tools.Clip;
import io.mend264.tools.Oracle;
import io.mend264.tools.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The summary and the report say that all is well only when it is. */
class DecodeSummaryTest {
  private static final String SOURCE = "-f lavfi -i testsrc2=96x64:duration=1 ";

  @TempDir Path folder;

  private Run decode(Path input, String output, Object... options) {
    List<Object> args = new ArrayList<>(List.of("decode", input, "-o", folder.resolve(output)));
    args.addAll(List.of("--report", folder.resolve("report.json")));
    args.addAll(List.of(options));
    return Run.of(args.toArray());
  }

  private String report() throws IOException {
    return JsonParser.parseString(Files.readString(folder.resolve("report.json"))).toString();
  }

  @Test
  void decode_intactFile_saysSoAndReportsTheEffort() throws IOException {
    Path input = Clip.small().save(folder.resolve("in.264"));

    assertThat(decode(input, "out.y4m").succeeded().err()).hasLineCount(2).contains("No damage");
    assertThat(report()).contains("\"intact\":true", "\"notes\":[]", "\"effort\":\"full\"");
    decode(input, "out.y4m", "--effort", "Realtime").succeeded();
    assertThat(report()).contains("\"effort\":\"realtime\"");
    decode(input, "out.y4m", "--effort", "some").failed(2, "full or realtime");
  }

  @Test
  void decode_sliceThatCannotBeUsed_isNamedThoughNoPictureIsDamaged() throws IOException {
    Path input = Clip.small().save(folder.resolve("in.264"));
    // A P slice that names PPS 14.
    Files.write(
        input,
        new byte[] {0, 0, 1, 0x41, (byte) 0xc7, (byte) 0xff, 0x55},
        StandardOpenOption.APPEND);

    String said = decode(input, "out.yuv").succeeded().err();

    assertThat(said).contains("warning: 4 bytes of video not used").doesNotContain("No damage");
    assertThat(report()).contains("\"intact\":false", "{\"kind\":\"unused\",\"amount\":4,");
    assertThat(Run.of("inspect", input).out())
        .contains("Note: 4 bytes")
        .doesNotContain("No damage");
  }

  @Test
  void decode_mp4CutBetweenPictures_saysThatItIsCutOff() throws Exception {
    Oracle.ffmpeg(folder, SOURCE + "-pix_fmt yuv420p -bf 0 -movflags +faststart whole.mp4");
    String file = Files.readString(folder.resolve("whole.mp4"), ISO_8859_1);
    ByteBuffer bytes = ByteBuffer.wrap(file.getBytes(ISO_8859_1));
    int end = file.indexOf("mdat") + 4;
    for (int unit = 0; unit < 10; unit++) {
      end += 4 + bytes.getInt(end);
    }
    Path input = Files.write(folder.resolve("in.mp4"), Arrays.copyOf(bytes.array(), end));

    assertThat(decode(input, "out.yuv").succeeded().err())
        .contains("cut off")
        .doesNotContain("No damage");
    assertThat(report()).contains("\"intact\":false", "\"kind\":\"cut-off\"");
  }

  @Test
  void decode_headersOfOtherSettings_namesTheOption() throws Exception {
    Oracle.ffmpeg(folder, SOURCE + "-pix_fmt yuv420p donor.264");
    Path input = Clip.small().loseHeaders().save(folder.resolve("in.264"));

    assertThat(decode(input, "out.yuv", "--headers-from", folder.resolve("donor.264")).err())
        .contains("--headers-from");
  }

  @Test
  void decode_pauseInTheVideo_warnsOnlyForY4m() throws Exception {
    Oracle.ffmpeg(
        folder, SOURCE + "-pix_fmt yuv420p -vf setpts=PTS+gt(N\\,15)*50 -vsync vfr in.mp4");
    Path input = folder.resolve("in.mp4");

    assertThat(decode(input, "out.y4m").succeeded().err()).contains("uneven", "by up to 2.00 s");
    assertThat(decode(input, "out.y4m", "--fps", 25).succeeded().err()).doesNotContain("uneven");
    assertThat(decode(input, "out.mp4").succeeded().err()).doesNotContain("warning");
  }

  @Test
  void decode_audioIntoMp4_pointsToRepair() throws Exception {
    Oracle.ffmpeg(folder, SOURCE + "-f lavfi -i sine=duration=1 -pix_fmt yuv420p in.mp4");
    Path input = folder.resolve("in.mp4");

    assertThat(decode(input, "out.mp4").succeeded().err()).contains("audio", "mend264 repair");
    assertThat(decode(input, "out.yuv").succeeded().err()).doesNotContain("audio");
    assertThat(Run.of("inspect", input).out()).containsPattern("Audio: +AAC, 44100 Hz, 1 channel");
  }
}
