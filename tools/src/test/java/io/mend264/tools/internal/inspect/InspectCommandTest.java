package io.mend264.tools.internal.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.tools.Clip;
import io.mend264.tools.Run;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  @TempDir Path folder;
  private Path input;

  @BeforeEach
  void saveClip() throws IOException {
    input = Clip.small().append(32, 32, 1).lose(1, 1).save(folder.resolve("in.264"));
  }

  @Test
  void call_damagedStream_listsEachSequenceAndLoss() {
    assertThat(Run.of("inspect", input).succeeded().out())
        .contains("64x48 (4x3 macroblocks)", "32x32 (2x2 macroblocks)", "Baseline profile", "CAVLC")
        .contains("29.97 pictures/s, pixel aspect 12:11, full range, BT.709")
        .containsPattern("\n +1 +0.033 +P .* 4 +missing-slice 4-7")
        .containsPattern("\n +2 +0.067 +P .* 0 +inherited")
        .contains("9 pictures. 1 damaged picture lost 4 macroblocks");
  }

  @Test
  void call_damagedOnlyWithSlicesAndDrawing_showsThatPictureAlone() {
    String out = Run.of("inspect", input, "--damaged", "--slices", "--draw").succeeded().out();
    assertThat(out).contains("slice P at 8: 4 macroblocks").doesNotContain("slice P at 4", "IDR");
    assertThat(out.lines().map(String::strip)).containsSequence("....", "####", "....");
  }

  @Test
  void call_maps_outlinesTheLossInDamagedPicturesOnly() throws IOException {
    Run.of("inspect", input, "--maps", folder.resolve("%d.png")).succeeded();
    assertThat(folder.resolve("0.png")).doesNotExist();
    StillImage map = ImageFiles.read(folder.resolve("1.png"));
    assertThat(map.get(16 * 64 + 30, 1)).isEqualTo(0x20);
    assertThat(map.get(15 * 64 + 30, 1)).isGreaterThan(100);
  }

  @Test
  void call_mapsWithoutANumber_isAUsageError() {
    Run.of("inspect", input, "--maps", folder.resolve("map.png")).failed(2, "%04d.png");
  }
}
