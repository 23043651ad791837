package io.mend264.tools.internal.methods;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.TemporalConcealer;
import io.mend264.core.TemporalConcealers;
import io.mend264.tools.internal.common.MethodNames;
import io.mend264.tools.internal.common.StandardOutput;
import io.mend264.tools.internal.common.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Lists the concealment methods, users' own included. */
@Command(
    name = "methods",
    description = "List the concealment methods with their sources and parameters.",
    customSynopsis = "mend264 methods [M...]",
    footer = {
      "%nA jar named in MEND264_CLASSPATH adds its own Concealer or TemporalConcealer to the list.",
      "%nExample: mend264 methods xfse"
    })
public final class MethodsCommand implements Callable<Integer> {
  private static final int TEMPORAL_WIDTH = "boundary-matching".length();
  private static final String TEMPORAL =
      """

      Temporal methods (--temporal T)

      on                 Recovers and blends motion; leaves what does not match to the spatial method
      copy               Baseline: the same place in the nearest reference picture
      boundary-matching  Baseline: the neighbours' vector that fits the macroblock's border best
      off                The spatial method alone
      """;

  @Parameters(paramLabel = "M", description = "The spatial methods to list (default: all).")
  List<String> names = new ArrayList<>();

  private final StandardOutput out = new StandardOutput();

  /** Creates the command, for picocli to fill in. */
  public MethodsCommand() {}

  @Override
  public Integer call() throws IOException {
    List<Concealer> methods;
    List<TemporalConcealer> plugIns;
    try {
      plugIns = TemporalConcealers.all();
      methods =
          names.isEmpty() ? Concealers.all() : names.stream().map(MethodNames::spatial).toList();
    } catch (IllegalArgumentException e) {
      throw new UsageException("methods", e);
    }
    out.println("Spatial methods (--method M), with their parameters (--param KEY=VALUE)");
    int width = methods.stream().mapToInt(method -> method.name().length()).max().orElse(0);
    for (Concealer method : methods) {
      out.println("");
      out.println(pad(method.name(), width) + method.source());
      listParameters(method.parameters());
    }
    if (names.isEmpty()) {
      out.println(TEMPORAL.stripTrailing());
      for (TemporalConcealer method : plugIns) {
        out.println(
            pad(method.name(), Math.max(method.name().length(), TEMPORAL_WIDTH)) + method.source());
      }
    }
    return 0;
  }

  private void listParameters(List<Concealer.Parameter> parameters) throws IOException {
    int width = parameters.stream().mapToInt(each -> setting(each).length()).max().orElse(0);
    for (Concealer.Parameter parameter : parameters) {
      out.println("    " + pad(setting(parameter), width) + parameter.description());
    }
  }

  private static String setting(Concealer.Parameter parameter) {
    return parameter.name() + "=" + parameter.value();
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(width + 2 - text.length());
  }
}
