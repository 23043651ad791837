package io.mend264.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The trainer is no part of the build; this keeps it and its manifests in step with the product.
 */
class TrainingTest {
  private static final Path ROOT = Path.of("..");

  @ParameterizedTest
  @ValueSource(
      strings = {"directional-8", "directional-16", "blend-balanced", "blend-best", "onsets"})
  void manifest_namesTheShippedWeights(String name) throws IOException, NoSuchAlgorithmException {
    Path manifests = ROOT.resolve("training/manifests");
    Properties manifest = new Properties();
    try (Reader reader = Files.newBufferedReader(manifests.resolve(name + ".properties"))) {
      manifest.load(reader);
    }

    byte[] weights = Files.readAllBytes(ROOT.resolve(manifest.getProperty("weights")));

    assertThat(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(weights)))
        .isEqualTo(manifest.getProperty("sha256"));
    assertThat(manifests.resolve(manifest.getProperty("sources"))).isNotEmptyFile();
  }

  @Test
  void sources_againstTodaysClasses_compile(@TempDir Path output) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none", "-d", output.toString(), "--add-modules", "jdk.incubator.vector"));
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path")));
    try (Stream<Path> files = Files.walk(ROOT.resolve("training/src"))) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    ByteArrayOutputStream log = new ByteArrayOutputStream();

    int status =
        ToolProvider.getSystemJavaCompiler().run(null, log, log, arguments.toArray(String[]::new));

    assertThat(status).as(log::toString).isZero();
  }
}
