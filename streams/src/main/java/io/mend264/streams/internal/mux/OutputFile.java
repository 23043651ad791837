package io.mend264.streams.internal.mux;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A buffered file that is appended to and patched. It is no channel, because interrupting a thread
 * closes a channel, and an interrupted recording must still get its index.
 */
final class OutputFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 18;

  /** Opens files; tests use it to make a disk that fills. */
  @FunctionalInterface
  interface Disk {
    Disk REAL = path -> new RandomAccessFile(path.toFile(), "rw");

    RandomAccessFile open(Path path) throws IOException;
  }

  final Path path;
  private final Disk disk;
  private final RandomAccessFile file;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private long flushed;

  /** Creates the file, or empties it. */
  OutputFile(Path path, Disk disk) throws IOException {
    this.path = path;
    this.disk = disk;
    if (Files.isRegularFile(path) || !Files.exists(path)) {
      Files.newOutputStream(path).close(); // its exceptions name the cause by their type
    }
    file = disk.open(path);
  }

  long position() {
    return flushed + buffer.position();
  }

  void write(byte[] bytes) throws IOException {
    write(ByteBuffer.wrap(bytes));
  }

  void write(ByteBuffer bytes) throws IOException {
    while (bytes.remaining() > buffer.remaining()) {
      int end = bytes.limit();
      buffer.put(bytes.limit(bytes.position() + buffer.remaining()));
      bytes.limit(end);
      flush();
    }
    buffer.put(bytes);
  }

  void writeInt(int value) throws IOException {
    if (buffer.remaining() < Integer.BYTES) {
      flush();
    }
    buffer.putInt(value);
  }

  void flush() throws IOException {
    int size = buffer.position();
    buffer.clear();
    file.write(buffer.array(), 0, size);
    flushed += size;
  }

  /** Replaces bytes that were written before. */
  void patch(long at, ByteBuffer bytes) throws IOException {
    flush();
    file.seek(at);
    file.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    file.seek(flushed);
  }

  /** Returns how many bytes reached the file, which after a failure is less than were written. */
  long storedBytes() throws IOException {
    return file.length();
  }

  /** Drops everything from a position on, and goes on there. */
  void truncate(long size) throws IOException {
    buffer.clear();
    file.setLength(size);
    file.seek(size);
    flushed = size;
  }

  /** Replaces the closed file, in one step, by a new head and a range of its own bytes. */
  void rewrite(byte[] head, long from, long to) throws IOException {
    Path target = path.toRealPath();
    if (!Files.isRegularFile(target)) {
      return;
    }
    Path copy = Files.createTempFile(target.getParent(), ".mend264-", ".part");
    try {
      try (RandomAccessFile in = new RandomAccessFile(target.toFile(), "r");
          RandomAccessFile out = disk.open(copy)) {
        out.write(head);
        in.seek(from);
        for (long left = to - from; left > 0; left -= BUFFER_BYTES) {
          int size = (int) Math.min(left, BUFFER_BYTES);
          in.readFully(buffer.array(), 0, size);
          out.write(buffer.array(), 0, size);
        }
      }
      if (target.getFileSystem().supportedFileAttributeViews().contains("posix")
          && !Files.getPosixFilePermissions(copy).equals(Files.getPosixFilePermissions(target))) {
        Files.setPosixFilePermissions(copy, Files.getPosixFilePermissions(target));
      }
      Files.move(copy, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      if (buffer.position() > 0) {
        flush();
      }
    }
  }
}
