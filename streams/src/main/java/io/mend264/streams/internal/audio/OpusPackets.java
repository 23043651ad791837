package io.mend264.streams.internal.audio;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The little that a container needs to know of Opus (RFC 6716 and RFC 7845). */
public final class OpusPackets {
  /** The rate in which Opus counts time. */
  public static final int RATE = 48_000;

  private static final int[] SILK_US = {10_000, 20_000, 40_000, 60_000};
  private static final int MAX_US = 120_000;

  /** For 3 to 8 channels in Vorbis order: the coupled streams, and then each channel's source. */
  private static final byte[][] SURROUND = {
    {1, 0, 2, 1},
    {2, 0, 1, 2, 3},
    {2, 0, 4, 1, 2, 3},
    {2, 0, 4, 1, 2, 3, 5},
    {3, 0, 4, 1, 2, 3, 5, 6},
    {3, 0, 6, 1, 2, 3, 4, 5, 7}
  };

  private OpusPackets() {}

  /** Returns how long a packet lasts, or 0 if it cannot be one. */
  public static int durationUs(byte[] packet) {
    int code = packet.length == 0 ? 3 : packet[0] & 3;
    if (code == 3 && packet.length < 2) {
      return 0;
    }
    int mode = u8(packet, 0) >> 3;
    int frameUs =
        mode < 12 ? SILK_US[mode & 3] : mode < 16 ? 10_000 << (mode & 1) : 2500 << (mode & 3);
    int totalUs = frameUs * (code == 3 ? packet[1] & 0x3f : code == 0 ? 1 : 2);
    return totalUs <= MAX_US ? totalUs : 0;
  }

  /** Returns the OpusHead of 1 to 8 channels in the usual order. */
  public static byte[] head(int channels, int preSkip) {
    byte[] bytes = new byte[channels > 2 ? 21 + channels : 19];
    ByteBuffer head = begin(bytes, channels, preSkip);
    head.putInt(RATE).putShort((short) 0).put((byte) (channels > 2 ? 1 : 0));
    if (channels > 2) {
      head.put((byte) (channels - SURROUND[channels - 3][0])).put(SURROUND[channels - 3]);
    }
    return bytes;
  }

  /** Returns the OpusHead that the body of MP4's {@code dOps} box stands for, or nothing. */
  public static byte[] headOfBox(byte[] box) {
    if (box.length < 11) {
      return new byte[0];
    }
    byte[] bytes = new byte[8 + box.length];
    ByteBuffer head = begin(bytes, u8(box, 1), u16(box, 2));
    head.putInt((int) u32(box, 4)).putShort((short) u16(box, 8));
    head.put(box, 10, box.length - 10);
    return bytes;
  }

  private static ByteBuffer begin(byte[] bytes, int channels, int preSkip) {
    return ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("OpusHead".getBytes(StandardCharsets.US_ASCII))
        .put((byte) 1)
        .put((byte) channels)
        .putShort((short) preSkip);
  }
}
