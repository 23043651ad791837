package io.mend264.tools.internal.experiment;

import static io.mend264.tools.internal.experiment.ResultFolder.GSON;

import com.google.gson.JsonElement;
import com.google.gson.stream.JsonWriter;
import io.mend264.tools.internal.experiment.Manifest.Condition;
import io.mend264.tools.internal.experiment.Manifest.Run;
import io.mend264.tools.internal.experiment.RunResult.Score;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns a folder's finished runs into tables and a report, holding one run at a time. */
final class Results {
  static final String REPORT = "report.html";
  static final List<String> FILES =
      List.of("summary.csv", "runs.csv", "pictures.csv", "results.json", REPORT);

  private final ResultFolder folder;
  private final Manifest manifest;
  private final Summary summary;

  private final Map<String, String> failures;

  private Results(ResultFolder folder, Manifest manifest, Map<String, String> failures) {
    this.folder = folder;
    this.manifest = manifest;
    this.failures = failures;
    this.summary = new Summary(manifest, failures.keySet());
  }

  /**
   * Writes the {@link #FILES} of a sweep whose runs have all ended.
   *
   * @param failures as {@link Caveats#failures} gives them; at least one method must remain
   */
  static Summary write(ResultFolder folder, Manifest manifest, Map<String, String> failures)
      throws IOException {
    Results results = new Results(folder, manifest, failures);
    folder.write("results.json", results::writeTables);
    String html = new HtmlReport(manifest, results.summary, folder).render(results.warnings());
    folder.write(REPORT, file -> Files.writeString(file, html));
    return results.summary;
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>(failures.values());
    warnings.addAll(Caveats.doubts(manifest, summary));
    return warnings;
  }

  private List<Run> finishedRuns() throws IOException {
    List<Run> runs = new ArrayList<>();
    for (Run run : manifest.runs()) {
      if (!failures.containsKey(run.method()) || folder.failure(run).isEmpty()) {
        runs.add(run);
      }
    }
    return runs;
  }

  private interface Rows {
    void addTo(Table table) throws IOException;
  }

  private void writeTables(Path file) throws IOException {
    try (JsonWriter json = new JsonWriter(Files.newBufferedWriter(file))) {
      json.beginObject();
      for (Map.Entry<String, JsonElement> field :
          GSON.toJsonTree(manifest).getAsJsonObject().entrySet()) {
        if (!field.getKey().equals("runs")) {
          GSON.toJson(field.getValue(), json.name(field.getKey()));
        }
      }
      writeTable(json, "runs", this::addRuns);
      writeTable(json, "summary", this::addSummary);
      writeTable(json, "pictures", this::addPictures);
      GSON.toJson(GSON.toJsonTree(warnings()), json.name("warnings"));
      json.endObject();
    }
  }

  private void writeTable(JsonWriter json, String name, Rows rows) throws IOException {
    folder.write(
        name + ".csv",
        file -> {
          try (Table table = new Table(file, json, name)) {
            rows.addTo(table);
          }
        });
  }

  private void addRuns(Table table) throws IOException {
    for (Run run : finishedRuns()) {
      RunResult result = folder.require(run);
      summary.add(run, result);
      Map<String, Object> row = start(run.condition(), run.method());
      row.put("seed", run.seed());
      row.put("pictures", result.pictures().size());
      row.put("stream_bytes", result.streamBytes());
      row.put("packets_exposed", result.packetsExposed());
      row.put("packets_lost", result.packetsLost());
      for (Metric metric : Metric.values()) {
        row.put(metric.column(), metric.of(result.pictures()));
      }
      table.add(finish(row));
    }
  }

  private void addSummary(Table table) throws IOException {
    for (Condition condition : summary.conditions()) {
      for (String method : summary.methods()) {
        Map<String, Object> row = start(condition, method);
        row.put("seeds", summary.cell(condition, method).seeds());
        row.put("stream_bytes", summary.cell(condition, method).streamBytes());
        for (Metric metric : Metric.values()) {
          Estimate estimate = summary.estimate(List.of(condition), method, metric);
          row.put(metric.column(), estimate.mean());
          if (metric != Metric.PSNR_CLEAN) {
            row.put(metric.column() + "_low", estimate.low());
            row.put(metric.column() + "_high", estimate.high());
          }
        }
        table.add(finish(row));
      }
    }
  }

  private void addPictures(Table table) throws IOException {
    for (Run run : finishedRuns()) {
      int index = 0;
      for (Score score : folder.require(run).pictures()) {
        Map<String, Object> row = start(run.condition(), run.method());
        row.put("seed", run.seed());
        row.put("picture", index++);
        row.put("type", score.type());
        row.put("lost_macroblocks", score.lostMacroblocks());
        for (Metric metric : Metric.values()) {
          if (metric != Metric.PSNR_POOLED) {
            row.put(metric.column(), metric.of(List.of(score)));
          }
        }
        table.add(finish(row));
      }
    }
  }

  private static Map<String, Object> start(Condition condition, String method) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("input", condition.input());
    row.put("qp", condition.qp());
    row.put("fmo", condition.fmo());
    row.put("loss", condition.loss());
    row.put("method", method);
    return row;
  }

  private Map<String, Object> finish(Map<String, Object> row) {
    row.put("mend264_version", manifest.version());
    row.put("format_version", Manifest.FORMAT_VERSION);
    return row;
  }
}
