package io.mend264.streams.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A window that slides over a file or stream. {@link #request} fills it, and the bytes are then
 * read in place. The window grows only as bytes really arrive, so a false length in a small file
 * allocates nothing.
 */
public final class ByteInput implements Closeable {
  private static final int CHUNK = 64 << 10;

  private final InputStream stream;
  private @Nullable ByteStore file;
  private long size = -1;
  private byte[] window;
  private int start;
  private int end;
  private long position;
  private boolean ended;

  /** Reads a stream, which is closed with this input. */
  public ByteInput(InputStream stream) {
    this.stream = stream;
    this.window = new byte[CHUNK];
  }

  /** Reads an array in place. */
  public ByteInput(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  /** Reads the bytes from {@code from} up to {@code to} in place. */
  public ByteInput(byte[] bytes, int from, int to) {
    this.stream = InputStream.nullInputStream();
    this.window = bytes;
    this.start = from;
    this.end = to;
    this.ended = true;
  }

  /**
   * Adds bytes to an input that was made from an array. Its end is always that of what has been
   * added so far.
   */
  public void append(byte[] data, int from, int to) {
    int held = end - start;
    if (window.length - end < to - from) {
      byte[] target =
          window.length < 2 * (held + to - from) ? new byte[2 * (held + to - from)] : window;
      System.arraycopy(window, start, target, 0, held);
      window = target;
      start = 0;
      end = held;
    }
    System.arraycopy(data, from, window, end, to - from);
    end += to - from;
  }

  /** Returns whether the requested bytes between two offsets from the position are all zeros. */
  public boolean isZeros(int from, int to) {
    int at = from;
    while (at < to && window[start + at] == 0) {
      at++;
    }
    return at >= to;
  }

  /** Opens a file; a pipe or device is read as a stream. */
  public static ByteInput open(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException(path + " is a folder; name a video file in it");
    }
    if (!Files.isRegularFile(path)) {
      return new ByteInput(Files.newInputStream(path));
    }
    return of(ByteStore.of(FileChannel.open(path)));
  }

  /** Reads a store from its start, and closes it with this input. */
  public static ByteInput of(ByteStore store) throws IOException {
    ByteInput input = new ByteInput(InputStream.nullInputStream());
    input.file = store;
    input.size = store.size();
    return input;
  }

  /**
   * Reads until the window holds {@code count} bytes or the input ends, and returns whether it
   * holds them. This may move the bytes: {@link #array} and {@link #start} must be asked again.
   */
  public boolean request(int count) throws IOException {
    while (end - start < count && !ended) {
      if (end == window.length) {
        makeRoom(count);
      }
      int room = Math.min(window.length - end, CHUNK);
      int read =
          file == null
              ? stream.read(window, end, room)
              : file.read(ByteBuffer.wrap(window, end, room), position + available());
      ended = read < 0;
      end += Math.max(read, 0);
    }
    return end - start >= count;
  }

  /** Frees a fifth of the window or more, so that each byte is moved a bounded number of times. */
  private void makeRoom(int count) {
    int held = end - start;
    long wanted = Math.min(2L * held, count + count / 4L);
    byte[] target = wanted > window.length ? new byte[(int) wanted] : window;
    System.arraycopy(window, start, target, 0, held);
    window = target;
    start = 0;
    end = held;
  }

  /** Requests {@code count} bytes and returns how many of them there are. */
  public int upTo(int count) throws IOException {
    return request(count) ? count : available();
  }

  /** Returns a copy of the next {@code count} bytes, or of as many as there are, and skips them. */
  public byte[] take(int count) throws IOException {
    int length = upTo(count);
    byte[] bytes = Arrays.copyOfRange(window, start, start + length);
    skip(length);
    return bytes;
  }

  /** Returns the window's array. */
  public byte[] array() {
    return window;
  }

  /** Returns the index in {@link #array} of the next byte. */
  public int start() {
    return start;
  }

  /** Returns the index in {@link #array} after the last byte read so far. */
  public int end() {
    return end;
  }

  /** Returns how many bytes the window holds. */
  public int available() {
    return end - start;
  }

  /** Returns the byte at an offset from the position; it must have been requested. */
  public int u8(int offset) {
    return window[start + offset] & 0xff;
  }

  /** Returns a requested big-endian number at an offset from the position. */
  public long bigEndian(int offset, int bytes) {
    return Bytes.bigEndian(window, start + offset, bytes);
  }

  /** Returns a requested little-endian number at an offset from the position. */
  public long littleEndian(int offset, int bytes) {
    return Bytes.littleEndian(window, start + offset, bytes);
  }

  /** Returns whether the window holds a tag at an offset from the position. */
  public boolean hasTag(int offset, String tag) {
    return Bytes.hasTag(window, start + offset, end, tag);
  }

  /** Returns the offset of a tag that lies within the next {@code count} bytes, or -1. */
  public int find(String tag, int count) throws IOException {
    int length = upTo(count);
    int index = Bytes.indexOf(window, start, start + length, tag);
    return index < 0 ? -1 : index - start;
  }

  /** Moves forward, at most to the end of the input. */
  public void skip(long count) throws IOException {
    if (file != null && count > available()) {
      seek(position + Math.min(count, Math.max(size - position, available())));
      return;
    }
    for (long left = count; left > 0 && request(1); ) {
      int step = (int) Math.min(left, available());
      start += step;
      position += step;
      left -= step;
    }
  }

  /** Moves to a position, which must lie ahead unless the input {@link #isSeekable}. */
  public void seek(long target) throws IOException {
    long distance = target - position;
    if (distance >= -start && distance <= available()) {
      start += (int) distance;
      position = target;
    } else if (file != null) {

      start = 0;
      end = 0;
      position = target;
      ended = false;
    } else {
      skip(distance);
    }
  }

  /**
   * Copies the rest of a stream to a temporary file, which is deleted on closing. Positions keep
   * their meaning, but what was skipped before cannot be read again.
   */
  public void makeSeekable() throws IOException {
    if (file != null) {
      return;
    }
    FileChannel spool =
        FileChannel.open(
            Files.createTempFile("mend264-", ".spool"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try (InputStream original = stream) {
      file = ByteStore.of(spool);
      OutputStream copy = Channels.newOutputStream(spool.position(position));
      copy.write(window, start, available());
      original.transferTo(copy);
    }
    size = spool.size();

    ended = false;
  }

  /**
   * Reads from anywhere in a seekable input without moving the window, until the buffer is full or
   * the input ends.
   */
  public void readAt(long offset, ByteBuffer target) throws IOException {
    if (file == null) {
      throw new IllegalStateException("the input is not seekable");
    }
    for (long at = offset; target.hasRemaining() && at < size; ) {
      int read = file.read(target, at);
      if (read < 0) {
        return;
      }
      at += read;
    }
  }

  /** Returns whether {@link #seek} can go back. */
  public boolean isSeekable() {
    return file != null;
  }

  /** Returns the offset in the input of the next byte. */
  public long position() {
    return position;
  }

  /** Returns the input's size, or -1 for a stream. */
  public long size() {
    return size;
  }

  @Override
  public void close() throws IOException {
    try (stream) {
      if (file != null) {
        file.close();
      }
    }
  }
}
