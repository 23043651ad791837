package io.mend264.tools.internal.common;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.LossPattern;
import io.mend264.core.TemporalMethod;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how a video is repaired; a picocli mixin. */
public final class RepairOptions {
  private static final double MAX_BUDGET_MS = 3_600_000;

  @Mixin MethodOptions spatial;

  @Option(
      names = "--temporal",
      paramLabel = "T",
      description =
          "Repair from other pictures: on (default, but off with --method none), off, or the"
              + " baselines copy and boundary-matching.")
  @Nullable String temporal;

  @Option(
      names = "--time-budget",
      paramLabel = "MS",
      description =
          "Step down to cheaper methods to conceal each picture within this time. The output is"
              + " then not repeatable.")
  @Nullable Double budgetMs;

  @Option(
      names = "--simulate",
      paramLabel = "PATTERN",
      description = "Discard these macroblocks of every picture: " + Patterns.HELP)
  @Nullable String simulate;

  @Option(names = "--seed", paramLabel = "N", description = Patterns.SEED_HELP)
  long seed = 1;

  /** Returns the decoder's options. */
  public DecoderOptions decoderOptions() {
    Concealer concealer = spatial.concealer();
    DecoderOptions options =
        DecoderOptions.defaults()
            .withTemporal(temporalMethod(concealer))
            .withThreads(spatial.threads());
    if (spatial.isNamed()) {
      options = options.withConcealer(concealer);
    }
    if (budgetMs != null) {
      if (!(budgetMs >= 0.001 && budgetMs <= MAX_BUDGET_MS)) {
        throw new UsageException("--time-budget must be from 0.001 to 3600000 ms, not " + budgetMs);
      }
      options = options.withTimeBudget(Duration.ofNanos(Math.round(budgetMs * 1e6)));
    }
    if (simulate != null) {
      LossPattern pattern = Patterns.parse("--simulate", simulate, seed);
      options =
          options.withSimulatedLoss(
              (index, type, columns, rows) -> pattern.map(columns, rows, index));
    }
    return options;
  }

  /** Returns the simulated loss pattern, if there is one. */
  public Optional<String> simulatedPattern() {
    return Optional.ofNullable(simulate);
  }

  /** Returns the seed of the simulated loss pattern. */
  public long seed() {
    return seed;
  }

  /** Returns a temporal method's name as {@code --temporal} takes it. */
  public static String name(TemporalMethod method) {
    return method == TemporalMethod.ADAPTIVE ? "on" : Messages.name(method);
  }

  private TemporalMethod temporalMethod(Concealer concealer) {
    if (temporal == null) {
      return concealer.name().equals("none") ? TemporalMethod.OFF : TemporalMethod.ADAPTIVE;
    }
    for (TemporalMethod method : TemporalMethod.values()) {
      if (name(method).equalsIgnoreCase(temporal)) {
        return method;
      }
    }
    throw new UsageException(
        "--temporal must be on, off, copy or boundary-matching, not '" + temporal + "'");
  }
}
