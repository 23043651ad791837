package io.mend264.streams.internal.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.core.Concealers;
import io.mend264.core.Frame;
import io.mend264.core.Plane;
import io.mend264.core.TemporalMethod;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/** Small synthetic clips, and ways to code and decode them. */
public final class Clips {
  private Clips() {}

  /** Waves that drift by fractions of a sample, crossed by a sharp-edged box, with a cut. */
  public static List<Frame> moving(int width, int height, int count) {
    List<Frame> frames = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      Frame frame = Frame.allocate(width, height);
      for (int p = 0; p < 3; p++) {
        Plane plane = frame.planes().get(p);
        int scale = p == 0 ? 1 : 2;
        for (int y = 0; y < plane.height(); y++) {
          for (int x = 0; x < plane.width(); x++) {
            plane.set(x, y, scene(x * scale, y * scale, t, p));
          }
        }
      }
      frames.add(frame);
    }
    return frames;
  }

  private static int scene(int x, int y, int t, int plane) {
    int boxX = x - 10 - 5 * t;
    int boxY = y - 20 + 2 * t;
    if (boxX >= 0 && boxX < 26 && boxY >= 0 && boxY < 21) {
      return (boxX / 3 + boxY / 5 + plane) % 2 == 0 ? 30 : 220;
    }
    if (t >= 3 && y > 40 && x < 40) {
      return 60 + 2 * x + 10 * t;
    }
    double u = x + 1.25 * t;
    double v = y - 0.5 * t;
    return (int)
        (128 + 50 * Math.sin(u / 5 + plane) * Math.cos(v / 7) + 20 * Math.sin(u * v / 300));
  }

  /** Independent samples, from all values or from only 0 and 255. */
  static List<Frame> noise(int width, int height, int count, boolean extreme) {
    Random random = new Random(5);
    List<Frame> frames = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      Frame frame = Frame.allocate(width, height);
      for (Plane plane : frame.planes()) {
        for (int i = 0; i < plane.data().length; i++) {
          plane.data()[i] = (byte) (extreme ? -random.nextInt(2) : random.nextInt(256));
        }
      }
      frames.add(frame);
    }
    return frames;
  }

  /** A stream with its encoder's reconstruction. */
  public record Coded(List<NalUnit> units, List<Frame> frames) {
    int bytes() {
      return units.stream().mapToInt(NalUnit::size).sum();
    }
  }

  /** Encodes a clip. */
  public static Coded encode(List<Frame> clip, EncoderSettings settings) {
    Encoder encoder = new Encoder(settings, clip.get(0).width(), clip.get(0).height());
    Coded coded = new Coded(new ArrayList<>(), new ArrayList<>());
    for (Frame frame : clip) {
      coded.units().addAll(encoder.encode(frame));
      coded.frames().add(encoder.reconstruction().copy());
    }
    return coded;
  }

  /** Decodes everything, leaving the pictures open. */
  public static List<DecodedPicture> decode(UnitSource source) throws IOException {
    DecoderOptions options =
        DecoderOptions.defaults()
            .withThreads(1)
            .withConcealer(Concealers.named("bilinear"))
            .withTemporal(TemporalMethod.COPY);
    List<DecodedPicture> pictures = new ArrayList<>();
    try (VideoReader reader = VideoReader.open(source, options)) {
      for (DecodedPicture picture = reader.next(); picture != null; picture = reader.next()) {
        pictures.add(picture);
      }
    }
    return pictures;
  }

  public static byte[] i420(List<Frame> frames) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    frames.forEach(frame -> frame.planes().forEach(plane -> out.writeBytes(plane.copy().data())));
    return out.toByteArray();
  }

  /** Returns what an outside tool prints, or skips the test if it is not installed. */
  public static byte[] run(Path folder, Object... command) throws Exception {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    Process process;
    try {
      process =
          new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
    } catch (IOException absent) {
      return abort(command[0] + " is not installed");
    }
    try {
      assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(Files.readString(err)).isEmpty();
    return Files.readAllBytes(out);
  }
}
