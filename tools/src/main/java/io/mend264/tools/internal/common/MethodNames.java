package io.mend264.tools.internal.common;

import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.Effort;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds methods and their parameters by the names that users write, in any letter case. */
public final class MethodNames {
  private MethodNames() {}

  /** Returns a spatial method, or throws {@link IllegalArgumentException} listing the names. */
  public static Concealer spatial(String name) {
    try {
      return Concealers.named(name);
    } catch (IllegalArgumentException unknown) {
      return Concealers.all().stream()
          .filter(method -> method.name().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(() -> unknown);
    }
  }

  /** Returns a method with some parameters changed. */
  public static Concealer with(Concealer method, Map<String, String> values) {
    List<String> known = method.parameters().stream().map(Concealer.Parameter::name).toList();
    Map<String, String> spelt = new LinkedHashMap<>();
    values.forEach(
        (key, value) ->
            spelt.put(
                known.contains(key)
                    ? key
                    : known.stream().filter(key::equalsIgnoreCase).findFirst().orElse(key),
                value));
    return values.isEmpty() ? method : method.with(spelt);
  }

  /** Returns an effort, or throws {@link IllegalArgumentException} listing the names. */
  public static Effort effort(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "full" -> Effort.FULL;
      case "realtime", "real-time" -> Effort.REALTIME;
      default ->
          throw new IllegalArgumentException(
              "'" + name + "' is not an effort; use full or realtime");
    };
  }
}
