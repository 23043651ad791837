package io.mend264.tools.internal.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Concealer;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TimedPicture;
import io.mend264.core.Workers;
import io.mend264.tools.Clip;
import io.mend264.tools.Oracle;
import io.mend264.tools.Run;
import io.mend264.tools.internal.encode.RawClip;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Methods of a researcher's own, found as a jar on the class path would be. */
class PlugInTest {
  private static final String LOSSY = "--qp lossless --fmo none --loss pattern:checkerboard";

  @TempDir Path folder;
  private Path clip;
  private final ClassLoader usualLoader = Thread.currentThread().getContextClassLoader();

  /** Leaves the picture as it finds it. */
  public static final class Idle implements Concealer {
    @Override
    public String name() {
      return "idle";
    }

    @Override
    public void conceal(Plane plane, LossMask lost, Workers workers) {}
  }

  /** Throws whenever it is called. */
  public static final class Broken implements Concealer {
    @Override
    public String name() {
      return "broken";
    }

    @Override
    public void conceal(Plane plane, LossMask lost, Workers workers) {
      throw new IllegalStateException("my <bug>");
    }
  }

  /** A temporal method that leaves the picture as it finds it. */
  public static final class Still implements TemporalConcealer {
    @Override
    public String name() {
      return "still";
    }

    @Override
    public void conceal(
        TimedPicture picture, LossMap lost, List<TimedPicture> references, Workers workers) {}
  }

  /** Both kinds of method under one name. */
  public static final class Both implements Concealer, TemporalConcealer {
    @Override
    public String name() {
      return "both";
    }

    @Override
    public String source() {
      return "this test";
    }

    @Override
    public void conceal(Plane plane, LossMask lost, Workers workers) {}

    @Override
    public void conceal(
        TimedPicture picture, LossMap lost, List<TimedPicture> references, Workers workers) {}
  }

  /** A temporal method that throws whenever it is called. */
  public static final class Crash implements TemporalConcealer {
    @Override
    public String name() {
      return "crash";
    }

    @Override
    public void conceal(
        TimedPicture picture, LossMap lost, List<TimedPicture> references, Workers workers) {
      throw new AssertionError("no motion");
    }
  }

  @BeforeEach
  void register() throws IOException {
    clip = RawClip.write(folder.resolve("clip_64x48.yuv"), 3);
    Path services = Files.createDirectories(folder.resolve("jar/META-INF/services"));
    Files.write(
        services.resolve(Concealer.class.getName()),
        List.of(Idle.class.getName(), Broken.class.getName(), Both.class.getName()));
    Files.write(
        services.resolve(TemporalConcealer.class.getName()),
        List.of(Still.class.getName(), Both.class.getName(), Crash.class.getName()));
    URL[] jar = {folder.resolve("jar").toUri().toURL()};
    Thread.currentThread().setContextClassLoader(new URLClassLoader(jar, usualLoader));
  }

  @AfterEach
  void unregister() {
    Thread.currentThread().setContextClassLoader(usualLoader);
  }

  private Run experiment(String flags) {
    List<Object> args = new ArrayList<>(List.of(("experiment " + flags).split(" ")));
    args.addAll(List.of(clip, "-o", folder.resolve("out")));
    return Run.of(args.toArray());
  }

