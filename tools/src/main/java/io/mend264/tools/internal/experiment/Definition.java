package io.mend264.tools.internal.experiment;

import static io.mend264.streams.internal.loss.TextLine.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import io.mend264.streams.internal.loss.TextLine;
import io.mend264.tools.internal.common.UsageException;
import io.mend264.tools.internal.common.UserFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An experiment's settings as the user wrote them, each knowing where it was written. */
final class Definition {
  private static final Path HERE = Path.of("");
  private static final Pattern ASSIGNMENT = Pattern.compile("([A-Za-z][\\w -]*?)\\s*[=:]\\s*(.*)");
  private static final Pattern ITEM = Pattern.compile("\\s*(\"[^\"]*\"|[^,;]*)\\s*([,;]|$)");

  private static final int SNIFFED_BYTES = 4096;

  private final Map<Setting, List<Value>> values = new EnumMap<>(Setting.class);

  /** Turns text into a value, or throws {@link IllegalArgumentException} saying why not. */
  @FunctionalInterface
  interface Parser<T> {
    T parse(String text, Path folder) throws IOException;
  }

  private record Value(Setting setting, String text, Path folder, @Nullable TextLine line) {
    <T> T as(Parser<T> parser) throws IOException {
      try {
        return parser.parse(text, folder);
      } catch (IllegalArgumentException e) {
        throw mistake(String.valueOf(e.getMessage()));
      } catch (NoSuchFileException e) {
        if (line == null) {
          throw e;
        }
        throw mistake(e.getFile() + " does not exist; paths start from the definition's folder");
      }
    }

    /** A mistake in a file is returned, to be thrown; one in a flag is thrown as wrong usage. */
    IOException mistake(String what) {
      if (line == null) {
        throw new UsageException(
            setting == Setting.INPUTS ? what : "--" + setting.key() + ": " + what);
      }
      return line.mistake(setting.key() + ": " + what);
    }
  }

