package io.mend264.tools;

import io.mend264.codec.UnusableStreamException;
import io.mend264.core.ConcealerException;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Passwords;
import io.mend264.tools.internal.common.Release;
import io.mend264.tools.internal.common.Size;
import io.mend264.tools.internal.common.StandardOutput;
import io.mend264.tools.internal.common.StopSignal;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.VectorModule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The {@code mend264} command. It loads only the subcommand that is named, since building the model
 * of all of them would take longer than a short decode.
 */
public final class Main {
  private static final int FAILED = 1;
  private static final int WRONG_USAGE = 2;
  private static final int HELP_WIDTH = 100;
  private static final List<String> COMMANDS =
      List.of(
          "repair",
          "decode",
          "inspect",
          "play",
          "conceal",
          "compare",
          "methods",
          "encode",
          "drop",
          "experiment",
          "bench",
          "demo");

  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    // No option has one of these types, and picocli would load their modules to register them.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    StandardOutput.useDescriptor();
    StopSignal.exit(run(args));
  }

  /** Runs a command and returns 0, 1 for unusable input or failed I/O, or 2 for wrong usage. */
  public static int run(String... args) {
    Passwords.findIn(args);
    if (args.length == 2 && args[0].equals("help")) {
      return run(args[1], "--help");
    }
    try {
      if (args.length > 0 && COMMANDS.contains(args[0])) {
        VectorModule.offer();
        CommandLine command = load(args[0]);
        command.setCommandName("mend264 " + args[0]);
        configure(command);
        return command.execute(Arrays.copyOfRange(args, 1, args.length));
      }
      return overview(args);
    } catch (OutOfMemoryError e) {
      Messages.error("out of memory; allow Java more, for example with JAVA_OPTS=-Xmx4g");
      return FAILED;
    }
  }

  private static int overview(String[] args) {
    if (args.length == 1 && (args[0].equals("--version") || args[0].equals("-V"))) {
      System.out.println("mend264 " + Release.version());
      return 0;
    }
    CommandSpec spec = CommandSpec.create().name("mend264").mixinStandardHelpOptions(true);
    spec.usageMessage()
        .customSynopsis("mend264 COMMAND [OPTIONS]")
        .description("Decodes damaged H.264 video and repairs what was lost.")
        .footer("%n'mend264 COMMAND --help' describes a command. Start with 'mend264 demo'.");
    CommandLine root = new CommandLine(spec);
    for (String name : COMMANDS) {
      root.addSubcommand(name, load(name));
    }
    root.setUsageHelpWidth(HELP_WIDTH);
    if (args.length == 0) {
      root.usage(System.err);
      return WRONG_USAGE;
    }
    if (List.of("help", "--help", "-h").contains(args[0])) {
      root.usage(System.out);
      return 0;
    }
    Messages.error("unknown command '" + args[0] + "'; use one of " + String.join(", ", COMMANDS));
    return WRONG_USAGE;
  }

  private static CommandLine load(String name) {
    String title = name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
    try {
      return new CommandLine(
          Class.forName("io.mend264.tools.internal." + name + "." + title + "Command"));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("this build lacks the command " + name, e);
    }
  }

  private static void configure(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    if (spec.findOption("--help") == null) {
      spec.addOption(
          OptionSpec.builder("-h", "--help")
              .usageHelp(true)
              .description("Show this help.")
              .build());
    }
    spec.usageMessage().sortOptions(false).abbreviateSynopsis(true).longOptionsMaxWidth(26);
    Hooks hooks = new Hooks();
    command
        .registerConverter(Size.class, hooks)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setUsageHelpWidth(HELP_WIDTH)
        .setParameterExceptionHandler(hooks)
        .setExecutionExceptionHandler(hooks);
  }

  /**
   * Not lambdas: a lambda for one of picocli's interfaces, which are Java 5 class files, keeps them
   * and all their implementations out of the launcher's class-data archive.
   */
  private static final class Hooks
      implements ITypeConverter<Size>, IParameterExceptionHandler, IExecutionExceptionHandler {
    @Override
    public Size convert(String text) {
      return Size.parse(text);
    }

    @Override
    public int handleParseException(ParameterException e, String[] args) {
      return wrongUsage(e);
    }

    @Override
    public int handleExecutionException(Exception e, CommandLine command, ParseResult parsed) {
      return failure(e);
    }
  }

  private static int wrongUsage(ParameterException e) {
    String remedy = "see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (e instanceof UnmatchedArgumentException unknown && !unknown.getSuggestions().isEmpty()) {
      remedy = "did you mean " + String.join(" or ", unknown.getSuggestions()) + "?";
    }
    String cause =
        String.valueOf(e.getMessage())
            .replaceFirst("^Error: ", "")
            .replace("option option", "option");
    Messages.error(
        cause.substring(0, 1).toLowerCase(Locale.ROOT) + cause.substring(1) + "; " + remedy);
    return WRONG_USAGE;
  }

  private static int failure(Exception e) {
    Messages.debug(e);
    if (e instanceof UsageException
        || e instanceof UnusableStreamException
        || e instanceof ConcealerException) {
      Messages.error(String.valueOf(e.getMessage()));
    } else if (e instanceof IOException io) {
      Messages.error(Messages.describe(io));
    } else if (e instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
      Messages.error(Messages.describe(unchecked.getCause()));
    } else {
      Messages.error("internal error (" + e + "); set MEND264_DEBUG=1 to see where, and report it");
    }
    return e instanceof UsageException ? WRONG_USAGE : FAILED;
  }
}
