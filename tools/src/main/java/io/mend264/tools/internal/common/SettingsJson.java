package io.mend264.tools.internal.common;

import com.google.gson.stream.JsonWriter;
import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.streams.UnitSource;
import java.io.IOException;

/** Apart from {@link RepairOptions}, so that reading the options does not load Gson. */
public final class SettingsJson {
  private SettingsJson() {}

  /** Writes a report's {@code settings}: some options as they apply to a source. */
  public static void write(JsonWriter json, RepairOptions repair, UnitSource source)
      throws IOException {
    DecoderOptions options = repair.decoderOptions(source);
    Concealer concealer = options.concealer().orElseGet(Concealers::balanced);
    json.name("settings").beginObject().name("method").value(concealer.name());
    json.name("parameters").beginObject();
    for (Concealer.Parameter parameter : concealer.parameters()) {
      json.name(parameter.name()).value(parameter.value());
    }
    json.endObject().name("temporal").value(TemporalChoice.of(options).name());
    json.name("effort").value(Messages.name(options.effort().orElseThrow()));
    if (options.timeBudget().isPresent()) {
      json.name("time_budget_ms").value(options.timeBudget().get().toNanos() / 1e6);
    }
    if (repair.simulatedPattern().isPresent()) {
      json.name("simulate")
          .value(repair.simulatedPattern().get())
          .name("seed")
          .value(repair.seed());
    }
    json.endObject();
  }
}
