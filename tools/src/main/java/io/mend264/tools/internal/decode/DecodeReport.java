package io.mend264.tools.internal.decode;

import com.google.gson.stream.JsonWriter;
import io.mend264.codec.DamageReport;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.DecoderOptions;
import io.mend264.codec.LossCause;
import io.mend264.codec.NalUnit;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.LossMap;
import io.mend264.tools.internal.common.JsonReport;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.RepairOptions;
import io.mend264.tools.internal.common.Runs;
import io.mend264.tools.internal.common.Tally;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;

/** The report of {@code decode}, whose format docs/cli.md describes. It holds no measured time. */
final class DecodeReport implements PictureSink {
  private final JsonReport report;
  private final Tally tally = new Tally();
  private boolean complete;

  DecodeReport(Path file, String input, String container, RepairOptions repair) throws IOException {
    report =
        new JsonReport(
            file,
            json -> {
              json.name("input").value(input);
              json.name("input_format").value(container);
              writeSettings(json.name("settings"), repair);
            });
  }

  @Override
  public void write(DecodedPicture picture) throws IOException {
    long index = tally.pictures();
    report.add(json -> writePicture(json, index, picture));
    tally.add(picture.damage());
  }

  /** Says that the input was read to its end. */
  void markComplete() {
    complete = true;
  }

  @Override
  public void close() throws IOException {
    try (report) {
      report.finish(
          json -> {
            json.name("complete").value(complete);
            json.name("pictures").value(tally.pictures());
            json.name("damaged_pictures").value(tally.damagedPictures());
            json.name("inheriting_pictures").value(tally.inheritingPictures());
            json.name("lost_macroblocks").value(tally.lostMacroblocks());
          });
    }
  }

  private static void writeSettings(JsonWriter json, RepairOptions repair) throws IOException {
    DecoderOptions options = repair.decoderOptions();
    Concealer concealer = options.concealer().orElseGet(Concealers::balanced);
    json.beginObject().name("method").value(concealer.name());
    json.name("parameters").beginObject();
    for (Concealer.Parameter parameter : concealer.parameters()) {
      json.name(parameter.name()).value(parameter.value());
    }
    json.endObject().name("temporal").value(RepairOptions.name(options.temporal()));
    if (options.timeBudget().isPresent()) {
      json.name("time_budget_ms").value(options.timeBudget().get().toNanos() / 1e6);
    }
    if (repair.simulatedPattern().isPresent()) {
      json.name("simulate").value(repair.simulatedPattern().get());
      json.name("seed").value(repair.seed());
    }
    json.endObject();
  }

  private static void writePicture(JsonWriter json, long index, DecodedPicture picture)
      throws IOException {
    DamageReport damage = picture.damage();
    json.name("index").value(index);
    json.name("decode_index").value(picture.decodeIndex());
    json.name("type").value(picture.type().name());
    json.name("idr").value(picture.isIdr());
    json.name("width").value(picture.format().width());
    json.name("height").value(picture.format().height());
    if (picture.timestampUs() != NalUnit.NO_TIMESTAMP) {
      json.name("timestamp_us").value(picture.timestampUs());
    }
    json.name("macroblock_columns").value(damage.lossMap().columns());
    json.name("macroblock_rows").value(damage.lossMap().rows());
    json.name("lost_macroblocks").value(damage.lossMap().lostCount());
    Map<LossCause, LossMap> causes = new TreeMap<>(damage.causes());
    json.name("cause")
        .value(
            causes.entrySet().stream()
                .max(Comparator.comparingInt(entry -> entry.getValue().lostCount()))
                .map(entry -> Messages.name(entry.getKey()))
                .orElse(null));
    json.name("method").value(damage.isDamaged() ? damage.method() : null);
    json.name("inherits_damage").value(damage.inheritsDamage());
    json.name("losses").beginObject();
    for (Map.Entry<LossCause, LossMap> entry : causes.entrySet()) {
      json.name(Messages.name(entry.getKey())).beginArray();
      for (Runs.Run run : Runs.of(entry.getValue())) {
        json.beginArray().value(run.first()).value(run.last()).endArray();
      }
      json.endArray();
    }
    json.endObject();
  }
}