  /** Returns whether a file is named .txt, or starts as text with a line that sets a setting. */
  static boolean isDefinition(Path file) throws IOException {
    if (UserFiles.extension(file).equals("txt")) {
      return true;
    }
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      // Leaving out all but ASCII finds the keys in any encoding.
      String head =
          new String(in.readNBytes(SNIFFED_BYTES), ISO_8859_1).replaceAll("[\\x00\\x80-\\xff]", "");
      return !Pattern.compile("[\\x01-\\x08\\x0e-\\x19]").matcher(head).find()
          && head.lines()
              .map(line -> ASSIGNMENT.matcher(line.strip()))
              .anyMatch(line -> line.matches() && find(normalise(line.group(1))) != null);
    }
  }

  /** Reads {@code KEY = VALUE} lines. A list goes on after a line that ends in a comma. */
  static Definition parse(List<TextLine> lines, Path folder) throws IOException {
    Definition definition = new Definition();
    Setting unfinished = null;
    for (TextLine line : lines) {
      Matcher assignment = ASSIGNMENT.matcher(line.text());
      String key = assignment.matches() ? normalise(assignment.group(1)) : "";
      Setting setting = find(key);
      if (key.equals("format-version")) {
        requireVersion(line, assignment.group(2));
        continue;
      }
      String text;
      if (setting != null) {
        definition.begin(setting, line);
        text = valueText(setting, line, assignment.start(2));
      } else if (unfinished != null) {
        setting = unfinished;
        text = valueText(setting, line, 0);
      } else {
        throw line.mistake(
            key.isEmpty()
                ? quote(line.text()) + " is not KEY = VALUE; start a comment with #"
                : quote(key) + " is not a setting; use " + keys());
      }
      definition.add(new Value(setting, text, folder, line));
      boolean goesOn = text.endsWith(",") || (line.text().endsWith("=") && text.isEmpty());
      unfinished = setting.isList() && goesOn ? setting : null;
    }
    return definition;
  }

  /**
   * Returns a line from some column on, without its comment. Titles and files' names may hold a
   * number sign: in a title, only one with a space on both sides and no number after it starts a
   * comment, and among inputs only one without a digit after it. In quotes, none does.
   */
  private static String valueText(Setting setting, TextLine line, int start) throws IOException {
    if (setting != Setting.TITLE && setting != Setting.INPUTS) {
      return line.text().substring(start);
    }
    String rest = line.whole().substring(start).strip();
    boolean quoted = false;
    for (int at = 0; at < rest.length(); at++) {
      quoted ^= rest.charAt(at) == '"' && (quoted || rest.indexOf('"', at + 1) > 0);
      if (!quoted && rest.charAt(at) == '#' && (at == 0 || rest.charAt(at - 1) == ' ')) {
        char next = at + 1 < rest.length() ? rest.charAt(at + 1) : ' ';
        boolean numbers = rest.substring(at).matches("# +\\d.*");
        if (setting == Setting.TITLE
            ? (next == ' ' && !numbers) || next == '#'
            : !Character.isDigit(next)) {
          return line.requireDecoded(rest.substring(0, at).strip());
        }
      }
    }
    return line.requireDecoded(rest);
  }

  private static void requireVersion(TextLine line, String version) throws IOException {
    if (!version.matches("1|\"1\"")) {
      throw line.mistake(
          "this release reads definition format 1, not " + quote(version) + "; use a later one");
    }
  }

  private static String normalise(String key) {
    return key.toLowerCase(Locale.ROOT).replaceAll("[_ ]+", "-");
  }

  private static @Nullable Setting find(String key) {
    return Arrays.stream(Setting.values())
        .filter(setting -> setting.key().equals(key) || setting.key().equals(key + "s"))
        .findFirst()
        .orElse(null);
  }

  private static String keys() {
    return Arrays.stream(Setting.values()).map(Setting::key).collect(joining(", "));
  }

  private void begin(Setting setting, TextLine line) throws IOException {
    if (values.remove(setting) != null) {
      throw line.mistake(setting.key() + " is set twice; keep one line");
    }
  }

  private void add(Value whole) {
    values.computeIfAbsent(whole.setting, setting -> new ArrayList<>()).addAll(split(whole));
  }

  /** Keeps an empty item only if there is no other, so that its parser can name the line. */
  private static List<Value> split(Value whole) {
    List<String> items = new ArrayList<>();
    if (whole.setting.isList()) {
      // Quotes keep a comma in an input's name; around any other list they mean nothing.
      String list = whole.setting == Setting.INPUTS ? whole.text : whole.text.replace("\"", "");
      ITEM.matcher(list).results().forEach(item -> items.add(item.group(1).strip()));
      items.removeIf(String::isEmpty);
    }
    if (items.isEmpty()) {
      items.add(whole.text.strip());
    }
    return items.stream()
        .map(item -> item.replaceAll("^\"([^\"]*)\"$", "$1"))
        .map(item -> new Value(whole.setting, item, whole.folder, whole.line))
        .toList();
  }

  /** Replaces a setting by the value of a flag. */
  void override(Setting setting, String text) {
    values.put(setting, split(new Value(setting, text, HERE, null)));
  }

  /** Replaces the inputs by paths from the command line, which may hold commas. */
  void overrideInputs(List<Path> files) {
    values.put(
        Setting.INPUTS,
        files.stream()
            .map(file -> new Value(Setting.INPUTS, file.toString(), HERE, null))
            .toList());
  }

  private List<Value> valuesOf(Setting setting) {
    return values.getOrDefault(setting, split(new Value(setting, setting.fallback(), HERE, null)));
  }

  <T> T one(Setting setting, Parser<T> parser) throws IOException {
    return valuesOf(setting).get(0).as(parser);
  }

  /** Returns a list's items by their text, in order and without repeats. Never empty. */
  <T> Map<String, T> list(Setting setting, Parser<T> parser) throws IOException {
    Map<String, T> items = new LinkedHashMap<>();
    for (Value value : valuesOf(setting)) {
      if (!value.text.isEmpty()) {
        items.put(value.text, value.as(parser));
      }
    }
    if (items.isEmpty()) {
      throw mistake(
          setting,
          setting == Setting.INPUTS
              ? "no input; name at least one clip, image or folder"
              : "the list is empty; write for example " + setting.fallback());
    }
    return items;
  }

  IOException mistake(Setting setting, String what) {
    return valuesOf(setting).get(0).mistake(what);
  }

  /** Returns every setting but the inputs, whose paths belong to one machine. */
  Map<String, String> describe() {
    Map<String, String> all = new LinkedHashMap<>();
    for (Setting setting : Setting.values()) {
      String text =
          valuesOf(setting).stream()
              .map(Value::text)
              .filter(item -> !item.isEmpty())
              .collect(joining(", "));
      if (setting != Setting.INPUTS && !text.isEmpty()) {
        all.put(setting.key(), text);
      }
    }
    return all;
  }
}
