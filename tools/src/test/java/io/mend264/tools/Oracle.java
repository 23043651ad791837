package io.mend264.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Runs FFmpeg, to make inputs and to check outputs. Tests are skipped where it is absent. */
public final class Oracle {
  private Oracle() {}

  /** Runs it in a folder with arguments split at spaces, and returns its standard output. */
  public static byte[] ffmpeg(Path folder, String arguments) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(("ffmpeg -v error -nostdin -y " + arguments).split(" +"))
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    Process process;
    try {
      process = builder.start();
    } catch (IOException absent) {
      return Assumptions.abort("FFmpeg is not installed");
    }
    byte[] output = process.getInputStream().readAllBytes();
    assertThat(process.waitFor()).as(arguments).isZero();
    return output;
  }
}
