package io.mend264.core.internal.spatial;

import io.mend264.core.Concealer.Parameter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A method's adjustable parameters, each with its range and its current value. Immutable. */
public final class Settings {
  private final String method;
  private final Map<String, Entry> entries;

  /** For a choice, the value is an index into {@code choices}. */
  private record Entry(
      String meaning,
      double value,
      double least,
      double most,
      boolean whole,
      List<String> choices) {
    Entry withValue(double changed) {
      return new Entry(meaning, changed, least, most, whole, choices);
    }

    String valueText() {
      return choices.isEmpty() ? format(value) : choices.get((int) value);
    }

    String rangeText() {
      return choices.isEmpty()
          ? (whole ? "a whole number from " : "from ") + format(least) + " to " + format(most)
          : String.join(" or ", choices);
    }

    /** Returns NaN for text that is no allowed value. */
    double parse(String text) {
      double parsed;
      try {
        parsed = choices.isEmpty() ? new BigDecimal(text).doubleValue() : choices.indexOf(text);
      } catch (NumberFormatException e) {
        return Double.NaN;
      }
      boolean allowed = parsed >= least && parsed <= most && (!whole || parsed % 1 == 0);
      return allowed ? parsed : Double.NaN;
    }
  }

  private Settings(String method, Map<String, Entry> entries) {
    this.method = method;
    this.entries = entries;
  }

  /** Returns the settings of the method of that name, as yet without parameters. */
  public static Settings of(String method) {
    return new Settings(method, Map.of());
  }

  /** Adds a real parameter. */
  public Settings real(String name, double value, double least, double most, String meaning) {
    return put(name, new Entry(meaning, value, least, most, false, List.of()));
  }

  /** Adds a parameter that takes whole numbers. */
  public Settings whole(String name, int value, int least, int most, String meaning) {
    return put(name, new Entry(meaning, value, least, most, true, List.of()));
  }

  /** Adds a parameter that takes one of some words, the first by default. */
  public Settings choice(String name, List<String> choices, String meaning) {
    return put(name, new Entry(meaning, 0, 0, choices.size() - 1, true, choices));
  }

  private Settings put(String name, Entry entry) {
    Map<String, Entry> changed = new LinkedHashMap<>(entries);
    changed.put(name, entry);
    return new Settings(method, changed);
  }

  public String method() {
    return method;
  }

  /** Returns a real parameter's value. */
  public double number(String name) {
    return entry(name).value();
  }

  /** Returns a whole parameter's value. */
  public int count(String name) {
    return (int) entry(name).value();
  }

  /** Returns a choice's word. */
  public String word(String name) {
    return entry(name).valueText();
  }

  /** Returns a length that is given for 16x16 blocks, halved and rounded up for 8x8 ones. */
  public int length(String name, int blockSize) {
    return (count(name) * blockSize + 15) / 16;
  }

  /** Describes the parameters, in the order in which they were added. */
  public List<Parameter> parameters() {
    List<Parameter> parameters = new ArrayList<>();
    entries.forEach(
        (name, entry) ->
            parameters.add(
                new Parameter(
                    name, entry.valueText(), entry.meaning() + " (" + entry.rangeText() + ")")));
    return List.copyOf(parameters);
  }

  /**
   * Returns these settings with some values changed.
   *
   * @throws IllegalArgumentException naming the parameter, if it is unknown or out of range
   */
  public Settings with(Map<String, String> values) {
    Settings changed = this;
    for (Map.Entry<String, String> value : values.entrySet()) {
      Entry entry = entry(value.getKey());
      double parsed = entry.parse(value.getValue().strip());
      if (Double.isNaN(parsed)) {
        throw new IllegalArgumentException(
            "parameter %s of %s must be %s, not '%s'"
                .formatted(value.getKey(), method, entry.rangeText(), value.getValue()));
      }
      changed = changed.put(value.getKey(), entry.withValue(parsed));
    }
    return changed;
  }

  private Entry entry(String name) {
    Entry entry = entries.get(name);
    if (entry == null) {
      throw new IllegalArgumentException(
          "%s has no parameter '%s': use %s"
              .formatted(method, name, String.join(", ", entries.keySet())));
    }
    return entry;
  }

  private static String format(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
