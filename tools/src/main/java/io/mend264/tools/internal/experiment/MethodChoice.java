package io.mend264.tools.internal.experiment;

import static io.mend264.streams.internal.loss.TextLine.quote;

import io.mend264.codec.DecoderOptions;
import io.mend264.core.Concealer;
import io.mend264.core.Concealers;
import io.mend264.core.TemporalMethod;
import io.mend264.tools.internal.common.MethodNames;
import io.mend264.tools.internal.common.UserFiles;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A spatial method with its parameters, a temporal one, and a digest of any user's code. */
record MethodChoice(Concealer spatial, TemporalMethod temporal, String code) {
  /** Parses {@code SPATIAL[:KEY=VALUE]...[+TEMPORAL]}. */
  static MethodChoice parse(String text, TemporalMethod fallback) throws IOException {
    String[] halves = text.split("\\s*\\+\\s*(?=[A-Za-z])", 2);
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
    TemporalMethod implied = named.name().equals("none") ? TemporalMethod.OFF : fallback;
    return new MethodChoice(
        MethodNames.with(named, values),
        halves.length == 2 ? parseTemporal(halves[1]) : implied,
        codeOf(named));
  }

  /** Returns a digest of a user's own jar or classes, so that changed code is run again. */
  private static String codeOf(Concealer method) throws IOException {
    CodeSource source = method.getClass().getProtectionDomain().getCodeSource();
    if (source == null || source.equals(Concealers.class.getProtectionDomain().getCodeSource())) {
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

  static TemporalMethod parseTemporal(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "on", "adaptive" -> TemporalMethod.ADAPTIVE;
      case "off" -> TemporalMethod.OFF;
      case "copy" -> TemporalMethod.COPY;
      case "boundary-matching" -> TemporalMethod.BOUNDARY_MATCHING;
      default ->
          throw new IllegalArgumentException(
              quote(text) + " is not a temporal method; use on, off, copy or boundary-matching");
    };
  }

  /** One thread, because runs are spread over the cores and timed by their own thread's clock. */
  DecoderOptions options() {
    return DecoderOptions.defaults().withConcealer(spatial).withTemporal(temporal).withThreads(1);
  }

  Map<String, String> parameters() {
    Map<String, String> values = new LinkedHashMap<>();
    spatial.parameters().forEach(parameter -> values.put(parameter.name(), parameter.value()));
    return values;
  }

  String identity() {
    return spatial.name() + parameters() + temporal + code;
  }
}
