package io.mend264.streams.internal.raw;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.Refusals;

/** What follows the start codes in the first bytes of an input. */
public final class StartCodeSurvey {
  private static final int MIN_REAL_SLICES = 3;

  /** A slice this long without a forbidden run of zeros is not a field of a header. */
  private static final int LONG_SLICE = 512;

  private final byte[] data;
  private final int start;
  private final int end;
  private int firstSps = -1;
  private int units;
  private int h265Units;
  private boolean h265Headers;
  private String otherCodec = "";

  /** Surveys the bytes from {@code start} up to {@code end}. */
  public StartCodeSurvey(byte[] data, int start, int end) {
    this.data = data;
    this.start = start;
    this.end = end;
    int previous = -1;
    int at = UnitShapes.afterStartCode(data, start, end);
    while (at >= 0 && at + 2 <= end && firstSps < 0) {
      note(at, previous);
      previous = at;
      at = UnitShapes.afterStartCode(data, at, end);
    }
  }

  /** Other codecs are known by two headers in a row, which chance does not produce. */
  private void note(int at, int previousAt) {
    int previous = previousAt < 0 ? 0 : u16(data, previousAt);
    int distance = at - previousAt;
    int code = u8(data, at);
    int previousCode = previous >> 8;
    if (UnitShapes.isSps(data, at, end) && otherCodec.isEmpty() && !h265Headers) {
      firstSps = at - 3;
    }
    units += code < 0x80 ? 1 : 0;
    h265Units += UnitShapes.isH265Unit(data, at, end) ? 1 : 0;
    h265Headers |= previous == 0x4001 && u16(data, at) == 0x4201;
    // An MPEG sequence header has 12 bytes, and 64 more for each matrix.
    if (previousCode == 0xb3 && distance % 64 == 12 && (code == 0xb5 || code == 0xb8)) {
      otherCodec = code == 0xb5 ? "MPEG-2" : "MPEG-1";
    } else if (previousCode == 0xb0 && distance == 5 && code == 0xb5) {
      otherCodec = "MPEG-4 Part 2";
    } else if (previous == 0x0079 && u16(data, at) == 0x0081) {
      otherCodec = "H.266 (VVC)";
    }
  }

  /** Returns whether the bytes hold an H.264 sequence parameter set. */
  public boolean hasSps() {
    return firstSps >= 0;
  }

  /** Throws if the start codes are those of another codec. */
  public void refuseOtherCodecs() {
    if (h265Headers || (!hasSps() && h265Units >= 4 && h265Units > units * 4 / 5)) {
      throw Refusals.otherCodec(Refusals.H265);
    }
    if (!otherCodec.isEmpty()) {
      throw Refusals.otherCodec(otherCodec);
    }
  }

  /**
   * Returns the length of a recorder's header before the first SPS, whose false start codes must
   * not become pictures. Returns 0 if those bytes are a stream that was joined late.
   */
  public int leadingHeaderSize() {
    if (!hasSps() || UnitShapes.startCodeSize(data, start, end) > 0) {
      return 0;
    }
    int slices = 0;
    int longest = 0;
    long sliceBytes = 0;
    int at = UnitShapes.afterStartCode(data, start, firstSps);
    for (; at >= 0; at = UnitShapes.afterStartCode(data, at, firstSps)) {
      if (UnitShapes.sliceParameterSet(data, at, firstSps) >= 0) {
        int length = unitLength(at);
        slices++;
        sliceBytes += length;
        longest = Math.max(longest, length);
      }
    }
    int size = firstSps - start;
    boolean video =
        (slices >= MIN_REAL_SLICES && sliceBytes > size / 2)
            || (slices > 1 && longest > LONG_SLICE);
    return video ? 0 : size;
  }

  private int unitLength(int at) {
    int i = at;
    while (i < firstSps && (data[i] != 0 || data[i + 1] != 0 || u8(data, i + 2) > 2)) {
      i++;
    }
    return i - at;
  }
}
