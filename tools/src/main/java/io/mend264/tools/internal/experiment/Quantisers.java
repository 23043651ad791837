package io.mend264.tools.internal.experiment;

import static io.mend264.streams.internal.loss.TextLine.quote;

import io.mend264.streams.internal.encode.EncoderSettings;
import io.mend264.tools.internal.encode.EncodeCommand;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The items of the setting {@code qp}. */
final class Quantisers {
  private static final Pattern RANGE =
      Pattern.compile("(\\d{1,9})\\s*[-\\x{2013}]\\s*(\\d{1,9})(?:\\s*[:/]\\s*(\\d{1,9}))?");

  private Quantisers() {}

  /** Returns the settings for one QP, for {@code lossless}, or for {@code FIRST-LAST[:STEP]}. */
  static Map<String, EncoderSettings> parse(String text, EncoderSettings base) {
    Matcher range = RANGE.matcher(text);
    if (!range.matches()) {
      return Map.of(text.toLowerCase(Locale.ROOT), EncodeCommand.withQp(base, text));
    }
    int first = Integer.parseInt(range.group(1));
    int last = Integer.parseInt(range.group(2));
    int step = range.group(3) == null ? 1 : Integer.parseInt(range.group(3));
    if (last < first || step == 0) {
      throw new IllegalArgumentException(quote(text) + " is not a rising range such as 22-37:5");
    }
    Map<String, EncoderSettings> all = new LinkedHashMap<>();
    for (int qp = first; qp <= last; qp += step) {
      all.put(Integer.toString(qp), base.withQp(qp));
    }
    return all;
  }
}
