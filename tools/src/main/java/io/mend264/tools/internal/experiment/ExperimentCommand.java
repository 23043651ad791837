package io.mend264.tools.internal.experiment;

import io.mend264.streams.internal.loss.TextLine;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code mend264 experiment}. */
@Command(
    name = "experiment",
    description = "Compare methods over clips, QPs, layouts, losses and seeds; write a report.",
    customSynopsis = {
      "mend264 experiment [DEFINITION] FILE... -o FOLDER [OPTIONS]",
      "       mend264 experiment --merge [FOLDER...] -o FOLDER"
    },
    footer =
        "%nA LIST is separated by commas. Flags overrule the definition file, whose keys have the"
            + " same names. Run the same command again to resume.%n%nExample: mend264 experiment clip.y4m -o results")
public final class ExperimentCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;

  @Parameters(
      paramLabel = "FILE",
      description = "Clips, images or folders of them, and perhaps a definition file.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FOLDER",
      required = true,
      description = "Where the report, the tables and the finished runs go.")
  Path output;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Do only part I, from 1 to N, of the runs.")
  @Nullable String shard;

  @Option(
      names = "--merge",
      description = "Make the report from shards: each FILE is a shard's folder (default: FOLDER).")
  boolean merge;

  @Option(names = "--threads", paramLabel = "N", description = "Runs at once (default: all cores).")
  int threads = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);

  private CommandSpec spec = CommandSpec.create();

  /** Gives each setting of a definition file a flag. */
  @Spec
  void addSettings(CommandSpec command) {
    spec = command;
    for (Setting setting : flags()) {
      String fallback = setting.fallback().isEmpty() ? "" : " Default: " + setting.fallback() + ".";
      OptionSpec.Builder option = OptionSpec.builder("--" + setting.key());
      if (setting.isSwitch()) {
        option.type(boolean.class).description(setting.description());
      } else {
        option.type(String.class).paramLabel(setting.label());
        option.description(setting.description() + fallback);
      }
      command.addOption(option.build());
    }
  }

  private static List<Setting> flags() {
    return Arrays.stream(Setting.values()).filter(setting -> setting != Setting.INPUTS).toList();
  }

  private boolean isGiven(Setting setting) {
    return !spec.findOption("--" + setting.key()).originalStringValues().isEmpty();
  }

  @Override
  public Integer call() throws IOException {
    // Charts are drawn off screen; a stale DISPLAY, as after 'ssh -X', must not be opened for them.
    System.setProperty("java.awt.headless", "true");
    ResultFolder folder = new ResultFolder(output);
    if (merge) {
      if (shard != null || flags().stream().anyMatch(this::isGiven)) {
        throw new UsageException("--merge takes its settings from the shards; give only folders");
      }
      return report(folder, Merge.gather(files.isEmpty() ? List.of(output) : files, folder));
    }
    if (threads < 1 || threads > MAX_THREADS) {
      throw new UsageException("--threads must be from 1 to " + MAX_THREADS + ", not " + threads);
    }
    Shard part = shard == null ? Shard.WHOLE : Shard.parse(shard);
    Sweep sweep = new Sweep(definition());
    Manifest manifest = sweep.manifest();
    folder.claim(manifest);
    new Runner(folder, threads).complete(sweep, part.select(manifest.runs()));
    if (part.equals(Shard.WHOLE)) {
      return report(folder, manifest);
    }
    System.err.println("Shard " + shard + " is done; when all are, use --merge for the report");
    return fail(Caveats.failures(manifest, folder));
  }

  private Definition definition() throws IOException {
    List<Path> definitions = new ArrayList<>();
    for (Path file : files) {
      if (Definition.isDefinition(file)) {
        definitions.add(file);
      }
    }
    if (definitions.size() > 1) {
      throw new UsageException("give one definition, not " + definitions);
    }
    Definition definition = new Definition();
    for (Path file : definitions) {
      List<TextLine> lines = TextLine.read(file);
      if (lines.isEmpty()) {
        throw new IOException(file + " has no settings; write KEY = VALUE lines, or leave it out");
      }
      definition = Definition.parse(lines, file.resolveSibling(""));
    }
    List<Path> inputs = files.stream().filter(file -> !definitions.contains(file)).toList();
    if (!inputs.isEmpty()) {
      definition.overrideInputs(inputs);
    }
    for (Setting setting : flags()) {
      if (isGiven(setting)) {
        Object value = spec.findOption("--" + setting.key()).getValue();
        definition.override(
            setting, value instanceof Boolean on ? (on ? "yes" : "no") : value.toString());
      }
    }
    return definition;
  }

  private static int report(ResultFolder folder, Manifest manifest) throws IOException {
    Map<String, String> failures = Caveats.failures(manifest, folder);
    if (failures.size() == manifest.methods().size()) {
      return fail(failures);
    }
    Summary summary = Results.write(folder, manifest, failures);
    for (String method : summary.ranking()) {
      Estimate psnr = summary.estimate(summary.conditions(), method, Metric.PSNR);
      String margin = psnr.samples() > 1 ? " +/- " + Messages.decimal(psnr.margin(), 2) : "";
      System.err.printf(
          "%7s%s dB  %s%s%n",
          Messages.decimal(psnr.mean(), 2), margin, method, shares(summary, method));
    }
    Caveats.doubts(manifest, summary).forEach(Messages::warn);
    System.err.println("Report: " + folder.resolve(Results.REPORT));
    return fail(failures);
  }

  private static String shares(Summary summary, String method) {
    double spatial = summary.estimate(summary.conditions(), method, Metric.SPATIAL_SHARE).mean();
    double temporal = summary.estimate(summary.conditions(), method, Metric.TEMPORAL_SHARE).mean();
    return Double.isNaN(spatial)
        ? ""
        : ("  (filled: spatial " + Messages.decimal(100 * spatial, 1) + " %, temporal ")
            + (Messages.decimal(100 * temporal, 1) + " %)");
  }

  /** Names each method that threw, and returns the exit status. */
  private static int fail(Map<String, String> failures) {
    for (String failure : failures.values()) {
      Messages.error(failure + "; set MEND264_DEBUG=1 to see where, and run the experiment again");
    }
    return failures.isEmpty() ? 0 : 1;
  }
}
