package io.mend264.tools.internal.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mend264.tools.Run;
import io.mend264.tools.internal.image.ImageFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @TempDir Path folder;

  private static double figure(String text, String label) {
    Matcher matcher = Pattern.compile(label + " +([0-9.]+)").matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return Double.parseDouble(matcher.group(1));
  }

  @Test
  void call_newFolder_printsTheGainThatCompareMeasures() throws IOException {
    Path demo = folder.resolve("demo");
    String out = Run.of("demo", "-o", demo).succeeded().out();
    double repaired = figure(out, "with concealment");
    assertThat(repaired).isGreaterThan(figure(out, "without concealment") + 10);
    Run compare = Run.of("compare", demo.resolve("original.264"), demo.resolve("damaged.264"));
    assertThat(figure(compare.succeeded().out(), "all")).isCloseTo(repaired, within(0.051));
    assertThat(ImageFiles.read(demo.resolve("comparison.png")).width())
        .isGreaterThan(3 * Scene.WIDTH);
    assertThat(out).contains("re-encoded", "(PCM) was copied");
    assertThat(Run.of("repair", demo.resolve("fixed.mov")).succeeded().err())
        .contains("72 pictures", "No damage was found", "(PCM) was copied");
  }

  @Test
  void call_folderIsAFile_saysSo() throws IOException {
    Run.of("demo", "-o", Files.createFile(folder.resolve("taken")))
        .failed(1, "taken", "in the way");
  }
}
