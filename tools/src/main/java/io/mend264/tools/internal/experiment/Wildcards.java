package io.mend264.tools.internal.experiment;

import static io.mend264.streams.internal.loss.TextLine.quote;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Expands {@code *}, {@code **}, {@code ?} and {@code ~} in a path, since no shell does that for a
 * definition.
 */
final class Wildcards {
  private Wildcards() {}

  /**
   * Returns the matching paths in order of name, whatever their letter case. A path without
   * wildcards, or one that exists as it is written, stands for itself.
   */
  static List<Path> expand(String text, Path folder) throws IOException {
    if (text.startsWith("~/") && !exists(text, folder)) {
      return expand(text.replaceFirst("~/+", ""), Path.of(System.getProperty("user.home")));
    }
    int first = text.replace('?', '*').indexOf('*');
    if (first < 0 || exists(text, folder)) {
      return List.of(folder.resolve(text));
    }
    String path = text.replace(File.separatorChar, '/');
    int start = path.lastIndexOf('/', first) + 1;
    List<Path> found = List.of(folder.resolve(path.substring(0, start)));
    for (String name : path.substring(start).split("/+", -1)) {
      List<Path> deeper = new ArrayList<>();
      for (Path parent : found) {
        deeper.addAll(name.equals("**") ? withSubfolders(parent) : matches(parent, name));
      }
      found = deeper;
    }
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "no file matches " + quote(text) + " in " + folder.toAbsolutePath());
    }
    return found;
  }

  private static boolean exists(String text, Path folder) {
    try {
      return Files.exists(folder.resolve(text));
    } catch (InvalidPathException onWindows) {
      return false;
    }
  }

  /** Does not follow links, which could lead in a circle. */
  private static List<Path> withSubfolders(Path parent) throws IOException {
    List<Path> folders = new ArrayList<>(List.of(parent));
    for (Path child : matches(parent, "*")) {
      if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
        folders.addAll(withSubfolders(child));
      }
    }
    return folders;
  }

  private static List<Path> matches(Path parent, String name) throws IOException {
    if (!Files.isDirectory(parent)) {
      return List.of();
    }
    if (!name.contains("*") && !name.contains("?")) {
      return Stream.of(parent.resolve(name)).filter(Files::exists).toList();
    }
    // As in a shell, a wildcard does not find hidden files.
    Pattern pattern =
        Pattern.compile(
            (name.startsWith(".") ? "" : "(?!\\.)")
                + Pattern.quote(name).replaceAll("\\*+", "\\\\E.*\\\\Q").replace("?", "\\E.\\Q"),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    try (Stream<Path> entries = Files.list(parent)) {
      return entries
          .filter(entry -> pattern.matcher(String.valueOf(entry.getFileName())).matches())
          .sorted()
          .toList();
    }
  }
}
