package io.mend264.codec.internal.syntax;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.dsp.Lanes;
import java.util.Arrays;

/**
 * A reusable reader of one unit's payload, without its emulation prevention bytes. Reading past the
 * end gives zeros; {@link #isOverrun} tells afterwards.
 */
public final class Rbsp {
  private static final int PADDING = 16;

  private byte[] data = new byte[256];
  private int length;
  private int stopBit;
  private int position;
  private boolean cutShort;

  /** Loads a whole unit and moves to the first bit after its header byte. */
  public Rbsp load(NalUnit unit) {
    return load(unit, unit.size());
  }

  /** Loads at most the first {@code limit} bytes of a unit. */
  public Rbsp load(NalUnit unit, int limit) {
    int size = Math.min(limit, unit.size());
    if (data.length < size + PADDING) {
      data = new byte[size + size / 2 + PADDING];
    }
    unit.bytes().get(data, 0, size);
    length = unescape(size);
    while (length > 1 && data[length - 1] == 0) {
      length--;
    }
    Arrays.fill(data, length, length + PADDING, (byte) 0);
    stopBit = 8 * length - 1 - Integer.numberOfTrailingZeros(data[length - 1] | 0x80);
    position = 8;
    return this;
  }

  /** Three bytes that 7.4.1 forbids end the payload: what follows is padding or damage. */
  private int unescape(int size) {
    byte[] bytes = data;
    int kept = 0;
    int copied = 0;
    int end = size;
    int i = 2;
    while (i < end) {
      int value = bytes[i] & 0xff;
      if (value > 3) {
        i += 3;
      } else if (bytes[i - 1] != 0 || bytes[i - 2] != 0) {
        i++;
      } else if (value == 3) {
        System.arraycopy(bytes, copied, bytes, kept, i - copied);
        kept += i - copied;
        copied = i + 1;
        i += 3;
      } else {
        end = i;
      }
    }
    cutShort = false;
    for (int rest = end; rest < size && !cutShort; rest++) {
      cutShort = bytes[rest] != 0;
    }
    if (kept != copied) {
      System.arraycopy(bytes, copied, bytes, kept, end - copied);
    }
    return kept + end - copied;
  }

  /** Returns whether the payload ended at a forbidden byte sequence with data after it. */
  public boolean isCutShort() {
    return cutShort;
  }

  /** Returns the unit's header byte. */
  public int headerByte() {
    return data[0] & 0xff;
  }

  /** Returns the 32 bits that start at a byte offset. */
  public int wordAt(int offset) {
    return Integer.reverseBytes(Lanes.load4(data, Math.min(offset, length)));
  }

  /** Returns the next 32 bits without consuming them. */
  public int peek() {
    long bits = Long.reverseBytes(Lanes.load8(data, Math.min(position >>> 3, length)));
    return (int) (bits << (position & 7) >>> 32);
  }

  /** Inverts a bit of the payload. The end of the data stays where it was. */
  public void flip(int bit) {
    data[bit >> 3] ^= (byte) (0x80 >> (bit & 7));
  }

  /** Consumes bits. */
  public void skip(int count) {
    position += count;
  }

  /** Reads u(n), for n from 0 to 32. */
  public int bits(int count) {
    int value = (int) (Integer.toUnsignedLong(peek()) >>> (32 - count));
    position += count;
    return value;
  }

  /** Reads one bit. */
  public boolean flag() {
    return bits(1) != 0;
  }

  /** Reads ue(v); values from 2^31 come out negative. */
  public int ue() {
    int next = peek();
    int zeros = Integer.numberOfLeadingZeros(next);
    if (zeros < 16) {
      position += 2 * zeros + 1;
      return (next >>> (31 - 2 * zeros)) - 1;
    }
    position += zeros;
    if (zeros == 32) {
      throw new SyntaxException("an Exp-Golomb code is longer than 32 bits");
    }
    return bits(zeros + 1) - 1;
  }

  /** Reads ue(v), which must be from 0 to {@code max}. */
  public int ue(String name, int max) {
    return SyntaxException.check(name, ue(), 0, max);
  }

  /** Reads se(v). */
  public int se() {
    int code = ue();
    return (code & 1) != 0 ? (code >>> 1) + 1 : -(code >>> 1);
  }

  /** Reads se(v), which must be within the bounds. */
  public int se(String name, int min, int max) {
    return SyntaxException.check(name, se(), min, max);
  }

  /** Returns the number of bits consumed, the header byte included. */
  public int position() {
    return position;
  }

  /** Moves to a bit position. */
  public void seek(int bit) {
    position = bit;
  }

  /** Returns the size in bits, without trailing zero bytes. */
  public int size() {
    return 8 * length;
  }

  /** Returns {@code more_rbsp_data()}. */
  public boolean hasMoreData() {
    return position < stopBit;
  }

  /** Returns whether the stop bit, or anything after it, has been consumed. */
  public boolean isOverrun() {
    return position > stopBit;
  }

  /** Returns whether the bits up to the next byte boundary look like {@code rbsp_trailing_bits}. */
  public boolean isAtTrailingBits() {
    int count = 8 - (position & 7);
    return peek() >>> (32 - count) == 1 << (count - 1);
  }

  /** Makes a unit of a header byte and a payload, inserting the emulation prevention bytes. */
  public static NalUnit toUnit(int headerByte, byte[] payload) {
    byte[] escaped = new byte[payload.length + payload.length / 2 + 2];
    escaped[0] = (byte) headerByte;
    int size = 1;
    int zeros = 0;
    for (byte next : payload) {
      if (zeros == 2 && (next & 0xfc) == 0) {
        escaped[size++] = 3;
        zeros = 0;
      }
      escaped[size++] = next;
      zeros = next == 0 ? zeros + 1 : 0;
    }
    return NalUnit.of(escaped, 0, size);
  }

  /** Returns a copy of the payload, the header byte left out. */
  public byte[] payload() {
    return Arrays.copyOfRange(data, 1, length);
  }
}
