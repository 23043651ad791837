package io.mend264.tools.internal.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import io.mend264.tools.internal.common.Messages;
import io.mend264.tools.internal.experiment.Manifest.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * The folder that an experiment writes. A file appears whole or not at all, and a run's name says
 * what made it, so the folder survives an interruption and several shards can share it.
 */
final class ResultFolder {
  static final Gson GSON =
      new GsonBuilder()
          .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
          .serializeSpecialFloatingPointValues()
          .disableHtmlEscaping()
          .create();

  private static final String MANIFEST = "plan.json";

  private final Path root;

  /** Writes a file's content to the path it is given. */
  @FunctionalInterface
  interface Content {
    void writeTo(Path file) throws IOException;
  }

  ResultFolder(Path root) {
    this.root = root;
  }

  Path resolve(String name) {
    return root.resolve(name);
  }

  /** Takes the folder for a sweep, unless that would overwrite files that no experiment wrote. */
  void claim(Manifest manifest) throws IOException {
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new IOException(root + " is a file; give -o a folder for the results");
    }
    // Looked for before the plan, which a shard beside this one writes before any of them.
    List<String> taken = Results.FILES.stream().filter(n -> Files.exists(resolve(n))).toList();
    if (Files.exists(resolve(MANIFEST))) {
      Manifest earlier = manifest();
      if (!manifest.version().equals(earlier.version())) {
        Messages.warn(
            (root + " held results of mend264 " + earlier.version() + ", which are replaced by")
                + (" those of " + manifest.version()));
      }
      if (!earlier.equals(manifest)) {
        for (String stale : taken) {
          Files.deleteIfExists(resolve(stale));
        }
      }
    } else if (!taken.isEmpty()) {
      throw new IOException(
          resolve(taken.get(0)) + " is not from an experiment; give -o another folder");
    }
    writeJson(MANIFEST, manifest);
  }

  Manifest manifest() throws IOException {
    return readJson(MANIFEST, Manifest.class)
        .filter(plan -> plan.runs() != null && !plan.runs().isEmpty())
        .orElseThrow(
            () -> new IOException(root + " has no readable experiment plan; name another folder"));
  }

  void save(Run run, RunResult result) throws IOException {
    writeJson(nameOf(run), result);
    Files.deleteIfExists(resolve(failureOf(run)));
  }

  void save(Run run, RunResult.Failure failure) throws IOException {
    writeJson(failureOf(run), failure);
  }

  /** Returns why a run has no result, if that is because its method threw. */
  Optional<RunResult.Failure> failure(Run run) throws IOException {
    return Files.exists(resolve(nameOf(run)))
        ? Optional.empty()
        : readJson(failureOf(run), RunResult.Failure.class);
  }

  private static String failureOf(Run run) throws IOException {
    return nameOf(run).replace(".json", ".failed.json");
  }

  Optional<RunResult> load(Run run) throws IOException {
    return readJson(nameOf(run), RunResult.class).filter(result -> result.pictures() != null);
  }

  RunResult require(Run run) throws IOException {
    Path file = resolve(nameOf(run));
    return load(run)
        .orElseThrow(() -> new IOException(file + " is gone; run the experiment again"));
  }

  private static String nameOf(Run run) throws IOException {
    if (run.id() == null || !run.id().matches("[0-9a-f]+")) {
      throw new IOException(MANIFEST + " is damaged; delete it and run the experiment again");
    }
    return "runs/" + run.id() + ".json";
  }

  void write(String name, Content content) throws IOException {
    Path target = resolve(name);
    Files.createDirectories(target.toAbsolutePath().getParent());
    Path partial = target.resolveSibling("." + UUID.randomUUID() + ".partial");
    partial.toFile().deleteOnExit(); // an interrupt ends the process without unwinding
    try {
      content.writeTo(partial);
      Files.move(partial, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Writes NaN as a string, which keeps the file strict JSON and which Gson reads back. */
  void writeJson(String name, Object value) throws IOException {
    JsonElement tree = GSON.toJsonTree(value);
    write(name, file -> Files.writeString(file, GSON.toJson(quoteNaN(tree)) + "\n"));
  }

  private static JsonElement quoteNaN(JsonElement element) {
    if (element.isJsonObject()) {
      element.getAsJsonObject().asMap().replaceAll((key, value) -> quoteNaN(value));
    } else if (element.isJsonArray()) {
      element.getAsJsonArray().asList().replaceAll(ResultFolder::quoteNaN);
    } else if (element instanceof JsonPrimitive number
        && number.isNumber()
        && Double.isNaN(number.getAsDouble())) {
      return new JsonPrimitive("NaN");
    }
    return element;
  }

  /** A file that a power cut or a broken copy left unreadable counts as absent. */
  <T> Optional<T> readJson(String name, Class<T> type) throws IOException {
    Path file = resolve(name);
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try {
      JsonObject tree =
          GSON.fromJson(new String(Files.readAllBytes(file), UTF_8), JsonObject.class);
      if (tree == null || !(tree.get("format_version") instanceof JsonPrimitive version)) {
        return Optional.empty();
      }
      if (version.getAsInt() > Manifest.FORMAT_VERSION) {
        throw new IOException(file + " has format " + version + "; use a later mend264");
      }
      return Optional.of(GSON.fromJson(tree, type));
    } catch (JsonParseException | NumberFormatException unreadable) {
      return Optional.empty();
    }
  }
}
