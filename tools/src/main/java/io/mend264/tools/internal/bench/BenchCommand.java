package io.mend264.tools.internal.bench;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.NalUnit;
import io.mend264.core.Effort;
import io.mend264.streams.UnitSource;
import io.mend264.streams.internal.raw.AnnexBWriter;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.MethodNames;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times whole decoding processes against each other. */
@Command(
    name = "bench",
    description = "Measure decoding speed beside stock JCodec and, where installed, FFmpeg.",
    customSynopsis = "mend264 bench IN... [OPTIONS]",
    footer = "%nExample: mend264 bench camera.264 --repeat 10")
public final class BenchCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "IN", description = "Files that 'decode' reads.")
  List<Path> inputs;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Decode each stream N times in a row in one process (default: 1).")
  int repeat = 1;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Take the median of N rounds, in which the decoders take turns (default: 3).")
  int runs = 3;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up on a decoder that takes longer for one run (default: 120).")
  int timeoutSeconds = 120;

  @Option(
      names = "--effort",
      paramLabel = "E",
      description = "The effort on damaged streams: full (default) or realtime.")
  String effortName = "full";

  @Option(names = "--no-jcodec", description = "Leave out stock JCodec, which takes the longest.")
  boolean withoutJcodec;

  /** Creates the command, for picocli to fill in. */
  public BenchCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (repeat < 1 || runs < 1 || timeoutSeconds < 1) {
      throw new UsageException("--repeat, --runs and --timeout must be at least 1");
    }
    Effort effort;
    try {
      effort = MethodNames.effort(effortName);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--effort", e);
    }
    for (Path input : inputs) {
      UserFiles.requireReadable(input);
    }
    for (Path input : inputs) {
      Path stream = Files.createTempFile("mend264-bench", ".264");
      try {
        writeRepeated(input, stream);
        measure(input, stream, effort);
      } finally {
        Files.delete(stream);
      }
    }
    return 0;
  }

  /** Every decoder gets the same plain stream, whatever container it came in. */
  private void writeRepeated(Path input, Path stream) throws IOException {
    try (AnnexBWriter writer = new AnnexBWriter(Files.newOutputStream(stream))) {
      for (int copy = 0; copy < repeat; copy++) {
        try (UnitSource source = UnitSource.open(input)) {
          for (NalUnit unit = source.next(); unit != null; unit = source.next()) {
            writer.write(unit);
          }
        }
      }
    }
  }

  private void measure(Path input, Path stream, Effort effort)
      throws IOException, InterruptedException {
    List<TimedDecoder> decoders = TimedDecoder.all(stream, effort, !withoutJcodec);
    WarmRun warm;
    try (Progress progress = new Progress("Measuring")) {
      int steps = runs * decoders.size();
      for (int step = 0; step < steps; step++) {
        TimedDecoder decoder = decoders.get(step % decoders.size());
        progress.update((double) step / steps, decoder.name());
        decoder.run(Duration.ofSeconds(timeoutSeconds));
      }
      warm = WarmRun.measure(stream, DecoderOptions.defaults().withEffort(effort));
    }
    System.out.println(
        input + ": " + Messages.count(warm.pictures(), "picture") + " of " + warm.size());
    print(decoders, warm.pictures());
    System.out.printf(
        Locale.ROOT,
        "Once warm, mend264 decodes %.0f pictures/s and allocates %.1f KiB for each.%n%n",
        warm.picturesPerSecond(),
        warm.bytesPerPicture() / 1024);
  }

  private static void print(List<TimedDecoder> decoders, long pictures) {
    System.out.printf(
        "%-22s %8s %11s %21s%n", "decoder", "seconds", "pictures/s", "our speed / theirs");
    double ours = decoders.get(0).medianSeconds();
    for (TimedDecoder decoder : decoders) {
      double seconds = decoder.medianSeconds();
      if (decoder.failure().isEmpty()) {
        System.out.printf(
            Locale.ROOT,
            "%-22s %8.2f %11.0f %21.2f%n",
            decoder.name(),
            seconds,
            pictures / seconds,
            seconds / ours);
      } else {
        System.out.printf("%-22s %s%n", decoder.name(), decoder.failure());
      }
    }
  }
}
