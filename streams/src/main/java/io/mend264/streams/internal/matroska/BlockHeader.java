package io.mend264.streams.internal.matroska;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The fields at the start of a block.
 *
 * @param track the number of its track
 * @param time its time in ticks after its cluster's
 * @param flags which tell its lacing, and whether it is a key frame
 * @param size the bytes of these fields
 */
record BlockHeader(long track, int time, int flags, int size) {
  /** Returns the header at an offset from the input's position, or null if there is none. */
  static @Nullable BlockHeader peek(ByteInput input, int at) throws IOException {
    int numberSize = Element.numberSize(input, at);
    if (numberSize == 0 || !input.request(at + numberSize + 3)) {
      return null;
    }
    return new BlockHeader(
        Element.number(input, at, numberSize),
        (short) input.bigEndian(at + numberSize, 2),
        input.u8(at + numberSize + 2),
        numberSize + 3);
  }

  boolean isKey() {
    return flags >= 0x80;
  }

  boolean isLaced() {
    return (flags & 6) != 0;
  }

  boolean hasReservedBits() {
    return (flags & 0x70) != 0;
  }
}
