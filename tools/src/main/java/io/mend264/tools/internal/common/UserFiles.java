package io.mend264.tools.internal.common;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Checks on the paths that users give, made before any work is done or any file is changed. */
public final class UserFiles {
  private UserFiles() {}

  /** Returns whether a path is {@code -}, which stands for standard input or output. */
  public static boolean isStandardStream(Path path) {
    return path.toString().equals("-");
  }

  /** Returns what follows the last dot of a file's name, in lower case, or an empty string. */
  public static String extension(Path path) {
    String name = String.valueOf(path.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /** Throws unless the path is a file, pipe or device that can be read. */
  public static void requireReadable(Path input) throws IOException {
    if (!Files.exists(input)) {
      throw new NoSuchFileException(input.toString());
    }
    if (Files.isDirectory(input)) {
      throw new IOException(input + " is a folder; name a file");
    }
    if (!Files.isReadable(input)) {
      throw new AccessDeniedException(input.toString());
    }
  }

  /** Opens a file or a named pipe; the streams of {@link Files} fail on the latter. */
  public static InputStream openInput(Path input) throws IOException {
    requireReadable(input);
    return new FileInputStream(input.toFile());
  }

  /**
   * Throws unless {@code output} can be written and is none of the inputs, under any name or link.
   * An input may be null, or {@code -} for whatever standard input is redirected from.
   */
  public static void requireWritable(Path output, @Nullable Path... inputs) throws IOException {
    for (Path input : inputs) {
      if (input != null
          && isSame(output, isStandardStream(input) ? Path.of("/dev/stdin") : input)) {
        throw new UsageException(output + " would overwrite the input; choose another name");
      }
    }
    if (Files.isDirectory(output)) {
      throw new IOException(output + " is a folder; name a file in it");
    }
    Path folder = output.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      throw new IOException("the folder of " + output + " does not exist; create it first");
    }
    Path changed = Files.exists(output) || folder == null ? output : folder;
    if (!Files.isWritable(changed)) {
      throw new AccessDeniedException(changed.toString());
    }
  }

  /** Throws if two outputs are one file. */
  public static void requireDistinct(Path first, Path second) throws IOException {
    if (isSame(first, second)
        || (!Files.exists(first)
            && first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize()))) {
      throw new UsageException(second + " is named for two outputs; give each its own file");
    }
  }

  private static boolean isSame(Path first, Path second) throws IOException {
    return Files.isRegularFile(first) && Files.exists(second) && Files.isSameFile(first, second);
  }
}
