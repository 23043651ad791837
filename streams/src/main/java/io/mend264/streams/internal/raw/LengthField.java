package io.mend264.streams.internal.raw;

import io.mend264.streams.internal.io.Bytes;

/**
 * The form of the length before each unit.
 *
 * @param size its bytes, from 1 to 4
 * @param littleEndian whether the low byte comes first, as some recorders write it
 */
public record LengthField(int size, boolean littleEndian) {
  /** Four bytes, high byte first. */
  public static final LengthField USUAL = new LengthField(4, false);

  /** Returns the length at an index. */
  public long read(byte[] data, int at) {
    return littleEndian ? Bytes.littleEndian(data, at, size) : Bytes.bigEndian(data, at, size);
  }

  /** Returns the index of a unit's header. Some recorders write a start code after the length. */
  int headerIndex(byte[] data, int at, int end) {
    return at + size + UnitShapes.startCodeSize(data, at + size, end);
  }

  /** Pushes the units of a range that they {@link #fills fill}, and leaves the last one open. */
  public void split(byte[] data, int from, int to, AnnexBSplitter splitter) {
    for (int at = from; at < to; ) {
      int end = at + size + (int) read(data, at);
      splitter.beginUnit();
      splitter.push(data, at + size, end);
      at = end;
    }
  }

  /** Returns whether a range holds a slice that another unit, or the range's end, confirms. */
  public boolean findsSlice(byte[] data, int from, int to) {
    int lone = 0;
    for (int at = from; at + size + UnitShapes.LOOK_AHEAD <= to; at++) {
      long length = read(data, at);
      if (length >= UnitShapes.LOOK_AHEAD
          && length < 1 << 24
          && UnitShapes.sliceParameterSet(data, at + size, to) >= 0) {
        int end = (int) Math.min(to, at + size + length);
        int clean = UnitShapes.forbiddenZeros(data, at + size, end);
        if (clean == end && (end == to || UnitShapes.isUnit(data, end + size, to) || ++lone == 2)) {
          return true;
        }
        at = Math.max(at, clean - size);
      }
    }
    return false;
  }

  /** Returns whether units with such lengths fill the range exactly. */
  public boolean fills(byte[] data, int from, int to) {
    long at = from;
    boolean first = true;
    while (at + size <= to) {
      long length = read(data, (int) at);
      if (length == 0 && first) {
        return false;
      }
      first = false;
      at += size + length;
    }
    return at == to;
  }
}
