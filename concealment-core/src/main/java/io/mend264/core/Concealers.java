package io.mend264.core;

import io.mend264.core.internal.frequency.FrequencyMethods;
import io.mend264.core.internal.preset.Preset;
import io.mend264.core.internal.preset.Recipe;
import io.mend264.core.internal.spatial.Bilinear;
import io.mend264.core.internal.spatial.Grey;
import io.mend264.core.internal.template.TemplateMethods;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds spatial methods by name: the built-in ones, then those that {@link ServiceLoader} finds
 * through the thread's context class loader. A built-in name cannot be taken over. Asking for a
 * built-in method loads that method alone and does not search the class path.
 */
public final class Concealers {
  private static final List<String> BUILT_IN =
      List.of(
          "fast",
          "balanced",
          "best",
          "bilinear",
          "fse2004",
          "fse",
          "muse",
          "xfse",
          "esfe",
          "wte",
          "wtc",
          "patch",
          "none");

  /** Shared, so that a method's tables and scratch buffers are made once. */
  private static final Map<String, Concealer> LOADED = new ConcurrentHashMap<>();

  private Concealers() {}

  /** Returns the default method, the preset {@code balanced}. */
  public static Concealer balanced() {
    return named("balanced");
  }

  /**
   * Returns the method of that name, with its default parameters.
   *
   * @throws IllegalArgumentException listing the known names, if there is no such method; or naming
   *     the provider, if one on the class path cannot be loaded
   */
  public static Concealer named(String name) {
    if (BUILT_IN.contains(name)) {
      return LOADED.computeIfAbsent(name, Concealers::create);
    }
    Map<String, Concealer> provided = provided();
    Concealer found = provided.get(name);
    if (found == null) {
      List<String> names = new ArrayList<>(BUILT_IN);
      names.addAll(provided.keySet());
      throw new IllegalArgumentException(
          "unknown method '" + name + "': use one of " + String.join(", ", names));
    }
    return found;
  }

  /**
   * Returns every method: the presets, the published methods, {@code none}, then users' own.
   *
   * @throws IllegalArgumentException naming the provider, if one on the class path cannot be loaded
   */
  public static List<Concealer> all() {
    List<Concealer> all = new ArrayList<>();
    for (String name : BUILT_IN) {
      all.add(named(name));
    }
    all.addAll(provided().values());
    return List.copyOf(all);
  }

  private static Concealer create(String name) {
    return switch (name) {
      case "fse2004" -> FrequencyMethods.fse2004();
      case "fse" -> FrequencyMethods.fse();
      case "muse" -> FrequencyMethods.muse();
      case "xfse" -> FrequencyMethods.xfse();
      case "esfe" -> FrequencyMethods.esfe();
      case "wte" -> TemplateMethods.wte();
      case "wtc" -> TemplateMethods.wtc();
      case "patch" -> TemplateMethods.patch();
      case "fast" -> new Preset(Recipe.FAST);
      case "balanced" -> new Preset(Recipe.BALANCED);
      case "best" -> new Preset(Recipe.BEST);
      case "none" -> new Grey();
      default -> new Bilinear();
    };
  }

  private static Map<String, Concealer> provided() {
    Map<String, Concealer> provided = new LinkedHashMap<>();
    try {
      for (Concealer concealer : ServiceLoader.load(Concealer.class)) {
        if (!BUILT_IN.contains(concealer.name())) {
          provided.putIfAbsent(concealer.name(), concealer);
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new IllegalArgumentException(
          "a method on the class path cannot be loaded ("
              + e.getMessage()
              + "): fix or remove its jar",
          e);
    }
    return provided;
  }
}
