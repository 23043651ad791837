package io.mend264.streams.internal.loss;

import static io.mend264.streams.internal.loss.TextLine.quote;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fates read from a file. A pattern holds only 0 (received) and 1 (lost) for the exposed packets,
 * and repeats. A recording, as {@link TraceWriter} writes it, starts with {@code format_version},
 * states its own transport, and has one fate for every packet of its stream.
 */
final class LossTrace implements LossModel {
  static final int FORMAT_VERSION = 1;

  private static final Pattern SETTING = Pattern.compile("(\\w+)\\s*=\\s*(.*)");
  private static final Pattern FLIPS = Pattern.compile("0\\s+flip\\s+(.+)");
  private static final Pattern EMPTY_CELL = Pattern.compile("(^|[,;]) *[,;][ \"]*\\d");

  /** 0 or 1 as numerical programs print it. */
  private static final Pattern REAL = Pattern.compile("[01](\\.0*)?(e[-+]?0+)?");

  private final List<Fate> fates = new ArrayList<>();
  private boolean recording;
  private int mtu;
  private boolean splice;

  private LossTrace() {}

  static LossTrace read(Path file) throws IOException {
    return parse(file.toString(), TextLine.read(file));
  }

  static LossTrace parse(String file, List<TextLine> lines) throws IOException {
    LossTrace trace = new LossTrace();
    for (TextLine line : lines) {
      try {
        trace.add(line.text().toLowerCase(Locale.ROOT));
      } catch (IllegalArgumentException e) {
        throw line.mistake(String.valueOf(e.getMessage()));
      }
    }
    if (trace.fates.isEmpty()) {
      throw new IOException(
          file + " has no packets; write 0 for each received and 1 for each lost");
    }
    return trace;
  }

  private void add(String text) {
    Matcher setting = SETTING.matcher(text);
    Matcher flips = FLIPS.matcher(text);
    if (setting.matches()) {
      set(setting.group(1), setting.group(2));
    } else if (flips.matches()) {
      List<Integer> bits = new ArrayList<>();
      for (String bit : flips.group(1).split("\\s+", -1)) {
        bits.add(whole(bit));
      }
      fates.add(new Fate(false, bits));
    } else {
      addPattern(text);
    }
  }

  private void addPattern(String text) {
    if (EMPTY_CELL.matcher(text).find()) {
      throw new IllegalArgumentException("a cell is empty; write 0 (received) or 1 (lost) in it");
    }
    for (String word : text.split("[ ,;\"]+", -1)) {
      String digits = REAL.matcher(word).matches() ? word.substring(0, 1) : word;
      if (!digits.matches("[01]*")) {
        throw new IllegalArgumentException(
            quote(digits.replaceFirst("^[01]+(?=[01]{8})", ""))
                + " is not 0 (received) or 1 (lost); start a comment with #");
      }
      digits.chars().forEach(digit -> fates.add(Fate.lostIf(digit == '1')));
    }
  }

  private void set(String key, String value) {
    if (!key.equals("format_version") && !recording) {
      throw new IllegalArgumentException("settings need 'format_version = 1' before them");
    }
    switch (key) {
      case "format_version" -> {
        if (whole(value) != FORMAT_VERSION) {
          throw new IllegalArgumentException(
              "this release reads trace format 1, not " + value + "; use a later mend264");
        }
        recording = true;
      }
      case "mtu" -> mtu = new Transport(whole(value), false, NumberRanges.ALL, false, false).mtu();
      case "splice" -> {
        if (!value.equals("yes") && !value.equals("no")) {
          throw new IllegalArgumentException("splice is yes or no, not " + quote(value));
        }
        splice = value.equals("yes");
      }
      default ->
          throw new IllegalArgumentException(
              quote(key) + " is not a setting; a trace has format_version, mtu and splice");
    }
  }

  private static int whole(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw new IllegalArgumentException(quote(text) + " is not a whole number");
    }
    return Integer.parseInt(text);
  }

  @Override
  public Transport transport(Transport requested) {
    return recording ? new Transport(mtu, splice, NumberRanges.ALL, false, true) : requested;
  }

  @Override
  public Channel open(long seed) {
    return new Channel() {
      private long used;

      @Override
      public Fate next(Packet packet) {
        long index = used++;
        return recording && index >= fates.size()
            ? Fate.RECEIVED
            : fates.get((int) (index % fates.size()));
      }

      @Override
      public List<String> warnings() {
        if (recording && used != fates.size()) {
          return List.of(
              "the trace was recorded on another stream: it has %s packets and this one has %s"
                  .formatted(fates.size(), used));
        }
        return List.of();
      }
    };
  }
}
