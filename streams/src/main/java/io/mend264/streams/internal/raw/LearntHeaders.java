package io.mend264.streams.internal.raw;

import static io.mend264.streams.internal.io.Bytes.u32;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.streams.internal.io.ByteInput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An unknown recorder's header: four constant bytes, found at a constant distance before the start
 * codes of the first pictures.
 *
 * <p>The slices of a still scene also end alike, and cutting them would do harm. So a header is
 * only learnt from bytes before the stream's first unit, and only if they cannot be slice data or
 * open the file with a word.
 *
 * @param magic the constant bytes
 * @param distance from the magic to the start code
 * @param count how often the probe has them
 */
record LearntHeaders(long magic, int distance, int count) implements RecorderHeaders {
  private static final int MAX_HEADER = 256;
  private static final int MAX_START_CODES = 512;

  /** Returns the header that recurs in a probe, or null if there is none. */
  static @Nullable LearntHeaders learn(byte[] data, int start, int end) {
    int[] units = unitStartCodes(data, start, end);
    if (units.length < 2) {
      return null;
    }
    // The earliest of the commonest: a byte before the header matches some slices' ends by chance.
    LearntHeaders best = null;
    for (int at = Math.max(start, units[0] - MAX_HEADER); at + MAGIC_SIZE < units[0]; at++) {
      LearntHeaders headers = data[at] == 0 ? null : bestDistance(data, at, end, units);
      if (headers != null
          && (best == null || best.count < headers.count * 0.9)
          && ((at == start && isWord(data, at)) || breaksSyntax(data, at, headers.distance))) {
        best = headers;
      }
    }
    return best;
  }

  /** Returns where the start codes are that something like a unit follows. */
  private static int[] unitStartCodes(byte[] data, int start, int end) {
    int[] found = new int[MAX_START_CODES];
    int count = 0;
    int at = UnitShapes.afterStartCode(data, start, end);
    while (at >= 0 && count < found.length) {
      if (UnitShapes.isUnit(data, at, end)) {
        found[count++] = at - 3;
      }
      at = UnitShapes.afterStartCode(data, at, end);
    }
    return Arrays.copyOf(found, count);
  }

  /** The first start codes may be false ones inside the header, so the last that recurs wins. */
  private static @Nullable LearntHeaders bestDistance(byte[] data, int at, int end, int[] units) {
    long magic = u32(data, at);
    LearntHeaders best = null;
    int bestCount = 2;
    for (int i = 0; i < units.length && units[i] - at <= MAX_HEADER; i++) {
      int distance = units[i] - at - (data[units[i] - 1] == 0 ? 1 : 0);
      if (distance < MAGIC_SIZE || recursWithin(data, at, distance)) {
        break;
      }
      int count = 0;
      for (int unit : units) {
        int header = unit - distance;
        boolean beforeShort = header >= at && u32(data, header) == magic;
        boolean beforeLong = header > at && data[unit - 1] == 0 && u32(data, header - 1) == magic;
        count += beforeShort || beforeLong ? 1 : 0;
      }
      if (count >= bestCount) {
        best = new LearntHeaders(magic, distance, count);
        bestCount = count;
      }
      int header = units[i] + 3;
      if (UnitShapes.isSps(data, header, end) || (data[header] & 0x1f) == UnitShapes.PPS) {
        break;
      }
    }
    return best;
  }

  private static boolean recursWithin(byte[] data, int at, int distance) {
    for (int i = 1; i + MAGIC_SIZE <= distance; i++) {
      if (u32(data, at + i) == u32(data, at)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isWord(byte[] data, int at) {
    int letters = 0;
    for (int i = at; i < at + MAGIC_SIZE; i++) {
      int lower = data[i] | 0x20;
      letters += lower >= 'a' && lower <= 'z' ? 1 : 0;
    }
    return letters >= 3 && (data[at] != data[at + 2] || data[at + 1] != data[at + 3]);
  }

  /** Returns whether the header holds bytes that no intact Annex B stream does. */
  private static boolean breaksSyntax(byte[] data, int at, int distance) {
    for (int i = at; i + 3 < at + distance; i++) {
      if (data[i] == 0 && data[i + 1] == 0) {
        int next = u8(data, i + 3);
        if (data[i + 2] == 2
            || (data[i + 2] == 0 && next > 1)
            || (data[i + 2] == 1 && !UnitShapes.isHeader(next))) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public boolean mayBegin(byte[] data, int at) {
    return data[at] == (byte) (magic >> 24) && u32(data, at) == magic;
  }

  @Override
  public int length(ByteInput input) throws IOException {
    input.request(distance + 4);
    int startCode = UnitShapes.startCodeSize(input.array(), input.start() + distance, input.end());
    return startCode > 0 ? distance : 0;
  }
}
