package io.mend264.streams.internal.mux;

import io.mend264.streams.track.MediaTrack;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The fields of an OpusHead (RFC 7845, 5.1). */
record OpusSetup(
    int channels, int preSkip, long inputRate, int gain, int family, ByteBuffer mapping) {
  static final int RATE = 48_000;

  private static final int FIXED_BYTES = 19;

  /** Returns a track's setup; mono and stereo need no header. */
  static @Nullable OpusSetup of(MediaTrack track) {
    ByteBuffer head = ByteBuffer.wrap(track.configuration()).order(ByteOrder.LITTLE_ENDIAN);
    if (head.limit() < FIXED_BYTES) {
      return track.channels() == 1 || track.channels() == 2
          ? new OpusSetup(track.channels(), 0, RATE, 0, 0, ByteBuffer.allocate(0))
          : null;
    }
    int channels = head.get(9) & 0xff;
    int family = head.get(18) & 0xff;
    int mappingBytes = family == 0 ? 0 : 2 + channels;
    if (channels == 0 || head.limit() < FIXED_BYTES + mappingBytes) {
      return null;
    }
    return new OpusSetup(
        channels,
        head.getChar(10),
        Integer.toUnsignedLong(head.getInt(12)),
        head.getShort(16),
        family,
        head.slice(FIXED_BYTES, mappingBytes));
  }

  /** Returns the OpusHead. */
  byte[] toHead() {
    ByteWriter out = new ByteWriter().text("OpusHead").u8(1).u8(channels);
    out.u16(Short.reverseBytes((short) preSkip)).u32(Integer.reverseBytes((int) inputRate));
    return out.u16(Short.reverseBytes((short) gain))
        .u8(family)
        .bytes(mapping.duplicate())
        .toArray();
  }

  /** Returns the contents of MP4's {@code dOps} box. */
  byte[] toBox() {
    ByteWriter out = new ByteWriter().u8(0).u8(channels).u16(preSkip).u32(inputRate).u16(gain);
    return out.u8(family).bytes(mapping.duplicate()).toArray();
  }
}
