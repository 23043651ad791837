package io.mend264.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real script in a miniature checkout, with scripts in place of Maven and the JVM. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path folder;
  private Path root;
  private Path launcher;

  @BeforeEach
  void createCheckout() throws IOException {
    root = folder.toRealPath().resolve("a checkout");
    Files.createDirectories(root.resolve("tools/src/main"));
    for (String file : List.of("pom.xml", "tools/pom.xml", "tools/src/main/A.java")) {
      Files.createFile(root.resolve(file));
    }
    launcher = Files.copy(Path.of("mend264"), root.resolve("tools/mend264"));
    script("jdk/bin/java", "printf '%s\\n' \"$@\"");
    script("bin/mvn", "echo noise; echo built >> builds; sleep 0.3; : > tools/target/mend264.jar");
  }

  private void script(String name, String body) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private ProcessBuilder command(Path script) {
    ProcessBuilder builder = new ProcessBuilder("bash", script.toString(), "decode", "my *.264");
    builder.environment().put("JAVA_HOME", folder.resolve("jdk").toString());
    builder
        .environment()
        .put("PATH", folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    return builder.directory(folder.toFile());
  }

  private Run launch() throws Exception {
    return Run.await(command(launcher).start());
  }

  @Test
  void launch_twice_buildsOnceAndNeverOnStandardOutput() throws Exception {
    assertThat(launch().succeeded().out()).doesNotContain("noise").endsWith("decode\nmy *.264\n");
    assertThat(launch().succeeded().err()).isEmpty();
    assertThat(root.resolve("builds")).hasContent("built");
  }

  @Test
  void launch_firstTime_trainsWithoutTheVectorModule() throws Exception {
    launch().succeeded();

    String training = Files.readString(root.resolve("tools/target/launcher/archive.log"));

    assertThat(training)
        .containsSubsequence("-XX:AOTCacheOutput", "-Dmend264.vector=false", "TrainingRun");
  }

  @Test
  void launch_newerSource_buildsAgain() throws Exception {
    launch().succeeded();
    Files.setLastModifiedTime(
        root.resolve("tools/src/main/A.java"), FileTime.from(Instant.now().plusSeconds(5)));
    launch().succeeded();
    assertThat(root.resolve("builds")).hasContent("built\nbuilt");
  }

  @Test
  void launch_twoAtOnce_shareOneBuild() throws Exception {
    Process first = command(launcher).start();
    launch().succeeded();
    Run.await(first).succeeded();
    assertThat(root.resolve("builds")).hasContent("built");
  }

  @Test
  void launch_throughRelativeLinks_passesOptionsAndJars() throws Exception {
    Files.createSymbolicLink(folder.resolve("inner"), Path.of("a checkout/tools/mend264"));
    ProcessBuilder builder =
        command(Files.createSymbolicLink(folder.resolve("bin/mend264"), Path.of("../inner")));
    builder.environment().put("JAVA_OPTS", "-Xmx256m -Da=b");
    builder.environment().put("MEND264_CLASSPATH", "mine.jar");
    assertThat(Run.await(builder.start()).succeeded().out().lines())
        .contains("-Xmx256m", "-Da=b", root + "/tools/target/launcher/mend264.jar:mine.jar");
  }

  @Test
  void launch_failingBuild_showsWhyAndRunsNothing() throws Exception {
    script("bin/mvn", "echo 'A.java is wrong'; exit 1");
    Run run = launch();
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("A.java is wrong", "the build failed");
  }

  @Test
  void launch_plainCLocale_letsJavaUseUtf8Names() throws Exception {
    script("jdk/bin/java", "echo $LC_ALL");
    ProcessBuilder builder = command(launcher);
    builder.environment().put("LC_ALL", "C");
    assertThat(Run.await(builder.start()).succeeded().out()).isEqualTo("C.UTF-8\n");
  }

  @Test
  void launch_anyCommand_leavesStandardErrorAndTheStatusToTheJvm() throws Exception {
    script("jdk/bin/java", "printf 'first\\nlast' >&2; exit 3");
    ProcessBuilder builder = command(launcher);
    builder.command().addAll(List.of("-m", "xfse"));
    Run run = Run.await(builder.start());
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).endsWith("first\nlast");
  }

  @Test
  void launch_wrongJavaHome_saysSo() throws Exception {
    Files.delete(folder.resolve("jdk/bin/java"));
    launch().failed(1, "JAVA_HOME");
  }
}
