package io.mend264.tools.internal.bench;

import io.mend264.core.Effort;
import io.mend264.tools.internal.common.Messages;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** A decoder that is timed as a whole process, start-up included. */
final class TimedDecoder {
  private static final String MAIN = "io.mend264.tools.Main";

  private final String name;
  private final List<String> command;
  private final List<Double> seconds = new ArrayList<>();
  private String failure = "";

  TimedDecoder(String name, List<String> command) {
    this.name = name;
    this.command = command;
  }

  /** Returns mend264 on all cores first, then everything that it is compared with. */
  static List<TimedDecoder> all(Path stream, Effort effort, boolean withJcodec) {
    String file = stream.toAbsolutePath().toString();
    int cores = Runtime.getRuntime().availableProcessors();
    List<TimedDecoder> all = new ArrayList<>();
    all.add(ours(file, effort, cores));
    if (cores > 1) {
      all.add(ours(file, effort, 1));
    }
    if (withJcodec) {
      all.add(new TimedDecoder("JCodec 0.2.5", java(StockJcodec.class.getName(), file)));
    }
    all.add(
        new TimedDecoder(
            "FFmpeg",
            List.of(
                "ffmpeg", "-nostdin", "-v", "quiet", "-f", "h264", "-i", file, "-f", "null", "-")));
    return all;
  }

  private static TimedDecoder ours(String file, Effort effort, int threads) {
    return new TimedDecoder(
        "mend264, " + Messages.count(threads, "thread"),
        java(
            MAIN,
            "decode",
            file,
            "-o",
            "null",
            "--effort",
            effort.name().toLowerCase(Locale.ROOT),
            "--threads",
            Integer.toString(threads)));
  }

  /** Both Java decoders run on this JVM, with its options. */
  static List<String> java(String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    // The jar's manifest gives this export only under -jar, and the vector kernels need it.
    command.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Runs the decoder once, unless it has failed before. */
  void run(Duration timeout) throws InterruptedException {
    if (!failure.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    Process process;
    try {
      process =
          new ProcessBuilder(command)
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.DISCARD)
              .start();
    } catch (IOException absent) {
      failure = "is not installed";
      return;
    }
    try {
      if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
        failure = "did not finish in " + timeout.toSeconds() + " s";
      } else if (process.exitValue() != 0) {
        failure = "failed on this stream";
      } else {
        seconds.add((System.nanoTime() - start) / 1e9);
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  String name() {
    return name;
  }

  /** Returns why there is no time, or an empty string. */
  String failure() {
    return failure;
  }

  double medianSeconds() {
    List<Double> sorted = seconds.stream().sorted().toList();
    int count = sorted.size();
    return count == 0 ? Double.NaN : (sorted.get((count - 1) / 2) + sorted.get(count / 2)) / 2;
  }
}
