package io.mend264.tools.internal.methods;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Plane;
import io.mend264.core.Quality;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.Workers;
import io.mend264.tools.Clip;
import io.mend264.tools.Run;
import io.mend264.tools.internal.image.ImageFiles;
import io.mend264.tools.internal.image.StillImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The user's methods in these tests are the examples in docs/cli.md, built into a real jar. */
class MethodsCommandTest {
  @TempDir static Path folder;
  private static Path jar;

  @BeforeAll
  static void buildJar() throws IOException {
    String manual = Files.readString(Path.of("../docs/cli.md"));
    Matcher examples = Pattern.compile("(?s)```java(.*?class (\\w+).*?)```").matcher(manual);
    while (examples.find()) {
      compile(Files.writeString(folder.resolve(examples.group(2) + ".java"), examples.group(1)));
    }
    jar = pack("black.jar", "Black");
  }

  private static void compile(Path source) {
    String classPath = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", classPath, source.toString()))
        .isZero();
  }

  private static Path pack(String name, String provider) throws IOException {
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      out.putNextEntry(new JarEntry("Black.class"));
      Files.copy(folder.resolve("Black.class"), out);
      out.putNextEntry(new JarEntry("Above.class"));
      Files.copy(folder.resolve("Above.class"), out);
      out.putNextEntry(new JarEntry("META-INF/services/" + TemporalConcealer.class.getName()));
      out.write("Above".getBytes(UTF_8));
      out.putNextEntry(new JarEntry("META-INF/services/" + Concealer.class.getName()));
      out.write(provider.getBytes(UTF_8));
    }
    return folder.resolve(name);
  }

  private static Run withJar(Object... args) throws Exception {
    return Run.await(Run.process(List.of(jar), args).start()).succeeded();
  }

  @Test
  void call_noArguments_listsEverySourceAndParameter() {
    String out = Run.of("methods").succeeded().out();
    for (Concealer method : Concealers.all()) {
      assertThat(out).contains("\n" + method.name() + " ", method.source());
      method
          .parameters()
          .forEach(each -> assertThat(out).contains(each.name() + "=" + each.value()));
    }
    assertThat(out).contains("boundary-matching").doesNotContain("\nblack ");
  }

  @Test
  void call_oneName_listsThatMethodAlone() {
    assertThat(Run.of("methods", "xfse").succeeded().out())
        .contains("\nxfse ")
        .doesNotContain("\nwte ");
    Run.of("methods", "nope").failed(2, "'nope'");
  }

  @Test
  void methods_usersJar_listsItsMethod() throws Exception {
    assertThat(withJar("methods").out()).containsPattern("\nblack +Black");
  }

  @Test
  void methods_jarWithAMissingProvider_namesIt() throws Exception {
    Run.await(Run.process(List.of(pack("broken.jar", "Absent")), "methods").start())
        .failed(2, "Absent");
  }

  @Test
  void conceal_usersMethod_fillsTheLosses() throws Exception {
    Plane white = Plane.allocate(32, 16);
    white.fill(255);
    Path input = folder.resolve("white.png");
    Path output = folder.resolve("out.png");
    ImageFiles.write(StillImage.of(white), input, Workers.serial());
    withJar("conceal", input, "--pattern", "checkerboard", "-m", "black", "-o", output);
    assertThat(ImageFiles.read(output).luma().get(15, 0)).isEqualTo(255);
    assertThat(ImageFiles.read(output).luma().get(16, 0)).isZero();
  }

  @Test
  void decode_usersMethod_fillsTheLossesAndIsReported() throws Exception {
    Path input = Clip.small().lose(0, 1).save(folder.resolve("in.264"));
    Path output = folder.resolve("out.yuv");
    Path report = folder.resolve("report.json");
    withJar("decode", input, "-m", "black", "--temporal", "off", "-o", output, "--report", report);
    assertThat(Files.readAllBytes(output)[24 * 64 + 30]).isZero();
    assertThat(Files.readString(report)).contains("\"method\": \"black\", \"inherits_damage\"");
  }

  @Test
  void decode_usersTemporalMethod_followsTheMotionThatACopyMisses() throws Exception {
    Clip clip = Clip.small().lose(1, 1);
    Path input = clip.save(folder.resolve("moving.264"));
    Path followed = folder.resolve("followed.yuv");
    Path copied = folder.resolve("copied.yuv");

    Run run = withJar("decode", input, "--temporal", "above", "-o", followed);
    Run.of("decode", input, "--temporal", "copy", "-o", copied).succeeded();

    Plane intact = secondLuma(clip.reconstruction());
    assertThat(run.err()).contains("filled by: above 100.0 %");
    assertThat(Quality.psnr(intact, secondLuma(Files.readAllBytes(followed))))
        .isGreaterThan(Quality.psnr(intact, secondLuma(Files.readAllBytes(copied))) + 6);
  }

  private static Plane secondLuma(byte[] video) {
    return Plane.wrap(video, 64 * 48 * 3 / 2, 64, 64, 48);
  }
}
