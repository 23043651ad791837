package io.mend264.tools.internal.common;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.Effort;
import io.mend264.core.LossPattern;
import io.mend264.core.TemporalMethod;
import io.mend264.streams.UnitSource;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how a video is repaired; a picocli mixin. */
public final class RepairOptions {
  private static final double MAX_BUDGET_MS = 3_600_000;

  @Option(
      names = "--effort",
      paramLabel = "E",
      description =
          "full: the best picture, using what follows a loss too (default for files); realtime:"
              + " no added delay, and cheaper methods for large pictures (default for live input).")
  @Nullable String effort;

  @Mixin MethodOptions spatial;

  @Option(
      names = "--temporal",
      paramLabel = "T",
      description =
          "Repair from other pictures: on (default, but off with --method none), off, the"
              + " baselines copy and boundary-matching, or a plug-in.")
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

  /** Returns the decoder's options for a source, with the effort that suits it by default. */
  public DecoderOptions decoderOptions(UnitSource source) {
    return decoderOptions().withDefaultEffort(source.isLive() ? Effort.REALTIME : Effort.FULL);
  }

  /** Returns the decoder's options, in which the effort is set only if the user named it. */
  public DecoderOptions decoderOptions() {
    Concealer concealer = spatial.concealer();
    DecoderOptions options =
        temporalMethod(concealer)
            .apartFrom(concealer)
            .applyTo(DecoderOptions.defaults())
            .withThreads(spatial.threads());
    if (effort != null) {
      try {
        options = options.withEffort(MethodNames.effort(effort));
      } catch (IllegalArgumentException e) {
        throw new UsageException("--effort", e);
      }
    }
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

  private TemporalChoice temporalMethod(Concealer concealer) {
    if (temporal == null) {
      return concealer.name().equals("none") ? TemporalChoice.OFF : TemporalChoice.ON;
    }
    try {
      return TemporalChoice.parse(temporal);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--temporal", e);
    }
  }
}
