package io.mend264.streams.internal.mux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A growing array of big-endian fields. */
final class ByteWriter {
  private byte[] bytes = new byte[64];
  private int size;

  int size() {
    return size;
  }

  /** Appends the low {@code count} bytes of a value. */
  ByteWriter number(long value, int count) {
    reserve(count);
    size += count;
    set(size - count, value, count);
    return this;
  }

  /** Replaces a field that was appended before. */
  void set(int at, long value, int count) {
    for (int i = 0; i < count; i++) {
      bytes[at + i] = (byte) (value >>> (8 * (count - 1 - i)));
    }
  }

  ByteWriter u8(int value) {
    return number(value, 1);
  }

  ByteWriter u16(int value) {
    return number(value, 2);
  }

  ByteWriter u32(long value) {
    return number(value, 4);
  }

  ByteWriter zeros(int count) {
    reserve(count);
    Arrays.fill(bytes, size, size + count, (byte) 0);
    size += count;
    return this;
  }

  ByteWriter text(String value) {
    return bytes(value.getBytes(UTF_8));
  }

  ByteWriter bytes(byte[] value) {
    return bytes(ByteBuffer.wrap(value));
  }

  ByteWriter bytes(ByteBuffer value) {
    int count = value.remaining();
    reserve(count);
    value.get(bytes, size, count);
    size += count;
    return this;
  }

  /** Returns the bytes so far, valid until the next change. */
  ByteBuffer view() {
    return ByteBuffer.wrap(bytes, 0, size);
  }

  byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  void clear() {
    size = 0;
  }

  private void reserve(int count) {
    if (size + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + count, bytes.length + bytes.length / 2));
    }
  }
}
