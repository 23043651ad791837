package io.mend264.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mend264.streams.fixtures.Clips;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Does what a new user does, with the last commit: clones it, installs it, and builds a project of
 * their own on it. The inner builds skip their tests, so this one does not recur.
 */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs symbolic links")
class PackagingIT {
  private static final String VERSION = System.getProperty("mend264.version");
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  @TempDir Path folder;
  private final List<Path> links = new ArrayList<>();

  /** JUnit would warn about each link that it deleted. */
  @AfterEach
  void deleteLinks() throws IOException {
    for (Path link : links) {
      Files.delete(link);
    }
  }

  @Test
  void install_freshClone_letsAnotherProjectSeekInAndRepairADamagedFile() throws Exception {
    Path root = Path.of("..").toRealPath();
    assumeTrue(Files.exists(root.resolve(".git")), "not a git checkout");
    Path repository = privateRepository();
    Files.write(folder.resolve("damaged.mp4"), damagedMp4());

    run(folder, "git", "clone", "--quiet", root.toUri().toString(), "clone");
    maven(
        folder.resolve("clone"),
        repository,
        "-Dquick",
        "-Pdocumented,dist",
        "-Dmaven.test.skip",
        "install");
    Path player = copyOfPlayer();
    maven(
        player,
        repository,
        "-Dmend264.version=" + VERSION,
        "-Dmend264.artifact=streams",
        "package");
    String underOldName = libraryOf(player);
    Files.writeString(
        player.resolve("src/main/java/module-info.java"),
        """
        module example {
          requires io.mend264.codec;
          requires io.mend264.core;
          requires io.mend264.streams;
        }
        """);
    maven(
        player, repository, "-Dmend264.version=" + VERSION, "-Dmaven.jar.forceCreation", "package");

    assertThat(libraryOf(player)).isEqualTo(underOldName).contains("/mend264-" + VERSION + ".jar");
    String jar = player.resolve("target/player.jar").toString();
    String modules = jar + File.pathSeparator + libraryOf(player).replace(" ", File.pathSeparator);
    assertThat(run(folder, JAVA, "-jar", jar, "damaged.mp4", "a.mp4"))
        .isEqualTo(
            run(
                folder,
                JAVA,
                "-p",
                modules,
                "-m",
                "example/example.Player",
                "damaged.mp4",
                "b.mp4"))
        .isEqualTo(
            """
            before: 24 pictures, 1 damaged
            seek is exact: true
            repaired spans: 1
            after: 24 pictures, 0 damaged
            """);
    for (String module : List.of("concealment-core", "codec-hooks", "mend264")) {
      Path installed =
          repository.resolve("io/mend264/%1$s/%2$s/%1$s-%2$s".formatted(module, VERSION));
      assertThat(entries(installed + "-sources.jar")).anyMatch(name -> name.endsWith(".java"));
      assertThat(entries(installed + "-javadoc.jar"))
          .anyMatch(name -> name.endsWith("package-summary.html"))
          .noneMatch(name -> name.contains("/internal/"));
    }
    checkCommandLines(folder.resolve("clone/tools/target"));
  }

  private void checkCommandLines(Path target) throws Exception {
    Files.move(target.resolve("mend264.jar"), folder.resolve("alone.jar"));
    run(folder, JAVA, "-jar", "alone.jar", "decode", "damaged.mp4", "-o", "out.yuv");
    assertThat(folder.resolve("out.yuv")).hasSize(Clips.PICTURES * 200 * 120 * 3 / 2);

    String name = "mend264-" + VERSION;
    Path archive = target.resolve("jreleaser/assemble/mend264/java-archive/" + name);
    assertThat(entries(archive + ".zip"))
        .contains(name + "/bin/mend264.bat", name + "/LICENSE", name + "/docs/cli.md");
    run(folder, "tar", "xzf", archive + ".tgz");
    String script = folder.resolve(name + "/bin/mend264").toString();
    assertThat(run(folder, script, "--version")).isEqualToIgnoringNewLines("mend264 " + VERSION);
    run(folder, script, "decode", "damaged.mp4", "-o", "the same.yuv");
    assertThat(folder.resolve("the same.yuv")).hasSameBinaryContentAs(folder.resolve("out.yuv"));
  }

  /** Zeros cover the end of the first slice. */
  private static byte[] damagedMp4() {
    byte[] file = Clips.reordered().clone();
    ByteBuffer bytes = ByteBuffer.wrap(file);
    int unit = new String(file, StandardCharsets.ISO_8859_1).indexOf("mdat") + 4;
    while ((file[unit + 4] & 0x1f) != 5) {
      unit += 4 + bytes.getInt(unit);
    }
    int end = unit + 4 + bytes.getInt(unit);
    Arrays.fill(file, end - 100, end, (byte) 0);
    return file;
  }

  /** Returns the jars that Maven has chosen for the player. */
  private static String libraryOf(Path player) throws IOException {
    try (JarFile jar = new JarFile(player.resolve("target/player.jar").toFile())) {
      return jar.getManifest().getMainAttributes().getValue("Class-Path");
    }
  }

  /** Returns a repository that shares everything with the user's, except this project's group. */
  private Path privateRepository() throws IOException {
    Path shared = Path.of(System.getProperty("mend264.repository"));
    Path repository = folder.resolve("repository");
    linkChildren(shared, repository, "io");
    linkChildren(shared.resolve("io"), repository.resolve("io"), "mend264");
    return repository;
  }

  private void linkChildren(Path from, Path to, String except) throws IOException {
    Files.createDirectories(to);
    File[] children = from.toFile().listFiles(file -> !file.getName().equals(except));
    for (File child : children == null ? new File[0] : children) {
      links.add(Files.createSymbolicLink(to.resolve(child.getName()), child.toPath()));
    }
  }

  private Path copyOfPlayer() throws IOException {
    Path source = Path.of("src/it/player");
    Path copy = folder.resolve("player");
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(source.relativize(file)));
      }
    }
    return copy;
  }

  private static List<String> entries(String jar) throws IOException {
    try (JarFile file = new JarFile(jar)) {
      return file.stream().map(entry -> entry.getName()).toList();
    }
  }

  private void maven(Path project, Path repository, String... arguments) throws Exception {
    String maven = Path.of(System.getProperty("mend264.maven"), "bin", "mvn").toString();
    List<String> command =
        new ArrayList<>(List.of(maven, "-B", "-q", "-Dmaven.repo.local=" + repository));
    command.addAll(List.of(arguments));
    run(project, command.toArray(String[]::new));
  }

  private String run(Path directory, String... command) throws Exception {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("%s ends", List.of(command)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(process.exitValue()).as("%s printed:%n%s", List.of(command), output).isZero();
    return output;
  }
}