  private Map<String, String> column(String name) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (CSVParser rows =
        format.parse(Files.newBufferedReader(folder.resolve("out/summary.csv")))) {
      return rows.stream()
          .collect(Collectors.toMap(row -> row.get("method"), row -> row.get(name)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {LOSSY, "--qp lossless --loss group:1", LOSSY + " --effort full"})
  void experiment_methodsThatDoNothing_scoreAsGreyDoes(String loss) throws IOException {
    experiment(loss + " --methods none,idle+off,IDLE+Still").succeeded();

    Map<String, String> psnr = column("psnr");
    assertThat(Double.parseDouble(psnr.get("none"))).isLessThan(25);
    assertThat(psnr.values()).hasSize(3).containsOnly(psnr.get("none"));
    assertThat(column("spatial_share")).containsEntry("idle+off", "1");
    assertThat(column("temporal_share")).containsEntry("IDLE+Still", "0.666667");
  }

  @Test
  void experiment_plugInThatIsNeverCalled_isRemarkedOn() throws IOException {
    Run run = experiment(LOSSY + " --pictures 1- --methods idle+copy,bilinear+off").succeeded();

    String warning = "the spatial method idle filled none of the lost macroblocks";
    assertThat(run.err()).containsOnlyOnce("filled none").contains(warning);
    assertThat(folder.resolve("out/report.html")).content(UTF_8).contains(warning);
    assertThat(column("spatial_share")).containsEntry("idle+copy", "0");
  }

  @Test
  void experiment_plugInThatThrows_isNamedWhileTheOthersAreRanked() throws IOException {
    Run run = experiment(LOSSY + " --methods broken+off,bilinear+off");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("the method 'broken' failed", "my <bug>", "dB  bilinear+off");
    assertThat(column("psnr")).containsOnlyKeys("bilinear+off");
    assertThat(folder.resolve("out/report.html")).content(UTF_8).contains("my &lt;bug&gt;");
    Run merged = Run.of("experiment", "--merge", folder.resolve("out"), "-o", folder.resolve("b"));
    assertThat(merged.err()).contains("'broken' failed", "dB  bilinear+off");
  }

  @ParameterizedTest
  @ValueSource(strings = {"realtime", "full"})
  void experiment_temporalPlugInThatThrows_isNamedAtAnyEffort(String effort) throws IOException {
    Run run = experiment(LOSSY + " --methods bilinear+crash,bilinear+copy --effort " + effort);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("the method 'crash' failed", "no motion");
    assertThat(column("psnr")).containsOnlyKeys("bilinear+copy");
  }

  @Test
  void experiment_oneClassOfBothKinds_hasEachShareCountedApart() throws IOException {
    Run run = experiment(LOSSY + " --pictures 1- --methods both+both").succeeded();

    assertThat(column("spatial_share")).containsEntry("both+both", "0");
    assertThat(column("temporal_share")).containsEntry("both+both", "1");
    assertThat(run.err()).contains("the spatial method both filled none");
  }

  @Test
  void experiment_tiesAndExactPictures_areRemarkedOn() {
    assertThat(experiment(LOSSY + " --pictures 2 --methods none,idle+off").succeeded().err())
        .contains("none and idle+off have the same error in every run")
        .contains("66.7 % of the pictures of none equal the input");
    assertThat(experiment(LOSSY + " --methods none,bilinear+off").succeeded().err())
        .doesNotContain("warning");
  }

  @Test
  void decode_plugInThatIsNeverCalled_isRemarkedOn() throws IOException {
    Path stream = Clip.small().lose(1, 1).save(folder.resolve("in.264"));

    assertThat(Run.of("decode", stream, "-m", "idle", "--temporal=copy", "-o", "null").err())
        .contains("filled by: copy 100.0 %", "the method idle filled none");
    assertThat(Run.of("decode", stream, "-m", "idle", "--temporal=off", "-o", "null").err())
        .contains("filled by: idle 100.0 %")
        .doesNotContain("warning");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-pix_fmt yuv422p10le",
        "-pix_fmt gray",
        "-c:v libx264rgb",
        "-pix_fmt yuv420p -flags +ildct+ilme -vf tinterlace=interleave_top"
      })
  void decode_methodsThatDoNothing_leaveGreyInEveryFormat(String coding) throws Exception {
    Oracle.ffmpeg(folder, "-f lavfi -i testsrc2=96x64 -frames:v 5 " + coding + " in.264");
    List<byte[]> videos = new ArrayList<>();

    for (String methods : List.of("none off", "idle off", "idle still")) {
      String[] names = methods.split(" ");
      Path video = folder.resolve("out.yuv");
      Run.of(
              "decode",
              folder.resolve("in.264"),
              "--simulate=isolated",
              "--effort=realtime",
              "-m",
              names[0],
              "--temporal",
              names[1],
              "-o",
              video)
          .succeeded();
      videos.add(Files.readAllBytes(video));
    }

    assertThat(videos).containsOnly(videos.get(0));
  }

  @Test
  void decode_simulatedLoss_hidesTheTrueSamplesFromBothKindsOfMethod() throws IOException {
    Path stream = Clip.small().save(folder.resolve("in.264"));
    Path video = folder.resolve("out.yuv");

    Run.of(
            "decode",
            stream,
            "--simulate=checkerboard",
            "-m",
            "idle",
            "--temporal=still",
            "-o",
            video)
        .succeeded();

    byte[] samples = Files.readAllBytes(video);
    int centreOfLoss = 8 * 64 + 24;
    assertThat(samples[centreOfLoss] & 0xff).isEqualTo(128);
    assertThat(samples[RawClip.PICTURE_BYTES + centreOfLoss] & 0xff).isEqualTo(128);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 1", "4, 2"})
  void conceal_pattern_hidesTheTrueSamples(int channels, int sampleBytes) throws IOException {
    List<Integer> filled = new ArrayList<>();
    for (int secret : new int[] {20, 240}) {
      StillImage image = StillImage.allocate(32, 16, channels, sampleBytes);
      for (int sample = 0; sample < 32 * 16 * channels; sample++) {
        int pixel = sample / channels;
        image.set(pixel, sample % channels, pixel % 32 < 16 ? pixel % 16 : secret);
      }
      Path input = folder.resolve("in.png");
      Path output = folder.resolve("out.png");
      ImageFiles.write(image, input, Workers.serial());
      Run.of("conceal", input, "--pattern", "checkerboard", "-m", "idle", "-o", output).succeeded();
      StillImage result = ImageFiles.read(output);
      filled.add(result.get(24, 0) + result.get(24, channels - 1));
    }

    assertThat(filled.get(0)).isEqualTo(filled.get(1));
  }

  @Test
  void decodeAndConceal_plugInThatThrows_nameIt() throws IOException {
    Path image = folder.resolve("in.png");
    ImageFiles.write(StillImage.of(Plane.allocate(32, 16)), image, Workers.serial());
    Path stream = Clip.small().lose(0, 1).save(folder.resolve("in.264"));

    Run.of(
            "conceal",
            image,
            "--pattern=checkerboard",
            "-m",
            "broken",
            "-o",
            folder.resolve("o.png"))
        .failed(1, "the method 'broken' failed", "my <bug>");
    Run.of("decode", stream, "-m", "broken", "-o", "null").failed(1, "the method 'broken' failed");
    assertThat(Run.of("methods").succeeded().out()).containsPattern("\nstill +io");
  }
}
