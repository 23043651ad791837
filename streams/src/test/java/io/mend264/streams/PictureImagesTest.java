package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Frame;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.track.DisplayData;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PictureImagesTest {
  @ParameterizedTest
  @CsvSource({
    "16, 128, 128, 6, false, 17, 000000",
    "235, 128, 128, 1, false, 17, ffffff",
    "16, 128, 128, 6, true, 17, 101010",
    "81, 90, 240, 6, false, 17, fe0000",
    "63, 102, 240, 1, false, 17, ff0100",
    "81, 90, 240, 2, false, 720, fe0000",
    "63, 102, 240, 2, false, 1280, ff0100"
  })
  void toBufferedImage_knownColour_usesMatrixAndRange(
      int luma, int cb, int cr, int matrix, boolean fullRange, int width, String rgb) {
    Frame frame = Frame.allocate(width, 3);
    frame.luma().fill(luma);
    frame.cb().fill(cb);
    frame.cr().fill(cr);

    BufferedImage image = PictureImages.toBufferedImage(frame, matrix, fullRange);

    assertThat("%06x".formatted(image.getRGB(width - 1, 2) & 0xffffff)).isEqualTo(rgb);
  }

  @ParameterizedTest
  @CsvSource({"bt709, pc", "bt2020nc, tv"})
  void toBufferedImage_streamNamesItsMatrix_agreesWithFfmpeg(
      String matrix, String range, @TempDir Path folder) throws Exception {
    Ffmpeg.run(
        folder,
        "-f lavfi -i testsrc2=200x120 -frames:v 1 -colorspace %s -color_range %s a.264"
            .formatted(matrix, range));
    byte[] expected =
        Ffmpeg.run(
            folder,
            "-i a.264 -sws_flags neighbor+accurate_rnd+full_chroma_int -pix_fmt rgb24 -f rawvideo -");

    try (VideoReader video = VideoReader.open(folder.resolve("a.264"))) {
      BufferedImage image = PictureImages.toBufferedImage(video.next());
      int worst = 0;
      for (int i = 0; i < expected.length; i++) {
        int ours = (image.getRGB(i / 3 % 200, i / 600) >> (16 - 8 * (i % 3))) & 0xff;
        worst = Math.max(worst, Math.abs(ours - (expected[i] & 0xff)));
      }
      assertThat(expected).hasSize(200 * 120 * 3);
      assertThat(worst).isLessThanOrEqualTo(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, true, 3, 321654",
    "90, false, 2, 415263",
    "180, false, 3, 654321",
    "270, false, 2, 362514",
    "90, true, 2, 635241"
  })
  void upright_anyOrientation_mirrorsAndThenTurnsClockwise(
      int degrees, boolean mirrored, int width, String expected) {
    BufferedImage image = new BufferedImage(3, 2, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, 3, 2, new int[] {1, 2, 3, 4, 5, 6}, 0, 3);

    BufferedImage turned =
        PictureImages.upright(image, DisplayData.NONE.withRotation(degrees, mirrored));

    StringBuilder pixels = new StringBuilder();
    for (int index = 0; index < 6; index++) {
      pixels.append(turned.getRGB(index % width, index / width) & 0xff);
    }
    assertThat(turned.getWidth()).isEqualTo(width);
    assertThat(pixels).hasToString(expected);
  }
}
