package io.mend264.core;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/**
 * Finds the temporal methods that {@link ServiceLoader} offers through the thread's context class
 * loader. The built-in ones are the constants of {@link TemporalMethod}, and their names cannot be
 * taken over.
 */
public final class TemporalConcealers {
  private static final List<String> BUILT_IN =
      List.of("on", "off", "adaptive", "copy", "boundary-matching");

  private TemporalConcealers() {}

  /**
   * Returns the method of that name, in any letter case, if one is registered.
   *
   * @throws IllegalArgumentException naming the provider, if one cannot be loaded
   */
  public static Optional<TemporalConcealer> find(String name) {
    return all().stream().filter(method -> method.name().equalsIgnoreCase(name)).findFirst();
  }

  /**
   * Returns every registered method.
   *
   * @throws IllegalArgumentException naming the provider, if one cannot be loaded
   */
  public static List<TemporalConcealer> all() {
    Map<String, TemporalConcealer> provided = new LinkedHashMap<>();
    try {
      for (TemporalConcealer method : ServiceLoader.load(TemporalConcealer.class)) {
        if (BUILT_IN.stream().noneMatch(method.name()::equalsIgnoreCase)) {
          provided.putIfAbsent(method.name(), method);
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new IllegalArgumentException(
          "a temporal method on the class path cannot be loaded ("
              + e.getMessage()
              + "): fix or remove its jar",
          e);
    }
    return List.copyOf(provided.values());
  }
}
