package io.mend264.streams.internal.mpeg;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;

/** Finds transport packets in an input and shows one at a time, in place. */
final class TransportPacket {
  static final int SIZE = 188;
  static final int SYNC = 0x47;

  private static final int HEADER = 4;
  private static final int SEARCH_STEP = 16 << 10;

  private final ByteInput input;
  private final int stride;
  private int offset;
  private int length;

  /** Packets begin every {@code stride} bytes; what lies between them is ignored. */
  TransportPacket(ByteInput input, int stride) {
    this.input = input;
    this.stride = stride;
  }

  /**
   * Shows the packet at an offset from the input's position, and returns the offset of the next.
   * Where there is no packet, the one shown {@link #isUsable is not usable}.
   */
  int show(int at) throws IOException {
    offset = at;
    length = 0;
    if (input.u8(at) == SYNC && (isSync(at + stride) || isSync(at + 2 * stride))) {
      length = Math.min(SIZE, input.available() - at);
      return Math.min(at + stride, input.available());
    }
    int next = at + 1;
    while (next < at + SEARCH_STEP
        && input.request(next + 1)
        && !(input.u8(next) == SYNC && isSync(next + stride) && isSync(next + 2 * stride))) {
      next++;
    }
    if (input.u8(at) == SYNC) {
      length = Math.min(SIZE, next - at);
    }
    return next;
  }

  private boolean isSync(int at) throws IOException {
    return !input.request(at + 1) || input.u8(at) == SYNC;
  }

  /** Returns whether the packet has a payload, and the receiver did not flag it as faulty. */
  boolean isUsable() {
    return length > HEADER
        && (field(1) & 0x80) == 0
        && (field(3) & 0x10) != 0
        && payloadStart() <= end();
  }

  boolean isCutShort() {
    return length < SIZE;
  }

  int pid() {
    return u16(data(), input.start() + offset + 1) & 0x1fff;
  }

  boolean beginsUnit() {
    return (field(1) & 0x40) != 0;
  }

  boolean isScrambled() {
    return field(3) >= 0x80;
  }

  int counter() {
    return field(3) & 0xf;
  }

  /** Returns whether the sender says that the counter jumps here. */
  boolean isDiscontinuity() {
    return hasAdaptation() && field(HEADER) > 0 && field(HEADER + 1) >= 0x80;
  }

  byte[] data() {
    return input.array();
  }

  int payloadStart() {
    return input.start() + offset + HEADER + (hasAdaptation() ? 1 + field(HEADER) : 0);
  }

  int end() {
    return input.start() + offset + length;
  }

  private boolean hasAdaptation() {
    return (field(3) & 0x20) != 0;
  }

  private int field(int index) {
    return u8(data(), input.start() + offset + index);
  }
}
