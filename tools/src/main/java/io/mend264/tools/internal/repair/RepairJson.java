package io.mend264.tools.internal.repair;

import com.google.gson.stream.JsonWriter;
import io.mend264.streams.UnitSource;
import io.mend264.streams.repair.RepairSummary;
import io.mend264.streams.repair.RepairedSpan;
import io.mend264.streams.repair.TrackOutcome;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.common.Passwords;
import io.mend264.tools.internal.common.Release;
import io.mend264.tools.internal.common.RepairOptions;
import io.mend264.tools.internal.common.SettingsJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON report of {@code repair}, whose format docs/repair.md describes. */
final class RepairJson {
  private static final int FORMAT_VERSION = 1;

  private RepairJson() {}

  static void write(
      Path file, List<Outcome> outcomes, RepairOptions options, @Nullable UnitSource source)
      throws IOException {
    try (JsonWriter json = new JsonWriter(Files.newBufferedWriter(file))) {
      json.setIndent("  ");
      json.beginObject();
      json.name("format_version").value(FORMAT_VERSION);
      json.name("generator").value("mend264 " + Release.version());
      if (source != null) {
        SettingsJson.write(json, options, source);
      }
      json.name("files").beginArray();
      for (Outcome outcome : outcomes) {
        json.beginObject();
        json.name("input").value(outcome.job().input().location());
        json.name("result").value(outcome.result());
        RepairSummary summary = outcome.summary();
        if (summary == null) {
          json.name("error").value(Passwords.hide(outcome.failure()));
        } else {
          json.name("output").value(outcome.job().output().toString());
          write(json, summary);
          outcome.findings().writeTo(json);
        }
        json.endObject();
      }
      json.endArray().endObject();
    }
  }

  private static void write(JsonWriter json, RepairSummary summary) throws IOException {
    json.name("input_format").value(summary.inputFormat());
    json.name("duration_us").value(summary.durationUs());
    json.name("pictures").value(summary.pictures());
    json.name("copied_pictures").value(summary.copiedPictures());
    json.name("renumbered_pictures").value(summary.renumberedPictures());
    json.name("spans").beginArray();
    for (RepairedSpan span : summary.spans()) {
      json.beginObject();
      json.name("start_us").value(span.startUs());
      json.name("end_us").value(span.endUs());
      json.name("pictures").value(span.pictures());
      json.name("reencoded_pictures").value(span.reencodedPictures());
      json.name("damaged_pictures").value(span.damagedPictures());
      json.name("missing_pictures").value(span.missingPictures());
      json.name("source_bytes").value(span.sourceBytes());
      json.name("bytes").value(span.bytes());
      json.endObject();
    }
    json.endArray().name("tracks").beginArray();
    for (TrackOutcome track : summary.tracks()) {
      write(json, track);
    }
    json.endArray().name("warnings").beginArray();
    for (String warning : summary.warnings()) {
      json.value(warning);
    }
    json.endArray();
  }

  private static void write(JsonWriter json, TrackOutcome track) throws IOException {
    json.beginObject();
    json.name("id").value(track.track().id());
    json.name("kind").value(Messages.name(track.track().kind()));
    json.name("codec").value(track.track().codecName());
    json.name("copied").value(track.copied());
    json.name("samples").value(track.samples());
    json.name("gaps").beginArray();
    for (TrackOutcome.Gap gap : track.gaps()) {
      json.beginObject();
      json.name("start_us").value(gap.startUs()).name("duration_us").value(gap.durationUs());
      json.endObject();
    }
    json.endArray().endObject();
  }
}
