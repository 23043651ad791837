package io.mend264.streams.internal.repair;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;

/**
 * An output that is written under another name in the same folder, {@code NAME.partial.EXT}, and
 * takes its own only when it is complete. If the process is killed, that file remains.
 */
final class PendingFile implements Closeable {
  /** Leaves room for the tag within the 255 bytes that file systems allow. */
  private static final int LONGEST_STEM_BYTES = 220;

  private final Path target;
  private final Path path;
  private boolean kept;

  PendingFile(Path output) throws IOException {
    // Writing through a link replaces the file that it leads to.
    target = Files.isSymbolicLink(output) && Files.exists(output) ? output.toRealPath() : output;
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new IOException(output + " is no ordinary file; name a file to write");
    }
    path = createBeside(target, "partial", extensionOf(target));
  }

  /**
   * Creates an empty file {@code NAME.TAG.EXT} beside {@code NAME.ANY}, or with {@code TAG-2} and
   * so on if that exists.
   */
  private static Path createBeside(Path file, String tag, String extension) throws IOException {
    String name = String.valueOf(file.getFileName());
    String stem = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    while (stem.getBytes(UTF_8).length > LONGEST_STEM_BYTES) {
      stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
    }
    for (int attempt = 1; ; attempt++) {
      String numbered = attempt == 1 ? tag : tag + "-" + attempt;
      try {
        return Files.createFile(file.resolveSibling(stem + "." + numbered + "." + extension));
      } catch (FileAlreadyExistsException taken) {
        // The next number is tried.
      }
    }
  }

  private static String extensionOf(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.substring(name.lastIndexOf('.') + 1);
  }

  Path path() {
    return path;
  }

  /** Gives the file its name, and the permissions of a file that it replaces. */
  void commit() throws IOException {
    PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
    kept = true;
    if (old != null && Files.exists(target)) {
      try {
        Files.setPosixFilePermissions(path, old.readAttributes().permissions());
      } catch (IOException notOnMemoryCards) {
        // Such a file system gives all files the same permissions.
      }
    }
    Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Keeps the incomplete file, and returns where. */
  Path keepAsPartial() {
    kept = true;
    return path;
  }

  @Override
  public void close() throws IOException {
    if (!kept) {
      Files.deleteIfExists(path);
    }
  }
}
