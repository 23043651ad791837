package io.mend264.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;

/**
 * One NAL unit as it was transmitted (header byte first, no start code, emulation prevention bytes
 * in place), with what its transport knows about it. Immutable.
 */
public final class NalUnit {
  /** The timestamp of a unit or picture that has none. */
  public static final long NO_TIMESTAMP = Long.MIN_VALUE;

  /** The largest unit that is decoded: 128 MiB, more than a raw level 6.2 picture. */
  public static final int MAX_SIZE = 128 << 20;

  /** The {@link #lostPackets} of a loss whose size is not known. */
  public static final int UNCOUNTED = Integer.MAX_VALUE;

  private static final int TRUNCATED = 1;
  private static final int ENDS_PICTURE = 2;
  private static final int ESTIMATED_TIME = 4;

  private final byte[] bytes;
  private final long timestampUs;
  private final int flags;
  private final int lostPackets;

  private NalUnit(byte[] bytes, long timestampUs, int flags, int lostPackets) {
    this.lostPackets = lostPackets;
    this.bytes = bytes;
    this.timestampUs = timestampUs;
    this.flags = flags;
  }

  /** Returns a unit with a copy of {@code bytes}. */
  public static NalUnit of(byte[] bytes) {
    return of(bytes, 0, bytes.length);
  }

  /**
   * Returns a unit with a copy of a range of {@code bytes}.
   *
   * @throws IllegalArgumentException if the range is empty or longer than {@link #MAX_SIZE}
   */
  public static NalUnit of(byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    if (length < 1 || length > MAX_SIZE) {
      throw new IllegalArgumentException(
          "a NAL unit has 1 to " + MAX_SIZE + " bytes, not " + length);
    }
    return new NalUnit(Arrays.copyOfRange(bytes, offset, offset + length), NO_TIMESTAMP, 0, 0);
  }

  /** Returns this unit with the presentation time of its picture, in microseconds. */
  public NalUnit withTimestampUs(long presentationUs) {
    return new NalUnit(bytes, presentationUs, flags & ~ESTIMATED_TIME, lostPackets);
  }

  /**
   * Returns this unit, marked as having a timestamp that the sender did not give. The picture gets
   * that time, but the decoder draws no conclusions from it. A new timestamp clears the mark.
   */
  public NalUnit markTimestampEstimated() {
    return new NalUnit(bytes, timestampUs, flags | ESTIMATED_TIME, lostPackets);
  }

  /** Returns whether the timestamp is an estimate. */
  public boolean isTimestampEstimated() {
    return (flags & ESTIMATED_TIME) != 0;
  }

  /** Returns this unit, marked as the first one after data that the transport lost. */
  public NalUnit markAfterLoss() {
    return isAfterLoss() ? this : markAfterLoss(UNCOUNTED);
  }

  /**
   * Returns this unit, marked as the first one after a known number of lost packets, none of which
   * can have held more than one picture. That is so for H.264 in RTP. The count lets the decoder
   * tell an outage from a pause that follows a small loss.
   *
   * @throws IllegalArgumentException if the count is not positive
   */
  public NalUnit markAfterLoss(int packets) {
    if (packets < 1) {
      throw new IllegalArgumentException("a loss is of 1 or more packets, not " + packets);
    }
    return new NalUnit(bytes, timestampUs, flags, packets);
  }

  /** Returns this unit, marked as an intact beginning whose rest the transport lost. */
  public NalUnit markTruncated() {
    return new NalUnit(bytes, timestampUs, flags | TRUNCATED, lostPackets);
  }

  /** Returns this unit, marked as the last of its picture, as RTP's marker bit does. */
  public NalUnit markEndsPicture() {
    return new NalUnit(bytes, timestampUs, flags | ENDS_PICTURE, lostPackets);
  }

  /** Returns {@code nal_unit_type}. */
  public int type() {
    return bytes[0] & 0x1f;
  }

  /** Returns the number of bytes. */
  public int size() {
    return bytes.length;
  }

  /** Returns a read-only view of the bytes. */
  public ByteBuffer bytes() {
    return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
  }

  /** Returns a copy of the bytes. */
  public byte[] toByteArray() {
    return bytes.clone();
  }

  /** Returns the presentation time in microseconds, or {@link #NO_TIMESTAMP}. */
  public long timestampUs() {
    return timestampUs;
  }

  /** Returns whether the transport lost data just before this unit. */
  public boolean isAfterLoss() {
    return lostPackets > 0;
  }

  /** Returns how many packets were lost just before this unit: 0, a count or {@link #UNCOUNTED}. */
  public int lostPackets() {
    return lostPackets;
  }

  /** Returns whether the transport lost this unit's tail. */
  public boolean isTruncated() {
    return (flags & TRUNCATED) != 0;
  }

  /** Returns whether the transport says that no more of this picture follows. */
  public boolean endsPicture() {
    return (flags & ENDS_PICTURE) != 0;
  }
}
