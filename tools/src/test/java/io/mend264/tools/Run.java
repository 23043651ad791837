package io.mend264.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a command did.
 *
 * @param status the exit status
 * @param out the standard output
 * @param err the standard error
 */
public record Run(int status, String out, String err) {
  /** Runs a command in this JVM. */
  public static Run of(Object... args) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      int status = Main.run(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
      return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  /** Prepares a command in a JVM of its own, with more jars on its class path. */
  public static ProcessBuilder process(List<Path> jars, Object... args) {
    StringBuilder classPath = new StringBuilder(System.getProperty("java.class.path"));
    jars.forEach(jar -> classPath.append(File.pathSeparator).append(jar));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", classPath.toString()));
    command.add(Main.class.getName());
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command);
  }

  /** Waits for a process that says little on standard error. */
  public static Run await(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }

  /** Asserts status 0. */
  public Run succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Asserts a status, and an error of one line that has all these words. */
  public void failed(int expectedStatus, String... words) {
    assertThat(err).startsWith("mend264: ").hasLineCount(1).contains(words);
    assertThat(status).as(err).isEqualTo(expectedStatus);
  }
}
