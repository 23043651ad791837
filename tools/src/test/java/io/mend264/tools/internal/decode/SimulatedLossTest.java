package io.mend264.tools.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.LossMap;
import io.mend264.core.LossPattern;
import io.mend264.tools.Oracle;
import io.mend264.tools.Run;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Two lossless streams that differ only inside the simulated losses must decode alike, or else a
 * method has seen the true samples.
 */
class SimulatedLossTest {
  private static final int SIDE = 96;
  private static final String PATTERN = "isolated";
  private static final List<String> METHODS =
      List.of(
          "-m fast --effort full",
          "-m fast --effort realtime",
          "-m none",
          "-m none --temporal on",
          "-m bilinear --temporal copy",
          "-m bilinear --temporal boundary-matching");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "yuv420p, 1, 1, false",
    "yuv422p10le, 1, 0, false",
    "yuv444p, 0, 0, false",
    "yuv420p, 1, 1, true"
  })
  void decode_otherSamplesInsideTheLosses_givesTheSamePictures(
      String format, int shiftX, int shiftY, boolean mbaff) throws Exception {
    List<Path> streams = new ArrayList<>();
    for (int secret : new int[] {20, 230}) {
      Files.write(
          folder.resolve("in.yuv"),
          clip(secret, format.contains("10"), shiftX, shiftY, mbaff ? 32 : 16));
      Oracle.ffmpeg(
          folder,
          "-f rawvideo -s 96x96 -pix_fmt %s -i in.yuv -qp 0 -g 1 %s %s.264"
              .formatted(format, mbaff ? "-flags +ildct" : "", secret));
      streams.add(folder.resolve(secret + ".264"));
    }

    assertThat(decode(streams.get(0), "-m none")).isNotEqualTo(decode(streams.get(1), "-m none"));
    for (String method : METHODS) {
      String options = method + " --simulate " + PATTERN;
      assertThat(decode(streams.get(0), options))
          .as(method)
          .isEqualTo(decode(streams.get(1), options));
    }
  }

  private byte[] decode(Path stream, String options) throws Exception {
    List<Object> args = new ArrayList<>(List.of("decode", stream, "-o", folder.resolve("o.yuv")));
    args.addAll(List.of(options.split(" ")));
    Run.of(args.toArray()).succeeded();
    return Files.readAllBytes(folder.resolve("o.yuv"));
  }

  /** Returns three pictures of a moving pattern, whose odd rows lag as in interlaced video. */
  private static byte[] clip(int secret, boolean deep, int shiftX, int shiftY, int lossHeight) {
    LossMap lost = LossPattern.parse(PATTERN, 0).map(SIDE / 16, SIDE / lossHeight, 0);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int time = 0; time < 3; time++) {
      for (int plane = 0; plane < 3; plane++) {
        for (int y = 0; y < SIDE; y += plane == 0 ? 1 : 1 << shiftY) {
          for (int x = 0; x < SIDE; x += plane == 0 ? 1 : 1 << shiftX) {
            double wave = Math.sin((x + 4 * time + 2 * (y & 1)) / 4.0) * Math.cos(y / 9.0);
            int value = lost.isLost(x / 16, y / lossHeight) ? secret : (int) (128 + 70 * wave);
            out.write(deep ? value << 2 : value);
            if (deep) {
              out.write(value >> 6);
            }
          }
        }
      }
    }
    return out.toByteArray();
  }
}
