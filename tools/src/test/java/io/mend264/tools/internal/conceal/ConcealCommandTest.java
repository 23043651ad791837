package io.mend264.tools.internal.conceal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.mend264.core.Plane;
import io.mend264.core.Workers;
import io.mend264.tools.Run;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConcealCommandTest {
  private static final int WIDTH = 75;
  private static final int HEIGHT = 53;

  @TempDir Path folder;
  private final Plane holes = Plane.allocate(WIDTH, HEIGHT);
  private Path mask;
  private Path output;

  @BeforeEach
  void drawMask() throws IOException {
    for (int y = 5; y < 45; y++) {
      holes.crop(y + 10, y, 6, 1).fill(1);
    }
    mask = save(StillImage.of(holes), "mask.png");
    output = folder.resolve("out.png");
  }

  private Path save(StillImage image, String name) throws IOException {
    ImageFiles.write(image, folder.resolve(name), Workers.serial());
    return folder.resolve(name);
  }

  /** A smooth ramp, opaque, which in 16 bits uses only a small part of the range. */
  private static int ramp(StillImage image, int pixel, int channel) {
    if (channel == image.colourChannels()) {
      return image.maxValue();
    }
    int value = 30 + pixel % WIDTH + pixel / WIDTH + 25 * channel;
    return image.maxValue() == 255 ? value : 5000 + 3 * value;
  }

  private Path damagedRamp(int channels, int sampleBytes) throws IOException {
    StillImage image = StillImage.allocate(WIDTH, HEIGHT, channels, sampleBytes);
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
      for (int channel = 0; channel < channels; channel++) {
        image.set(pixel, channel, holes.data()[pixel] == 0 ? ramp(image, pixel, channel) : 0);
      }
    }
    return save(image, "in.png");
  }

  @ParameterizedTest
  @CsvSource({"1,1,4", "2,1,4", "3,1,6", "4,1,6", "1,2,12", "4,2,18"})
  void call_anyLayout_fillsTheHoleAndKeepsEveryOtherSample(
      int channels, int sampleBytes, int tolerance) throws IOException {
    Run.of("conceal", damagedRamp(channels, sampleBytes), "--mask", mask, "-o", output).succeeded();
    StillImage result = ImageFiles.read(output);
    assertThat(result.channels()).isEqualTo(channels);
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
      for (int channel = 0; channel < channels; channel++) {
        boolean exact = holes.data()[pixel] == 0 || channel == result.colourChannels();
        assertThat(result.get(pixel, channel))
            .isCloseTo(ramp(result, pixel, channel), within(exact ? 0 : tolerance));
      }
    }
  }

  @Test
  void call_patternWithNone_greysItsBlocksUpToTheEdge() throws IOException {
    Path black = save(StillImage.allocate(WIDTH, HEIGHT, 3, 1), "black.png");
    Run.of("conceal", black, "--pattern", "checkerboard", "--block", 8, "-m", "none", "-o", output)
        .succeeded();
    StillImage result = ImageFiles.read(output);
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
      assertThat(result.get(pixel, 2)).isEqualTo((pixel % WIDTH / 8 + pixel / WIDTH / 8) % 2 * 128);
    }
  }

  @Test
  void call_maskOfWholeBlocks_equalsThePatternOnAnyThreadCount() throws IOException {
    Path input = damagedRamp(1, 1);
    holes.fill(0);
    holes.crop(32, 16, 16, 16).fill(255);
    Path other = folder.resolve("other.png");
    Run.of(
            "conceal",
            input,
            "--mask",
            save(StillImage.of(holes), "m.png"),
            "--threads",
            1,
            "-o",
            other)
        .succeeded();
    Run.of("conceal", input, "--pattern", "isolated", "--threads", 3, "-o", output).succeeded();
    assertThat(output).hasSameBinaryContentAs(other);
  }

  @Test
  void call_maskOfAnotherSize_namesBothSizesAndWritesNothing() throws IOException {
    Path small = save(StillImage.allocate(8, 9, 1, 1), "small.png");
    Run.of("conceal", small, "--mask", mask, "-o", output).failed(1, "75x53", "8x9");
    assertThat(output).doesNotExist();
  }

  @Test
  void call_textFile_saysItIsNoImage() throws IOException {
    Path text = Files.writeString(folder.resolve("text.png"), "hello");
    Run.of("conceal", text, "--mask", mask, "-o", output).failed(1, "text.png", "not an image");
  }

  @Test
  void call_outputIsALinkToAnInput_refuses() throws IOException {
    Path input = damagedRamp(1, 1);
    Run.of("conceal", input, "--mask", mask, "-o", Files.createLink(output, input))
        .failed(2, "overwrite");
    Run.of("conceal", input, "--mask", mask, "-o", mask).failed(2, "overwrite");
  }

  @ParameterizedTest
  @CsvSource({
    "--method=nope,balanced",
    "--param=nope=1,--param",
    "--threads=0,--threads",
    "--block=7,--block",
    "--pattern=isolated,exclude"
  })
  void call_wrongOption_isAUsageError(String option, String word) throws IOException {
    Run.of("conceal", damagedRamp(1, 1), "--mask", mask, "-o", output, option).failed(2, word);
  }

  @Test
  void call_jpegOutput_warnsOfTheLoss() throws IOException {
    Run run = Run.of("conceal", damagedRamp(4, 1), "--mask", mask, "-o", folder.resolve("o.jpg"));
    assertThat(run.succeeded().err()).contains("warning", "with loss");
  }
}
