package io.mend264.tools.internal.methods;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.tools.internal.common.UsageException;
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
      "%nA jar named in MEND264_CLASSPATH adds its own Concealer to the list.",
      "%nExample: mend264 methods xfse"
    })
public final class MethodsCommand implements Callable<Integer> {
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

  /** Creates the command, for picocli to fill in. */
  public MethodsCommand() {}

  @Override
  public Integer call() {
    List<Concealer> methods;
    try {
      methods = names.isEmpty() ? Concealers.all() : names.stream().map(Concealers::named).toList();
    } catch (IllegalArgumentException e) {
      throw new UsageException("methods", e);
    }
    System.out.println("Spatial methods (--method M), with their parameters (--param KEY=VALUE)");
    int width = methods.stream().mapToInt(method -> method.name().length()).max().orElse(0);
    for (Concealer method : methods) {
      System.out.println();
      System.out.println(pad(method.name(), width) + method.source());
      listParameters(method.parameters());
    }
    if (names.isEmpty()) {
      TEMPORAL.lines().forEach(System.out::println);
    }
    return 0;
  }

  private static void listParameters(List<Concealer.Parameter> parameters) {
    int width = parameters.stream().mapToInt(each -> setting(each).length()).max().orElse(0);
    for (Concealer.Parameter parameter : parameters) {
      System.out.println("    " + pad(setting(parameter), width) + parameter.description());
    }
  }

  private static String setting(Concealer.Parameter parameter) {
    return parameter.name() + "=" + parameter.value();
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(width + 2 - text.length());
  }
}
