package io.mend264.streams.internal.raw;

import static io.mend264.streams.internal.io.Bytes.u16;
import static io.mend264.streams.internal.io.Bytes.u8;

import io.mend264.codec.NalUnit;
import java.util.ArrayList;
import java.util.List;

/**
 * What MP4 and Matroska store once for a track: the AVCDecoderConfigurationRecord.
 *
 * @param lengthField the form of the lengths in the track's samples
 * @param parameterSets the SPS and PPS units
 */
public record AvcConfig(LengthField lengthField, List<NalUnit> parameterSets) {
  /** What to assume where the record is missing. */
  public static final AvcConfig NONE = new AvcConfig(LengthField.USUAL, List.of());

  /** No intact record is larger. */
  public static final int MAX_SIZE = 1 << 20;

  /** Returns what can be read of a record, or of parameter sets with start codes in its place. */
  public static AvcConfig parse(byte[] data) {
    List<NalUnit> sets = new ArrayList<>();
    if (UnitShapes.startCodeSize(data, 0, data.length) > 0) {
      AnnexBSplitter splitter = new AnnexBSplitter(sets::add);
      splitter.push(data, 0, data.length);
      splitter.flush();
      return new AvcConfig(LengthField.USUAL, List.copyOf(sets));
    }
    if (data.length < 6) {
      return NONE;
    }
    int at = readSets(data, 6, u8(data, 5) & 0x1f, sets);
    if (at < data.length) {
      readSets(data, at + 1, u8(data, at), sets);
    }
    return new AvcConfig(new LengthField((data[4] & 3) + 1, false), List.copyOf(sets));
  }

  private static int readSets(byte[] data, int from, int count, List<NalUnit> sets) {
    int at = from;
    for (int i = 0; i < count && at + 2 <= data.length; i++) {
      int length = Math.min(u16(data, at), data.length - at - 2);
      if (length > 0) {
        sets.add(NalUnit.of(data, at + 2, length));
      }
      at += 2 + length;
    }
    return at;
  }

  /** Returns whether the record begins with a credible SPS, whatever its track is labelled. */
  public boolean hasSps() {
    return !parameterSets.isEmpty() && UnitShapes.isSps(parameterSets.get(0));
  }
}
