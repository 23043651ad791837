package io.mend264.streams.internal.repair;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.core.Effort;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.streams.Repairer;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.streams.fixtures.Ffmpeg;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.streams.internal.raw.UnitShapes;
import io.mend264.streams.repair.RepairSummary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes streams with x264, damages them, and looks at their repairs. */
final class Repairs {
  /** The joins do not depend on how well a picture is concealed. */
  static final DecoderOptions QUICK = DecoderOptions.defaults().withEffort(Effort.REALTIME);

  private Repairs() {}

  /** Returns 176x144 pictures in two slices each, coded with some of x264's parameters. */
  static Path encode(Path folder, int pictures, String pixelFormat, String parameters)
      throws Exception {
    Ffmpeg.run(
        folder,
        ("-f lavfi -i testsrc2=176x144:25 -frames:v " + pictures + " -pix_fmt " + pixelFormat)
            + " -c:v libx264 -x264-params threads=1:slices=2:scenecut=0:b-adapt=0:"
            + (parameters + " original.264"));
    return folder.resolve("original.264");
  }

  /** Returns a file's units, a list for each picture in decoding order. */
  static List<List<NalUnit>> pictures(Path file) throws IOException {
    List<List<NalUnit>> pictures = new ArrayList<>();
    boolean afterSlice = true;
    try (UnitSource source = UnitSource.open(file)) {
      for (NalUnit unit = source.next(); unit != null; unit = source.next()) {
        if (afterSlice && (!UnitShapes.isSlice(unit) || UnitShapes.isFirstSlice(unit))) {
          pictures.add(new ArrayList<>());
        }
        pictures.get(pictures.size() - 1).add(unit);
        afterSlice = UnitShapes.isSlice(unit);
      }
    }
    return pictures;
  }

  static void loseLastSlice(List<List<NalUnit>> pictures, int picture) {
    pictures.get(picture).remove(pictures.get(picture).size() - 1);
  }

  static Path save(List<List<NalUnit>> pictures, Path file) throws IOException {
    try (AnnexBWriter writer = new AnnexBWriter(Files.newOutputStream(file))) {
      for (List<NalUnit> picture : pictures) {
        for (NalUnit unit : picture) {
          writer.write(unit);
        }
      }
    }
    return file;
  }

  static RepairSummary repair(Path input, Path output) throws IOException {
    return Repairer.defaults().withOptions(QUICK).repair(input, output);
  }

  static List<DecodedPicture> decode(Path file) throws IOException {
    List<DecodedPicture> pictures = new ArrayList<>();
    try (VideoReader video = VideoReader.open(file, QUICK)) {
      video.forEach(pictures::add);
    }
    return pictures;
  }

  /** Returns each picture's PSNR against its counterpart, which is infinite if they are equal. */
  static double[] psnr(List<DecodedPicture> wanted, List<DecodedPicture> got) {
    assertThat(got.size()).as("pictures").isEqualTo(wanted.size());
    double[] psnr = new double[wanted.size()];
    for (int i = 0; i < psnr.length; i++) {
      psnr[i] = psnr(wanted.get(i).samples(), got.get(i).samples());
    }
    return psnr;
  }

  private static double psnr(SampleFrame wanted, SampleFrame got) {
    double sum = 0;
    long count = 0;
    for (int index = 0; index < 3; index++) {
      SamplePlane plane = wanted.planes().get(index);
      SamplePlane other = got.planes().get(index);
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++, count++) {
          double error = (plane.get(x, y) - other.get(x, y)) / ((1 << plane.bitDepth()) - 1.0);
          sum += error * error;
        }
      }
    }
    return -10 * Math.log10(sum / count);
  }

  /** Asserts that FFmpeg decodes so many pictures without a warning. */
  static void assertFfmpegAccepts(Path file, int pictures) throws Exception {
    Path log = file.resolveSibling("ffmpeg.log");
    String command = "ffmpeg -v warning -nostdin -err_detect +bitstream+buffer+careful -i";
    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(
        List.of(file.toString(), "-an", "-fps_mode", "passthrough", "-f", "framecrc", "-"));
    Process process = new ProcessBuilder(words).redirectError(log.toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    assertThat(Files.readString(log)).as("FFmpeg's complaints").isEmpty();
    assertThat(out.lines().filter(line -> !line.startsWith("#")).count()).isEqualTo(pictures);
  }
}
