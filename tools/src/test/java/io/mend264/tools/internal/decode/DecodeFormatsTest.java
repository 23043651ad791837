package io.mend264.tools.internal.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.mend264.tools.Oracle;
import io.mend264.tools.Run;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every sample format through every output, with FFmpeg as the maker of inputs and the oracle. */
class DecodeFormatsTest {
  private static final String SOURCE = "-f lavfi -i testsrc2=96x64:rate=50 -frames:v 3 ";
  private static final String INTERLACED = "-flags +ildct+ilme -vf tinterlace=interleave_";

  @TempDir Path folder;

  private Path encode(String options, String name) throws Exception {
    Oracle.ffmpeg(folder, SOURCE + options + " " + name);
    return folder.resolve(name);
  }

  private static String codec(String format) {
    return format.equals("gbrp") ? "-c:v libx264rgb" : "-pix_fmt " + format;
  }

  private static String header(Path y4m) throws IOException {
    return Files.readString(y4m, ISO_8859_1).lines().findFirst().orElseThrow();
  }

  /** Returns the mean difference between an image and packed RGB. */
  private double distance(String image, byte[] rgb) throws IOException {
    StillImage ours = ImageFiles.read(folder.resolve(image));
    assertThat(rgb).hasSize(3 * ours.width() * ours.height());
    return IntStream.range(0, rgb.length)
        .map(at -> Math.abs(ours.get(at / 3, at % 3) - (rgb[at] & 0xff)))
        .average()
        .orElseThrow();
  }

  private byte[] firstAsRgb(String arguments) throws Exception {
    return Oracle.ffmpeg(
        folder,
        arguments
            + " -frames:v 1 -sws_flags neighbor+accurate_rnd+full_chroma_int -pix_fmt rgb24"
            + " -f rawvideo -");
  }

  @ParameterizedTest
  @CsvSource({"yuv420p10le, C420p10", "yuv422p, C422", "yuv422p10le, C422p10", "yuv444p, C444"})
  void decode_otherFormat_keepsItInRawVideoAndY4m(String format, String tag) throws Exception {
    Path input = encode(codec(format), "in.264");
    Path raw = folder.resolve("out.yuv");
    Path y4m = folder.resolve("out.y4m");

    Run.of("decode", input, "-o", raw).succeeded();
    assertThat(Run.of("decode", input, "-o", y4m).succeeded().err()).doesNotContain("warning");

    assertThat(raw).hasBinaryContent(Oracle.ffmpeg(folder, "-i in.264 -f rawvideo -"));
    assertThat(raw).hasBinaryContent(Oracle.ffmpeg(folder, "-i out.y4m -f rawvideo -"));
    assertThat(header(y4m)).contains(" Ip ", " " + tag + " ");
    assertThat(Run.of("compare", raw, input, "--summary").succeeded().out())
        .containsPattern("all +inf +inf +inf +1.0");
    assertThat(Run.of("compare", y4m, raw, "--pixel-format", format).succeeded().err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"yuv420p10le", "yuv422p10le", "yuv444p", "gbrp", "gray"})
  void decode_otherFormat_givesImagesOfTheRightColour(String format) throws Exception {
    Run.of("decode", encode(codec(format), "in.264"), "-o", folder.resolve("%d.png")).succeeded();

    assertThat(distance("0.png", firstAsRgb("-i in.264"))).isLessThan(1);
  }

  @Test
  void decode_rgbToY4m_convertsWithAWarning() throws Exception {
    Path input = encode(codec("gbrp"), "in.264");

    Run run = Run.of("decode", input, "-o", folder.resolve("out.y4m")).succeeded();
    Run.of("decode", input, "-o", folder.resolve("%d.png")).succeeded();

    assertThat(run.err()).contains("Y4M cannot hold gbrp");
    assertThat(distance("0.png", firstAsRgb("-i out.y4m"))).isLessThan(1);
    assertThat(Run.of("inspect", input).succeeded().out()).contains("4:4:4, 8-bit", "RGB");
  }

