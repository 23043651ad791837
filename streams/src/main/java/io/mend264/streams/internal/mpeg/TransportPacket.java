package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import java.util.Arrays;

/** One transport packet, shown in place. */
final class TransportPacket {
  static final int SIZE = 188;
  static final int SYNC = 0x47;
  static final int NULL_PID = 0x1fff;
  private static final int HEADER = 4;

  private byte[] data = new byte[0];
  private int start;
  private int length;
  private long position;

  /** Shows other bytes, which lie at a position in the input. A length of 0 shows no packet. */
  void show(byte[] bytes, int from, int size, long at) {
    data = bytes;
    start = from;
    length = size;
    position = at;
  }

  TransportPacket copy() {
    TransportPacket copy = new TransportPacket();
    copy.show(Arrays.copyOfRange(data, start, end()), 0, length, position);
    return copy;
  }

  int length() {
    return length;
  }

  /** Returns whether there is a packet, and the receiver did not flag it as faulty. */
  boolean isIntact() {
    return length > HEADER && (field(1) & 0x80) == 0 && payloadStart() <= end();
  }

  boolean hasPayload() {
    return (field(3) & 0x10) != 0;
  }

  boolean isCutShort() {
    return length < SIZE;
  }

  int pid() {
    return u16(data, start + 1) & 0x1fff;
  }

  boolean beginsUnit() {
    return (field(1) & 0x40) != 0;
  }

  boolean beginsPes() {
    return beginsUnit()
        && hasPayload()
        && !isScrambled()
        && PesReader.beginsPacket(data, payloadStart(), end());
  }

  boolean isScrambled() {
    return field(3) >= 0x80;
  }

  int counter() {
    return field(3) & 0xf;
  }

  /** Returns whether the sender says that the counter, and perhaps the clock, jumps here. */
  boolean isDiscontinuity() {
    return (adaptationFlags() & 0x80) != 0;
  }

  /** Returns whether the packet is filled up with stuffing, as only the last of a PES packet is. */
  boolean isStuffed() {
    return hasAdaptation() && adaptationFlags() == 0;
  }

  boolean isRandomAccess() {
    return (adaptationFlags() & 0x40) != 0;
  }

  byte[] data() {
    return data;
  }

  int payloadStart() {
    return start + HEADER + (hasAdaptation() ? 1 + field(HEADER) : 0);
  }

  long payloadPosition() {
    return position + payloadStart() - start;
  }

  int end() {
    return start + length;
  }

  private int adaptationFlags() {
    return hasAdaptation() && field(HEADER) > 0 ? field(HEADER + 1) : 0;
  }

  private boolean hasAdaptation() {
    return (field(3) & 0x20) != 0;
  }

  private int field(int index) {
    return u8(data, start + index);
  }
}
