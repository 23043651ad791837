package io.mend264.tools.internal.repair;

import io.mend264.codec.UnusableStreamException;
import io.mend264.streams.Repairer;
import io.mend264.streams.UnitSource;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.tools.internal.common.Findings;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Progress;
import io.mend264.tools.internal.common.RepairOptions;
import io.mend264.tools.internal.common.StopSignal;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Repairs recordings, and says what it did. */
@Command(
    name = "repair",
    description =
        "Repair a recording: copy its audio and intact pictures, and re-encode only the damaged"
            + " spans.",
    customSynopsis = "mend264 repair IN... [-o OUT] [OPTIONS]",
    footer = {
      "%nExamples: mend264 repair broken.mp4 -o fixed.mp4",
      "          mend264 repair unfinished.mp4 --headers-from good.mp4",
      "          mend264 repair card/ -o repaired/ --report report.html"
    })
public final class RepairCommand implements Callable<Integer> {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description =
          "The repaired recording: .mp4, .mov, .mkv, .ts or .264; or a folder (default:"
              + " NAME.repaired.EXT beside each input, replacing nothing).")
  @Nullable String output;

  @Option(
      names = "--format",
      paramLabel = "EXT",
      description =
          "The kind of the outputs that OUT does not name: mp4, mov, mkv, ts or 264 (default: like"
              + " the input).")
  @Nullable String format;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description =
          "Write what was done as .json, or as one .html page with a timeline and pictures. May be"
              + " given twice.")
  List<Path> reports = new ArrayList<>();

  @Mixin RepairOptions repair;
  @Mixin StreamInput input;

  @Parameters(index = "1..*", paramLabel = "MORE", description = "Further files or folders.")
  List<String> more = new ArrayList<>();

  /** The last source, for which the report gives the settings. */
  private @Nullable UnitSource opened;

  /** Creates the command, for picocli to fill in. */
  public RepairCommand() {}

  @Override
  public Integer call() throws IOException {
    repair.decoderOptions(); // Wrong usage is reported once, and not for each file.
    List<StreamInput> named = new ArrayList<>(List.of(input));
    more.forEach(location -> named.add(input.at(location)));
    Jobs jobs = new Jobs(named, output, format);
    checkReports(jobs.all());
    List<Outcome> outcomes = new ArrayList<>();
    try (StopSignal stop = StopSignal.watch()) {
      for (Job job : jobs.all()) {
        if (stop.cutsInputShort()) {
          break;
        }
        String count = jobs.isBatch() ? " " + (outcomes.size() + 1) + "/" + jobs.all().size() : "";
        Outcome outcome = attempt(job, "Repairing" + count, stop, jobs.all().size());
        outcomes.add(outcome);
        SummaryText.printProblems(outcome, jobs.isBatch());
      }
      if (jobs.isBatch()) {
        SummaryText.printTable(outcomes, jobs.all().size(), jobs.passedOver());
      } else {
        outcomes.forEach(SummaryText::printDetails);
      }
      for (Path report : reports) {
        if (isPage(report)) {
          RepairPage.write(report, outcomes);
        } else {
          RepairJson.write(report, outcomes, repair, opened);
        }
      }
    }
    return outcomes.stream().filter(outcome -> outcome.summary() != null).count()
            == jobs.all().size()
        ? 0
        : 1;
  }

  private void checkReports(List<Job> jobs) throws IOException {
    for (int i = 0; i < reports.size(); i++) {
      Path report = reports.get(i);
      if (!isPage(report) && !UserFiles.extension(report).equals("json")) {
        throw new UsageException("--report writes .json or .html; " + report + " is neither");
      }
      for (Job job : jobs) {
        job.input().requireWritable(report);
        UserFiles.requireDistinct(job.output(), report);
      }
      for (Path earlier : reports.subList(0, i)) {
        UserFiles.requireDistinct(earlier, report);
      }
    }
  }

  private static boolean isPage(Path report) {
    return UserFiles.extension(report).matches("html?");
  }

  /** One bad file does not stop the rest. */
  private Outcome attempt(Job job, String task, StopSignal stop, int files) {
    String failure;
    try {
      return run(job, task, stop, files);
    } catch (IOException e) {
      failure = stop.isInterrupted() ? "interrupted; nothing was written" : Messages.describe(e);
    } catch (UnusableStreamException e) {
      failure = job.input().explain(e);
    } catch (RuntimeException e) {
      if (files == 1 || e instanceof UsageException) {
        throw e;
      }
      Messages.debug(e);
      failure = "internal error (" + e + "); set MEND264_DEBUG=1 to see where, and report it";
    }
    return new Outcome(job, null, Findings.NONE, List.of(), failure);
  }

  private Outcome run(Job job, String task, StopSignal stop, int files) throws IOException {
    try (UnitSource source = job.input().open();
        Progress progress = new Progress(task)) {
      opened = source;
      stop.follow(source);
      Path folder = job.output().toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      job.input().requireWritable(job.output());
      job.input().announce(source);
      Snapshots snapshots =
          new Snapshots(reports.stream().anyMatch(RepairCommand::isPage), files, source.display());
      RepairSummary summary =
          Repairer.defaults()
              .withOptions(repair.decoderOptions(source))
              .withListener(new Follower(progress, stop, snapshots))
              .repair(source, job.output());
      Findings findings = Findings.of(summary.notes(), summary.usage(), job.input().donor());
      return new Outcome(job, summary, findings, snapshots.inOrder(), "");
    }
  }
}
