package io.mend264.tools.internal.common;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a spatial method and its number of threads; a picocli mixin. */
public final class MethodOptions {
  private static final int MAX_THREADS = 256;

  @Option(
      names = {"-m", "--method"},
      paramLabel = "M",
      description =
          "Spatial method: fast, balanced (default), best, none (losses stay grey), or another"
              + " that 'mend264 methods' lists.")
  @Nullable String method;

  @Option(
      names = {"-p", "--param"},
      paramLabel = "KEY=VALUE",
      description = "Change a parameter of the method; may be repeated.")
  Map<String, String> parameters = new LinkedHashMap<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores). The output does not depend on it.")
  int threads = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);

  /** Returns the chosen method with its parameters applied. */
  public Concealer concealer() {
    Concealer named;
    try {
      named = method == null ? Concealers.balanced() : MethodNames.spatial(method);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--method", e);
    }
    try {
      return MethodNames.with(named, parameters);
    } catch (IllegalArgumentException e) {
      throw new UsageException("--param", e);
    }
  }

  /** Returns whether the user named a method. */
  public boolean isNamed() {
    return method != null;
  }

  /** Returns the number of threads. */
  public int threads() {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new UsageException("--threads must be from 1 to " + MAX_THREADS + ", not " + threads);
    }
    return threads;
  }
}
