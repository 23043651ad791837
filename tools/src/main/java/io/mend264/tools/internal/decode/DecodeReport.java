package io.mend264.tools.internal.decode;

import com.google.gson.stream.JsonWriter;
import io.mend264.codec.DamageReport;
import io.mend264.codec.DecodedPicture;
import io.mend264.codec.LossCause;
import io.mend264.codec.NalUnit;
import io.mend264.core.LossMap;
import io.mend264.streams.UnitSource;
import io.mend264.streams.VideoReader;
import io.mend264.tools.internal.common.Findings;
import io.mend264.tools.internal.common.JsonReport;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.PixelFormat;
import io.mend264.tools.internal.common.RepairOptions;
import io.mend264.tools.internal.common.Runs;
import io.mend264.tools.internal.common.SettingsJson;
import io.mend264.tools.internal.common.StreamInput;
import io.mend264.tools.internal.common.Tally;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The report of {@code decode}, whose format docs/cli.md describes. It holds no measured time. */
final class DecodeReport implements PictureSink {
  private final JsonReport report;
  private final Tally tally = new Tally();
  private final Supplier<Findings> findings;
  private boolean complete;

  DecodeReport(Path file, StreamInput input, VideoReader reader, RepairOptions repair)
      throws IOException {
    UnitSource source = reader.source();
    findings = () -> input.findings(reader);
    report =
        new JsonReport(
            file,
            json -> {
              json.name("input").value(input.location());
              json.name("input_format").value(source.format());
              SettingsJson.write(json, repair, source);
            });
  }

  @Override
  public void write(DecodedPicture picture) throws IOException {
    long index = tally.pictures();
    report.add(json -> writePicture(json, index, picture));
    tally.add(picture.damage());
  }

  /** Says that the input was read to its end, and that the video is written. */
  void markComplete() {
    complete = true;
  }

  @Override
  public void close() throws IOException {
    Findings found = findings.get();
    try (report) {
      report.finish(
          json -> {
            json.name("intact").value(complete && found.isEmpty() && tally.isUndamaged());
            json.name("complete").value(complete);
            tally.writeTo(json);
            found.writeTo(json);
          });
    }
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
    json.name("pixel_format")
        .value(PixelFormat.of(picture.samples(), picture.format().matrixCoefficients()).toString());
    json.name("field_order").value(Messages.name(picture.fieldOrder()));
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
    if (damage.isDamaged()) {
      writeRepair(json, damage);
    }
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

  private static void writeRepair(JsonWriter json, DamageReport damage) throws IOException {
    json.name("corrected_macroblocks").value(damage.corrected().lostCount());
    json.name("filled_by").beginObject();
    for (Map.Entry<String, Double> method : damage.macroblocksByMethod().entrySet()) {
      json.name(method.getKey()).value(Math.round(method.getValue() * 100) / 100.0);
    }
    json.endObject();
    if (!damage.reason().isEmpty()) {
      json.name("reason").value(damage.reason());
    }
  }
}
