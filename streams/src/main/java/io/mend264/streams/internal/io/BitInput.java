package io.mend264.streams.internal.io;

/** Reads bits from a range of bytes, high bit first. Reading past the end gives zeros. */
public final class BitInput {
  private final byte[] data;
  private final int from;
  private final int sizeBits;
  private int position;

  /** Reads the bytes from {@code from} up to {@code to}, which are fewer than 256 MiB. */
  public BitInput(byte[] data, int from, int to) {
    this.data = data;
    this.from = from;
    this.sizeBits = 8 * (to - from);
  }

  /** Returns the next bits, at most 32. */
  public int read(int count) {
    long bits = 0;
    int end = position + count;
    for (int at = position & ~7; at < end; at += 8) {
      bits = (bits << 8) | (at < sizeBits ? Bytes.u8(data, from + (at >> 3)) : 0);
    }
    position = end;
    return (int) ((bits >>> (-end & 7)) & ((1L << count) - 1));
  }

  /** Returns whether the next bit is set. */
  public boolean flag() {
    return read(1) == 1;
  }

  /** Returns the next bits as bytes, the last filled up with zeros. */
  public byte[] bytes(int bitCount) {
    byte[] bytes = new byte[(bitCount + 7) / 8];
    for (int i = 0; i < bytes.length; i++) {
      int count = Math.min(8, bitCount - 8 * i);
      bytes[i] = (byte) (read(count) << (8 - count));
    }
    return bytes;
  }

  /** Moves ahead, or back for a negative count. */
  public void skip(int count) {
    position += count;
  }

  /** Returns how many bits have been read. */
  public int position() {
    return position;
  }

  /** Returns how many bits are left, which is negative after reading past the end. */
  public int left() {
    return sizeBits - position;
  }
}
