package io.mend264.tools.internal.repair;

import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.repair.RepairedSpan;
import io.mend264.streams.repair.TrackOutcome;
import io.mend264.streams.track.MediaTrack;
import io.mend264.tools.internal.common.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Says in words what a repair did, on standard error and for the report page. */
public final class SummaryText {
  private static final int LISTED_SPANS = 10;

  private SummaryText() {}

  /** Prints the failure or the warnings; among several files, with the input's name. */
  static void printProblems(Outcome outcome, boolean named) {
    String input = outcome.job().input().location();
    String prefix = named ? input + ": " : "";
    if (outcome.summary() == null) {
      Messages.error((outcome.failure().startsWith(input) ? "" : prefix) + outcome.failure());
    }
    warnings(outcome).forEach(warning -> Messages.warn(prefix + warning));
  }

  static List<String> warnings(Outcome outcome) {
    List<String> warnings = new ArrayList<>(outcome.findings().lines());
    RepairSummary summary = outcome.summary();
    if (summary != null) {
      warnings.addAll(summary.warnings());
    }
    return warnings;
  }

  static void printDetails(Outcome outcome) {
    RepairSummary summary = outcome.summary();
    if (summary == null) {
      return;
    }
    print("Wrote " + outcome.job().output() + ": " + length(summary) + ".");
    describe(summary).forEach(SummaryText::print);
  }

  /** Returns lines on the share copied, the first few spans and the other tracks. */
  public static List<String> describe(RepairSummary summary) {
    List<String> lines = new ArrayList<>(List.of(video(summary)));
    List<RepairedSpan> spans = summary.spans();
    for (RepairedSpan span : spans.subList(0, Math.min(spans.size(), LISTED_SPANS))) {
      lines.add(
          ("  " + time(span.startUs()) + " to " + time(span.endUs()) + "  ")
              + (Messages.count(span.pictures(), "picture") + damage(span)));
    }
    if (spans.size() > LISTED_SPANS) {
      lines.add("  and " + (spans.size() - LISTED_SPANS) + " more; --report lists them all");
    }
    lines.addAll(tracks(summary));
    return lines;
  }

  static String length(RepairSummary summary) {
    return Messages.count(summary.pictures(), "picture") + ", " + time(summary.durationUs());
  }

  static String video(RepairSummary summary) {
    if (summary.spans().isEmpty()) {
      return (summary.wasIntact() ? "No damage was found; " : "No picture needed repair; ")
          + "all pictures were copied.";
    }
    return ("Copied " + Messages.count(summary.copiedPictures(), "picture"))
        + (" (" + copiedShare(summary) + ") and re-encoded ")
        + (summary.pictures() - summary.copiedPictures())
        + (" in " + Messages.count(summary.spans().size(), "span") + ".");
  }

  static List<String> tracks(RepairSummary summary) {
    List<String> lines = new ArrayList<>();
    for (TrackOutcome track : summary.tracks()) {
      String name = track.track().toString();
      String fate = track.copied() ? " was copied" : " was left out";
      if (track.copied() && !track.gaps().isEmpty()) {
        fate +=
            ("; " + seconds(track.lostUs()) + " s is missing, in ")
                + Messages.count(track.gaps().size(), "gap");
      }
      lines.add(name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1) + fate + ".");
    }
    if (audioTracks(summary).isEmpty()) {
      lines.add("No audio was found.");
    }
    return lines;
  }

  private static String damage(RepairedSpan span) {
    return (span.damagedPictures() > 0 ? ", " + span.damagedPictures() + " damaged" : "")
        + (span.missingPictures() > 0 ? ", " + span.missingPictures() + " missing" : "")
        + (", " + span.reencodedPictures() + " re-encoded");
  }

  static void printTable(List<Outcome> outcomes, int planned, int passedOver) {
    List<List<String>> rows = table(outcomes);
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] - row.get(column).length() + 2));
      }
      print(line.toString().stripTrailing());
    }
    print(
        totals(outcomes)
            + (planned > outcomes.size()
                ? " Interrupted before " + (planned - outcomes.size()) + " more."
                : "")
            + (passedOver > 0
                ? " Passed over " + Messages.count(passedOver, "other file") + "."
                : ""));
  }

  /** Returns a row of headings, and a row for each file. */
  static List<List<String>> table(List<Outcome> outcomes) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Input", "Result", "Length", "Copied", "Spans", "Audio", "Output"));
    for (Outcome outcome : outcomes) {
      RepairSummary summary = outcome.summary();
      String input = outcome.job().input().location();
      rows.add(
          summary == null
              ? List.of(input, outcome.result(), "-", "-", "-", "-", "-")
              : List.of(
                  input,
                  outcome.result(),
                  time(summary.durationUs()),
                  copiedShare(summary),
                  String.valueOf(summary.spans().size()),
                  audio(summary),
                  outcome.job().output().toString()));
    }
    return rows;
  }

  static String totals(List<Outcome> outcomes) {
    List<String> counts = new ArrayList<>();
    for (String result : List.of("repaired", "intact", "failed")) {
      counts.add(
          outcomes.stream().filter(each -> each.result().equals(result)).count() + " " + result);
    }
    return Messages.count(outcomes.size(), "file") + ": " + String.join(", ", counts) + ".";
  }

  private static String audio(RepairSummary summary) {
    List<TrackOutcome> tracks = audioTracks(summary);
    if (tracks.isEmpty() || !tracks.stream().allMatch(TrackOutcome::copied)) {
      return tracks.isEmpty() ? "none" : "left out";
    }
    long lostUs = tracks.stream().mapToLong(TrackOutcome::lostUs).max().orElse(0);
    return lostUs == 0 ? "copied" : seconds(lostUs) + " s lost";
  }

  static List<TrackOutcome> audioTracks(RepairSummary summary) {
    return summary.tracks().stream()
        .filter(track -> track.track().kind() == MediaTrack.Kind.AUDIO)
        .toList();
  }

  /** Rounds down, so that 100% means all. */
  private static String copiedShare(RepairSummary summary) {
    long thousandths = 1000 * summary.copiedPictures() / summary.pictures();
    return thousandths / 10 + (thousandths % 10 == 0 ? "" : "." + thousandths % 10) + "%";
  }

  /** Returns a time as players show it, such as {@code 1:02.40} or {@code 1:00:02.40}. */
  static String time(long timeUs) {
    long hundredths = Math.round(Math.max(0, timeUs) / 1e4);
    long minutes = hundredths / 6000;
    String rest = String.format(Locale.ROOT, ":%02d.%02d", hundredths / 100 % 60, hundredths % 100);
    return minutes < 60
        ? minutes + rest
        : String.format(Locale.ROOT, "%d:%02d%s", minutes / 60, minutes % 60, rest);
  }

  static String seconds(long durationUs) {
    return Messages.decimal(durationUs / 1e6, 2);
  }

  /** File names must not break the line or steer the terminal. */
  private static void print(String line) {
    System.err.println(line.replaceAll("\\p{Cc}", " "));
  }
}
