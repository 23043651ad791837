package io.mend264.tools.internal.experiment;

import static io.mend264.streams.internal.loss.TextLine.quote;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.Effort;
import io.mend264.tools.internal.common.MethodNames;
import io.mend264.tools.internal.common.TemporalChoice;
import io.mend264.tools.internal.common.UserFiles;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One entry among the methods of an experiment.
 *
 * @param spatial the spatial method, with its parameters
 * @param temporal the temporal method
 * @param effort whether it may look ahead
 * @param code a digest of any code of the user's own
 */
record MethodChoice(Concealer spatial, TemporalChoice temporal, Effort effort, String code) {
  /** Parses {@code SPATIAL[:KEY=VALUE]...[+TEMPORAL][@EFFORT]}. */
  static MethodChoice parse(String text, TemporalChoice fallback, Effort usual) throws IOException {
    String[] efforts = text.split("\\s*@\\s*", 2);
    String[] halves = efforts[0].split("\\s*\\+\\s*(?=[A-Za-z])", 2);
    String[] parts = halves[0].split("\\s*:\\s*", -1);
    Map<String, String> values = new LinkedHashMap<>();
    for (int index = 1; index < parts.length; index++) {
      String[] pair = parts[index].split("\\s*=\\s*", 2);
      if (pair.length != 2) {
        throw new IllegalArgumentException(quote(parts[index]) + " is not a parameter's KEY=VALUE");
      }
      values.put(pair[0], pair[1]);
    }
    Concealer named = MethodNames.spatial(parts[0]);
    // As in decode, 'none' leaves losses grey unless a temporal method is asked for by name.
    TemporalChoice implied = named.name().equals("none") ? TemporalChoice.OFF : fallback;
    TemporalChoice temporal = halves.length == 2 ? TemporalChoice.parse(halves[1]) : implied;
    return new MethodChoice(
        MethodNames.with(named, values),
        temporal.apartFrom(named),
        efforts.length == 2 ? MethodNames.effort(efforts[1]) : usual,
        codeOf(named) + (temporal.plugIn() == null ? "" : codeOf(temporal.plugIn())));
  }

  /** Returns a digest of a user's own jar or classes, so that changed code is run again. */
  private static String codeOf(Object method) throws IOException {
    CodeSource source = method.getClass().getProtectionDomain().getCodeSource();
    if (source == null || isBuiltIn(method)) {
      return "";
    }
    List<String> digests = new ArrayList<>();
    try (Stream<Path> files =
        Files.walk(
            Path.of(URI.create(source.getLocation().toString())), FileVisitOption.FOLLOW_LINKS)) {
      for (Path file :
          files.filter(path -> UserFiles.extension(path).matches("jar|class")).sorted().toList()) {
        digests.add(Digests.of(Files.readAllBytes(file)));
      }
    }
    return Digests.id(digests);
  }

  private static boolean isBuiltIn(Object method) {
    return method.getClass().getName().startsWith(Concealer.class.getPackageName() + ".");
  }

  /**
   * Returns which of this entry's two methods the experiment is about: a plug-in, or the only thing
   * in which it differs from another entry.
   */
  Manifest.Subject subjectAmong(Collection<MethodChoice> all) {
    boolean spatialDiffers = false;
    boolean temporalDiffers = false;
    for (MethodChoice other : all) {
      boolean sameSpatial =
          spatial.name().equals(other.spatial.name()) && parameters().equals(other.parameters());
      boolean sameTemporal = temporal.name().equals(other.temporal.name());
      spatialDiffers |= effort == other.effort && sameTemporal && !sameSpatial;
      temporalDiffers |= effort == other.effort && sameSpatial && !sameTemporal;
    }
    temporalDiffers &= !temporal.equals(TemporalChoice.OFF);
    return new Manifest.Subject(
        spatialDiffers || !isBuiltIn(spatial) ? spatial.name() : null,
        temporalDiffers || temporal.plugIn() != null ? temporal.name() : null);
  }

  /** One thread, because runs are spread over the cores and timed by their own thread's clock. */
  DecoderOptions options() {
    return temporal
        .applyTo(DecoderOptions.defaults())
        .withConcealer(spatial)
        .withEffort(effort)
        .withThreads(1);
  }

  Map<String, String> parameters() {
    Map<String, String> values = new LinkedHashMap<>();
    spatial.parameters().forEach(parameter -> values.put(parameter.name(), parameter.value()));
    return values;
  }

  String identity() {
    return spatial.name() + parameters() + temporal.name() + effort + code;
  }
}
