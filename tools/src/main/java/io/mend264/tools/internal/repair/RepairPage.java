package io.mend264.tools.internal.repair;

import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.repair.RepairedSpan;
import io.mend264.streams.repair.TrackOutcome;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Passwords;
import io.mend264.tools.internal.common.Release;
import io.mend264.tools.internal.image.LossOverlay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** The HTML report of {@code repair}: one page that needs no other file and runs no script. */
final class RepairPage {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Repair report</title>
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; max-width: 64em; margin: 2em auto;
        padding: 0 1em; color: #222; background: #fff; overflow-wrap: anywhere }
      h2 { margin-top: 2em }
      table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
      th, td { padding: .2em 1.5em .2em 0; text-align: left; border-bottom: 1px solid #ddd }
      .bar { position: relative; height: 1.6em; background: #b7dcc0 }
      .bar span { position: absolute; height: 100%; min-width: 2px; background: #c2410c }
      .axis { display: flex; justify-content: space-between }
      .axis, .note, figcaption, footer { color: #555; font-size: .9em }
      .note { margin: .8em 0 .2em }
      .problem { color: #9a3412 }
      figure { margin: 1.5em 0; display: grid; grid-template-columns: 1fr 1fr; gap: .3em 1em }
      img { max-width: 100%; max-height: 70vh }
      footer { margin-top: 3em }
      </style>
      <h1>Repair report</h1>
      """;

  private static final int AXIS_STEPS = 4;

  private final StringBuilder page = new StringBuilder(HEAD);

  private RepairPage() {}

  static void write(Path file, List<Outcome> outcomes) throws IOException {
    RepairPage report = new RepairPage();
    if (outcomes.size() > 1) {
      report.element("p", SummaryText.totals(outcomes));
      report.table(SummaryText.table(outcomes));
    }
    outcomes.forEach(report::section);
    report.element("footer", "Written by mend264 " + Release.version() + ".");
    Files.writeString(file, report.page.append("</html>\n"));
  }

  private void section(Outcome outcome) {
    element("h2", outcome.job().input().location());
    RepairSummary summary = outcome.summary();
    if (summary == null) {
      element("p class=problem", "Failed: " + Passwords.hide(outcome.failure()));
      return;
    }
    element(
        "p",
        ("Written to " + outcome.job().output() + ": " + SummaryText.length(summary) + ". ")
            + (SummaryText.video(summary) + " " + String.join(" ", SummaryText.tracks(summary))));
    SummaryText.warnings(outcome).forEach(warning -> element("p class=problem", warning));
    timeline(summary);
    if (!summary.spans().isEmpty()) {
      spanTable(summary.spans());
    }
    if (!outcome.snapshots().isEmpty()) {
      element("h3", "Before and after");
      element("p class=note", "What was lost is coloured; " + LossOverlay.LEGEND + ".");
      outcome.snapshots().forEach(this::figure);
    }
  }

  private void timeline(RepairSummary summary) {
    element("h3", "Timeline");
    element("p class=note", "Video: green is untouched, orange is repaired");
    page.append("<div class=bar>");
    summary.spans().forEach(span -> mark(span.startUs(), span.endUs(), summary.durationUs()));
    page.append("</div>\n");
    for (TrackOutcome track : SummaryText.audioTracks(summary)) {
      if (track.copied()) {
        element("p class=note", "The " + track.track() + ": green is copied, orange is missing");
        page.append("<div class=bar>");
        for (TrackOutcome.Gap gap : track.gaps()) {
          mark(gap.startUs(), gap.startUs() + gap.durationUs(), summary.durationUs());
        }
        page.append("</div>\n");
      }
    }
    page.append("<div class=axis>");
    for (int step = 0; step <= AXIS_STEPS; step++) {
      element("span", SummaryText.time(summary.durationUs() * step / AXIS_STEPS));
    }
    page.append("</div>\n");
  }

  private void mark(long startUs, long endUs, long durationUs) {
    double left = Math.max(0, Math.min(100, 100.0 * startUs / durationUs));
    double right = Math.max(left, Math.min(100, 100.0 * endUs / durationUs));
    page.append(
        "<span style=\"left:%s%%;width:%s%%\" title=\"%s to %s\"></span>"
            .formatted(
                Messages.decimal(left, 3),
                Messages.decimal(right - left, 3),
                SummaryText.time(startUs),
                SummaryText.time(endUs)));
  }

  private void spanTable(List<RepairedSpan> spans) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "From", "To", "Pictures", "Damaged", "Missing", "Re-encoded", "Old size", "New size"));
    for (RepairedSpan span : spans) {
      rows.add(
          List.of(
              SummaryText.time(span.startUs()),
              SummaryText.time(span.endUs()),
              String.valueOf(span.pictures()),
              String.valueOf(span.damagedPictures()),
              String.valueOf(span.missingPictures()),
              String.valueOf(span.reencodedPictures()),
              Messages.decimal(span.sourceBytes() / 1e3, 1) + " kB",
              Messages.decimal(span.bytes() / 1e3, 1) + " kB"));
    }
    table(rows);
  }

  private void figure(Snapshots.Snapshot snapshot) {
    page.append("<figure>");
    image("The picture with its losses", snapshot.before());
    image("The repaired picture", snapshot.after());
    element(
        "figcaption",
        ("At " + SummaryText.time(snapshot.timeUs()) + ", with ")
            + (Messages.decimal(100 * snapshot.lostShare(), 1) + "% of the picture lost"));
    element("span class=note", "Repaired");
    page.append("</figure>\n");
  }

  private void image(String description, byte[] jpeg) {
    page.append("<img alt=\"").append(description).append("\" src=\"data:image/jpeg;base64,");
    page.append(Base64.getEncoder().encodeToString(jpeg)).append("\">\n");
  }

  private void table(List<List<String>> rows) {
    page.append("<table>\n");
    for (int row = 0; row < rows.size(); row++) {
      String cell = row == 0 ? "th" : "td";
      page.append("<tr>");
      rows.get(row).forEach(text -> element(cell, text));
      page.append("</tr>\n");
    }
    page.append("</table>\n");
  }

  /** Appends text inside a tag, which may have attributes. All users' text passes through here. */
  private void element(String tag, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    page.append('<').append(tag).append('>').append(escaped);
    page.append("</").append(tag.replaceFirst(" .*", "")).append(">\n");
  }
}
