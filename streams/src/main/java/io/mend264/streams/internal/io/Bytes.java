package io.mend264.streams.internal.io;

import java.nio.charset.StandardCharsets;

/** Unsigned integers and tags in byte arrays. Callers check the bounds. */
public final class Bytes {
  private Bytes() {}

  /** Returns a byte. */
  public static int u8(byte[] data, int at) {
    return data[at] & 0xff;
  }

  /** Returns 16 big-endian bits. */
  public static int u16(byte[] data, int at) {
    return (u8(data, at) << 8) | u8(data, at + 1);
  }

  /** Returns 32 big-endian bits. */
  public static long u32(byte[] data, int at) {
    return ((long) u16(data, at) << 16) | u16(data, at + 2);
  }

  /** Returns a big-endian number of up to eight bytes. */
  public static long bigEndian(byte[] data, int at, int size) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      value = (value << 8) | u8(data, at + i);
    }
    return value;
  }

  /** Returns a little-endian number of up to eight bytes. */
  public static long littleEndian(byte[] data, int at, int size) {
    long value = 0;
    for (int i = size - 1; i >= 0; i--) {
      value = (value << 8) | u8(data, at + i);
    }
    return value;
  }

  /** Returns whether the bytes from {@code at}, which end at {@code end}, begin with a tag. */
  public static boolean hasTag(byte[] data, int at, int end, String tag) {
    if (end - at < tag.length()) {
      return false;
    }
    for (int i = 0; i < tag.length(); i++) {
      if (u8(data, at + i) != tag.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the index of a tag's first occurrence between two indices, or -1. */
  public static int indexOf(byte[] data, int from, int end, String tag) {
    byte first = (byte) tag.charAt(0);
    for (int at = from; at < end; at++) {
      if (data[at] == first && hasTag(data, at, end, tag)) {
        return at;
      }
    }
    return -1;
  }

  /** Returns bytes as text, one character each. */
  public static String text(byte[] data, int at, int length) {
    return new String(data, at, length, StandardCharsets.ISO_8859_1);
  }
}
