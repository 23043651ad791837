package io.mend264.tools.internal.experiment;

import static io.mend264.tools.internal.experiment.Html.escape;
import static io.mend264.tools.internal.experiment.Html.estimate;
import static io.mend264.tools.internal.experiment.Html.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.experiment.Manifest.Condition;
import io.mend264.tools.internal.experiment.RunResult.Crop;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The report: one HTML page that needs no other file, no script and no network. */
final class HtmlReport {
  private static final int MAX_FEATURED = 8;
  private static final int MAX_TILES_ACROSS = 7;
  private static final int MAX_CONDITION_ROWS = 200;

  private final Manifest manifest;
  private final Summary summary;
  private final ResultFolder folder;
  private final List<String> ranking;
  private final Html html = new Html();

  HtmlReport(Manifest manifest, Summary summary, ResultFolder folder) {
    this.manifest = manifest;
    this.summary = summary;
    this.folder = folder;
    this.ranking = summary.ranking();
  }

  String render(List<String> warnings) throws IOException {
    String title = manifest.settings().getOrDefault(Setting.TITLE.key(), Setting.TITLE.fallback());
    html.markup("<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8>");
    html.markup("<meta name=viewport content=\"width=device-width, initial-scale=1\">");
    html.element("title", title);
    try (InputStream style =
        Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      html.markup("<style>\n" + new String(style.readAllBytes(), UTF_8) + "</style></head><body>");
    }
    html.element("h1", title);
    html.element("p", overview());
    for (String warning : warnings) {
      html.markup("<p class=warning><b>Warning:</b> " + escape(warning) + ".</p>");
    }
    rankedTable();
    charts();
    crops();
    conditionTable();
    settings();
    html.markup("</body></html>");
    return html.toString();
  }

