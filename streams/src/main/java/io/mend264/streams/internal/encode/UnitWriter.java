package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import java.nio.ByteBuffer;
import org.jcodec.common.io.BitWriter;

/** Builds NAL units one after another, and can take back what it wrote since a mark. */
final class UnitWriter implements BitSink {
  private static final int REFERENCE_IDC = 3 << 5;

  private final byte[] raw;
  private BitWriter bits;

  UnitWriter(int capacityBytes) {
    raw = new byte[capacityBytes];
    bits = new BitWriter(ByteBuffer.wrap(raw));
  }

  void begin(int unitType, boolean reference) {
    bits = new BitWriter(ByteBuffer.wrap(raw));
    put((reference ? REFERENCE_IDC : 0) | unitType, 8);
  }

  @Override
  public void put(int value, int length) {
    bits.writeNBit(value, length);
  }

  @Override
  public int position() {
    return bits.position();
  }

  /** A fork shares the bytes, and those before its position never change. */
  BitWriter mark() {
    return bits.fork();
  }

  void rewind(BitWriter mark) {
    bits = mark.fork();
  }

  /** Returns whether the unit would have at most {@code limit} bytes if it ended here. */
  boolean fits(int limit) {
    int size = position() / 8 + 1;
    if (size > limit || size + size / 2 <= limit) {
      return size <= limit;
    }
    BitWriter here = mark();
    boolean fits = finish().size() <= limit;
    rewind(here);
    return fits;
  }

  /** Hands over the unit so far, which must be whole bytes, to be continued byte by byte. */
  ByteBuffer toBytes() {
    int size = position() / 8;
    bits.flush();
    return ByteBuffer.wrap(raw).position(size);
  }

  /** Adds the trailing bits and returns the unit. */
  NalUnit finish() {
    put(1, 1);
    put(0, -position() & 7);
    int size = position() / 8;
    bits.flush();
    return escape(raw, size);
  }

  /** Inserts the emulation prevention bytes of 7.4.1. */
  static NalUnit escape(byte[] raw, int size) {
    byte[] escaped = new byte[size + size / 2 + 1];
    int length = 0;
    int zeros = 0;
    for (int i = 0; i < size; i++) {
      if (zeros == 2 && (raw[i] & 0xfc) == 0) {
        escaped[length++] = 3;
        zeros = 0;
      }
      escaped[length++] = raw[i];
      zeros = raw[i] == 0 ? zeros + 1 : 0;
    }
    return NalUnit.of(escaped, 0, length);
  }
}
