package io.mend264.tools.internal.experiment;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.PictureType;
import io.mend264.core.LossMap;
import io.mend264.core.LossPattern;
import io.mend264.streams.internal.loss.LossModel;
import io.mend264.streams.internal.loss.LossModels;
import io.mend264.streams.internal.loss.Transport;
import io.mend264.tools.internal.encode.Outputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * Damage done to packets, or to macroblocks inside the decoder.
 *
 * @param packets what happens to packets
 * @param pattern the {@link LossPattern}, or an empty string
 * @param identity text that differs whenever the damage does, even between two traces of one name
 */
record LossChoice(LossModel packets, String pattern, String identity) {
  private static final String PATTERN = "pattern:";
  private static final String RANDOM = "random:";

  static LossChoice parse(String text, Path folder) throws IOException {
    String name = text.toLowerCase(Locale.ROOT).replaceAll("\\s*:\\s*", ":");
    if (name.startsWith(PATTERN)) {
      String pattern = LossPattern.parse(name.substring(PATTERN.length()), 0).toString();
      return new LossChoice(LossModels.parse("none", folder), pattern, text);
    }
    LossModel model = LossModels.parse(text, folder);
    Path trace = Outputs.fileIn(text);
    return new LossChoice(
        model, "", trace == null ? text : Digests.of(Files.readAllBytes(folder.resolve(trace))));
  }

  boolean isRandom() {
    return packets.isRandom() || pattern.startsWith(RANDOM);
  }

  double nominalRate() {
    return pattern.startsWith(RANDOM)
        ? Double.parseDouble(pattern.substring(RANDOM.length()))
        : packets.rate().orElse(Double.NaN);
  }

  DecoderOptions applyTo(DecoderOptions options, Transport transport, long seed) {
    if (pattern.isEmpty()) {
      return options;
    }
    LossPattern rule = LossPattern.parse(pattern, seed);
    return options.withSimulatedLoss(
        (index, type, columns, rows) ->
            transport.exposes(index, type == PictureType.I)
                ? rule.map(columns, rows, index)
                : LossMap.none(columns, rows));
  }
}