  private String overview() {
    int seeds = manifest.seeds().size();
    return "%s under %s on %s: %s by mend264 %s. Quality is that of luma, against the input. %s"
        .formatted(
            count(ranking.size(), "method"),
            count(summary.conditions().size(), "condition"),
            count(manifest.inputs().size(), "input"),
            count(manifest.runs().size(), "run"),
            manifest.version(),
            seeds > 1
                ? "Every \u00b1 and error bar is a 95 % confidence interval over "
                    + seeds
                    + " seeds."
                : "Each condition was run once, so there are no confidence intervals.");
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private void rankedTable() {
    List<Condition> all = summary.conditions();
    List<List<String>> rows = new ArrayList<>();
    for (String method : ranking) {
      rows.add(
          List.of(
              String.valueOf(rows.size() + 1),
              escape(method),
              estimate(summary.estimate(all, method, Metric.PSNR), 2),
              rows.isEmpty() ? "" : estimate(summary.psnrGain(all, method, ranking.get(0)), 2),
              estimate(summary.estimate(all, method, Metric.PSNR_LOST), 2),
              estimate(summary.estimate(all, method, Metric.SSIM), 4),
              estimate(summary.estimate(all, method, Metric.MS_SSIM), 4),
              number(summary.estimate(all, method, Metric.TIME_MS).mean(), 1),
              number(100 * summary.estimate(all, method, Metric.SPATIAL_SHARE).mean(), 1),
              number(100 * summary.estimate(all, method, Metric.TEMPORAL_SHARE).mean(), 1)));
    }
    html.element("h2", "Ranking");
    html.table(
        "Means over all conditions, ranked by PSNR. "
            + (manifest.seeds().size() > 1
                ? "The gap to the first is paired by seed: an interval that excludes zero is a"
                    + " significant difference. "
                : "")
            + "Time is processor time per picture, for decoding and concealment. The last columns give the share of the lost macroblocks that the spatial and the temporal method filled.",
        2,
        List.of(
            "",
            "Method",
            "PSNR (dB)",
            "Gap (dB)",
            "PSNR of lost pixels (dB)",
            "SSIM",
            "MS-SSIM",
            "Time (ms)",
            "Spatial (%)",
            "Temporal (%)"),
        rows);
  }

  private void charts() throws IOException {
    try {
      Figures figures = new Figures(summary, html);
      figures.qualityAgainstLoss();
      figures.qualityAgainstQp();
      figures.propagation(featured());
    } catch (LinkageError | InternalError noFonts) {
      // Laying out text is the one thing here that needs the system's font libraries.
      Messages.warn(
          "the report has no charts, as Java found no fonts; install fontconfig and a font");
      html.element(
          "p",
          "The charts are missing because Java found no fonts on this machine. Install fontconfig"
              + " and a font, or run 'mend264 experiment --merge' on this folder elsewhere.");
    }
  }

  /** Spreads the examples over the inputs first, and then over each input's conditions. */
  private List<Condition> featured() {
    Collection<List<Condition>> byInput = Figures.split(summary.conditions(), Condition::input);
    int each = Math.max(1, MAX_FEATURED / byInput.size());
    return spread(List.copyOf(byInput), MAX_FEATURED).stream()
        .flatMap(conditions -> spread(conditions, each).stream())
        .toList();
  }

  private static <T> List<T> spread(List<T> items, int most) {
    int count = Math.min(most, items.size());
    return IntStream.range(0, count)
        .mapToObj(index -> items.get((2 * index + 1) * items.size() / (2 * count)))
        .toList();
  }

  private void crops() throws IOException {
    boolean first = true;
    for (Condition condition : featured()) {
      Manifest.Run run = summary.anyCell(condition).firstRun();
      Crop shared = folder.require(run).crop();
      if (shared == null) {
        continue;
      }
      if (first) {
        html.element("h2", "Side by side");
        html.element(
            "p",
            "Each detail is where the most texture was lost, chosen without regard to any method's"
                + " result. Under each result stands the detail's PSNR.");
        first = false;
      }
      int tiles = ranking.size() + 2;
      int rows = (tiles + MAX_TILES_ACROSS - 1) / MAX_TILES_ACROSS;
      StringBuilder strip =
          new StringBuilder(
              "<div class=crops style=\"--across:" + (tiles + rows - 1) / rows + "\">");
      strip.append(tile(shared.original(), "input", "")).append(tile(shared.damaged(), "lost", ""));
      for (String method : ranking) {
        Crop crop = folder.require(summary.cell(condition, method).firstRun()).crop();
        if (crop != null) {
          strip.append(tile(crop.result(), method, number(crop.psnr(), 2) + " dB"));
        }
      }
      html.figure(
          strip + "</div>",
          "%s%s; picture %s at (%s, %s)."
              .formatted(
                  Figures.describe(condition),
                  summary.anyCell(condition).seeds() > 1 ? ", seed " + run.seed() : "",
                  shared.picture(),
                  shared.x(),
                  shared.y()));
    }
  }

  private static String tile(String png, String label, String note) {
    return "<div><img alt=\"%s\" src=\"data:image/png;base64,%s\">%s<small>%s</small></div>"
        .formatted(escape(label), escape(png), escape(label), note);
  }

  private void conditionTable() {
    List<String> heads =
        new ArrayList<>(List.of("Input", "QP", "FMO", "Loss", "Lost (%)", "No loss"));
    heads.addAll(ranking);
    List<List<String>> rows =
        summary.conditions().stream().limit(MAX_CONDITION_ROWS).map(this::conditionRow).toList();
    html.element("h2", "Results by condition");
    html.table(
        "PSNR in dB, with the best of each row in bold, the share of pixels lost, and the PSNR of"
            + " the undamaged stream. summary.csv has the other measures"
            + (rows.size() < summary.conditions().size() ? " and the other conditions." : "."),
        4,
        heads,
        rows);
  }

  private List<String> conditionRow(Condition condition) {
    List<Condition> one = List.of(condition);
    List<String> row = new ArrayList<>();
    for (String text :
        List.of(condition.input(), condition.qp(), condition.fmo(), condition.loss())) {
      row.add(escape(text));
    }
    row.add(number(100 * summary.estimate(one, ranking.get(0), Metric.LOST_SHARE).mean(), 1));
    double clean = summary.estimate(one, ranking.get(0), Metric.PSNR_CLEAN).mean();
    row.add(clean < Metric.MAX_PSNR ? number(clean, 2) : "&infin;");
    List<Estimate> scores =
        ranking.stream().map(m -> summary.estimate(one, m, Metric.PSNR)).toList();
    double best = scores.stream().mapToDouble(Estimate::mean).max().orElseThrow();
    for (Estimate score : scores) {
      row.add(score.mean() == best ? "<b>" + estimate(score, 2) + "</b>" : estimate(score, 2));
    }
    return row;
  }

  private void settings() {
    html.element("h2", "Set-up");
    html.table(
        "The inputs. The digest is that of their I420 samples.",
        4,
        List.of("Input", "Size", "Pictures", "SHA-256"),
        manifest.inputs().stream()
            .map(
                input ->
                    List.of(
                        escape(input.name()),
                        input.width() + " &times; " + input.height(),
                        String.valueOf(input.pictures()),
                        "<code>" + escape(input.sha256()) + "</code>"))
            .toList());
    html.element("p", "This definition repeats the experiment on those inputs:");
    StringBuilder definition = new StringBuilder("format_version = 1\n");
    manifest
        .settings()
        .forEach(
            (key, value) ->
                definition.append(
                    key
                        + " = "
                        + (value.contains("#") && !value.contains("\"") ? '"' + value + '"' : value)
                        + "\n"));
    for (Map.Entry<String, Map<String, String>> method : manifest.methodParameters().entrySet()) {
      if (!method.getValue().isEmpty()) {
        definition.append("# " + method.getKey() + ":");
        method.getValue().forEach((key, value) -> definition.append(" " + key + "=" + value));
        definition.append('\n');
      }
    }
    html.element("pre", definition.toString());
  }
}