  @ParameterizedTest
  @CsvSource({"top, It, TFF", "bottom, Ib, BFF"})
  void decode_interlaced_statesTheOrderAndDeinterlacesImages(String first, String tag, String word)
      throws Exception {
    Path input =
        encode(
            "-pix_fmt yuv444p -qp 4 "
                + INTERLACED
                + first
                + ",setfield="
                + word.toLowerCase(Locale.ROOT),
            "in.264");

    Run.of("decode", input, "-o", folder.resolve("out.y4m")).succeeded();
    Run.of("decode", input, "-o", folder.resolve("%d.png")).succeeded();
    Run.of("decode", input, "-o", folder.resolve("w%d.png"), "--no-deinterlace").succeeded();

    assertThat(header(folder.resolve("out.y4m"))).contains(" " + tag + " ");
    assertThat(Run.of("inspect", input).succeeded().out()).contains("interlaced coding", word);
    byte[] woven = firstAsRgb("-i in.264");
    assertThat(distance("w0.png", woven)).isLessThan(1).isLessThan(distance("0.png", woven));
    StillImage shown = ImageFiles.read(folder.resolve("0.png"));
    StillImage both = ImageFiles.read(folder.resolve("w0.png"));
    for (int pixel = 0; pixel < 96 * 64; pixel++) {
      if (pixel / 96 % 2 == (first.equals("top") ? 0 : 1)) {
        assertThat(shown.get(pixel, 1)).isEqualTo(both.get(pixel, 1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {90, 180, 270})
  void decode_turnedVideo_givesUprightImages(int degrees) throws Exception {
    encode("-pix_fmt yuv420p", "flat.mp4");
    byte[] file = Files.readAllBytes(folder.resolve("flat.mp4"));
    int matrix = new String(file, ISO_8859_1).lastIndexOf("tkhd") + 44;
    int cos = (int) Math.round(Math.cos(Math.toRadians(degrees))) << 16;
    int sin = (int) Math.round(Math.sin(Math.toRadians(degrees))) << 16;
    ByteBuffer.wrap(file)
        .position(matrix)
        .putInt(cos)
        .putInt(sin)
        .putInt(0)
        .putInt(-sin)
        .putInt(cos);
    Path input = Files.write(folder.resolve("in.mp4"), file);

    Run.of("decode", input, "-o", folder.resolve("%d.png")).succeeded();

    assertThat(distance("0.png", firstAsRgb("-i in.mp4"))).isLessThan(1);
    assertThat(Run.of("inspect", input).succeeded().out()).contains("turned " + degrees);
  }

  @Test
  void compare_tenBits_measuresAgainstTheirOwnPeak() throws IOException {
    byte[] samples = new byte[2 * 16 * 16 * 3];
    Path a = Files.write(folder.resolve("a_16x16.yuv"), samples);
    for (int at = 0; at < samples.length; at += 2) {
      samples[at] = 1;
    }
    Path b = Files.write(folder.resolve("b_16x16.yuv"), samples);

    assertThat(Run.of("compare", a, b, "--pixel-format", "yuv444p10le").succeeded().out())
        .containsPattern("0 +60.198 +60.198 +60.198");
    Run.of("compare", a, b, "--pixel-format", "nv12").failed(2, "yuv422p10le");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gray", "gray10le"})
  void compare_monochrome_readsTheLumaPlaneAlone(String format) throws Exception {
    Path raw = encode("-f rawvideo -pix_fmt " + format, "in.yuv");
    Oracle.ffmpeg(folder, "-f rawvideo -s 96x64 -pix_fmt " + format + " -i in.yuv -qp 0 in.264");

    Run run = Run.of("compare", raw, folder.resolve("in.264"), "--pixel-format", format);

    assertThat(run.succeeded().out()).containsPattern("2 +inf +inf +inf .*\n +all +inf");
    assertThat(run.err()).isEmpty();
  }

  /** FFmpeg cannot make these. Its Y4M reader and its RGB conversion are still the oracle. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "deep/jm-420-9 | Ip A0:0 C420p9 | 4:2:0, 9-bit",
        "deep/jm-420-luma10-chroma8 | Ip A0:0 C420p10 | 10-bit luma, 8-bit chroma",
        "deep/jm-422-14-cavlc | Ip A0:0 C422p14 | 4:2:2, 14-bit",
        "deep/jm-444-12-field | It A0:0 C444p12 | TFF fields",
        "deep/jm-444-separate | Ip A0:0 C444 | colour plane 2",
        "interlaced/jm-field-ip-cavlc | It A0:0 C420mpeg2 | 1151 bytes, bottom field",
        "interlaced/jm-mbaff-temporal | It A0:0 C420mpeg2 | TFF MBAFF",
        "extended/jm-ext-dp-ip | Ip A0:0 C420mpeg2 | in data partitions",
        "extended/jm-ext-sp-grey | Ip A0:0 C420mpeg2 | slice SP at 0",
        "extended/jm-ext-si | Ip A0:0 C420mpeg2 | slice SI at 0"
      })
  void commands_formatOfTheCorpus_agreeOnIt(String name, String tags, String listed)
      throws Exception {
    String corpus = System.getProperty("mend264.corpus", "");
    assumeFalse(corpus.isEmpty(), "needs the corpus");
    Path input = Path.of(corpus, "clean", name + ".264");
    Path y4m = folder.resolve("out.y4m");

    Run.of("decode", input, "-o", y4m).succeeded();
    Run.of("decode", input, "-o", folder.resolve("%d.ppm"), "--no-deinterlace").succeeded();

    assertThat(header(y4m)).contains(" " + tags + " ");
    assertThat(distance("0.ppm", firstAsRgb("-i out.y4m"))).isLessThan(1.5);
    assertThat(Run.of("inspect", input, "--slices").succeeded().out()).contains(listed);
    assertThat(Run.of("compare", y4m, input).succeeded().out())
        .containsPattern("all +inf +inf +inf");
  }

  @Test
  void inspect_dataPartitions_countsTheBytesOfAllThree() throws IOException {
    String corpus = System.getProperty("mend264.corpus", "");
    assumeFalse(corpus.isEmpty(), "needs the corpus");
    Path input = Path.of(corpus, "clean/extended/jm-ext-dp-ip.264");

    long bytes =
        Pattern.compile("(\\d+) bytes")
            .matcher(Run.of("inspect", input, "--slices").succeeded().out())
            .results()
            .mapToLong(size -> Long.parseLong(size.group(1)))
            .sum();

    assertThat(bytes).isBetween(Files.size(input) * 97 / 100, Files.size(input));
  }
}
