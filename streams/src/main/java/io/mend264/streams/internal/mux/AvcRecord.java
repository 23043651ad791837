package io.mend264.streams.internal.mux;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.Vui;
import io.mend264.streams.track.DisplayData;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The parameter sets of one sample description: an AVCDecoderConfigurationRecord. */
final class AvcRecord {
  private static final int MOST_SPS = 31;
  private static final int MOST_PPS = 255;
  private static final int LONGEST_SET = 0xffff;
  private static final int HIGH = 100;

  final int width;
  final int height;
  final Sps first;
  private final NavigableMap<Integer, NalUnit> original;
  private final NavigableMap<Integer, NalUnit> sets;

  /** Describes pictures of the sequence {@code first}, whose SPS is among the sets. */
  AvcRecord(Sps first, NavigableMap<Integer, NalUnit> sets) {
    this.first = first;
    this.sets = new TreeMap<>(sets);
    original = new TreeMap<>(sets);
    width = widthOf(first);
    height = heightOf(first);
  }

  private static int widthOf(Sps sps) {
    return 16 * sps.widthInMbs - sps.crop.left() - sps.crop.right();
  }

  private static int heightOf(Sps sps) {
    return 16 * sps.heightInMbs - sps.crop.top() - sps.crop.bottom();
  }

  /** Returns whether a sequence has this size, and an id that is free or means the same here. */
  boolean admits(Sps sps, NavigableMap<Integer, NalUnit> used) {
    NalUnit ours = sets.get(sps.id);
    NalUnit theirs = used.get(sps.id);
    return widthOf(sps) == width
        && heightOf(sps) == height
        && (ours == null || theirs == null || ours.bytes().equals(theirs.bytes()));
  }

  /** Adds the sets whose slots are free. */
  void add(NavigableMap<Integer, NalUnit> used) {
    used.forEach(sets::putIfAbsent);
  }

  /** Goes back to the sets of the first picture; the others are among the pictures too. */
  void forgetAdditions() {
    sets.keySet().retainAll(original.keySet());
  }

  static boolean statesColour(DisplayData display) {
    return display.range() != DisplayData.Range.UNSTATED
        || display.matrix() != DisplayData.UNSPECIFIED
        || display.primaries() != DisplayData.UNSPECIFIED
        || display.transfer() != DisplayData.UNSPECIFIED;
  }

  /** Returns display data whose pixel shape and range, if they are unstated, are the stream's. */
  DisplayData complete(DisplayData display) {
    Vui vui = first.vui;
    DisplayData whole = display;
    if (display.pixelWidth() == 0) {
      whole = whole.withPixelShape(Math.max(1, vui.sarWidth()), Math.max(1, vui.sarHeight()));
    }
    if (display.range() == DisplayData.Range.UNSTATED) {
      DisplayData.Range range =
          vui.fullRange() ? DisplayData.Range.FULL : DisplayData.Range.LIMITED;
      whole = whole.withColour(range, display.primaries(), display.transfer(), display.matrix());
    }
    return whole;
  }

  byte[] toBytes() {
    List<NalUnit> sequences = listed(sets.headMap(SetKeeper.FIRST_PPS, false), MOST_SPS);
    List<NalUnit> pictures = listed(sets.tailMap(SetKeeper.FIRST_PPS, true), MOST_PPS);
    // The record states what a decoder needs for all of its sequences.
    int profile = 0;
    int constraints = 0xff;
    int level = 0;
    for (NalUnit sps : sequences) {
      profile = Math.max(profile, sps.bytes().get(1) & 0xff);
      constraints &= sps.bytes().get(2);
      level = Math.max(level, sps.bytes().get(3) & 0xff);
    }
    ByteWriter out = new ByteWriter().u8(1).u8(profile).u8(constraints).u8(level);
    out.u8(0xfc | Integer.BYTES - 1).u8(0xe0 | sequences.size());
    sequences.forEach(set -> out.u16(set.size()).bytes(set.bytes()));
    out.u8(pictures.size());
    pictures.forEach(set -> out.u16(set.size()).bytes(set.bytes()));
    if (profile >= HIGH) {
      writeSampleFormat(out, sequences.get(0));
    }
    return out.toArray();
  }

  private void writeSampleFormat(ByteWriter out, NalUnit sps) {
    int luma = 0;
    int chroma = 0;
    if (first.profileIdc >= HIGH) {
      Rbsp in = new Rbsp().load(sps);
      in.skip(24);
      in.ue();
      in.skip(in.ue() == 3 ? 1 : 0);
      luma = in.ue();
      chroma = in.ue();
    }
    out.u8(0xfc | first.chromaFormatIdc).u8(0xf8 | luma).u8(0xf8 | chroma).u8(0);
  }

  /** Players take the format from the first SPS listed, so that of the first picture leads. */
  private List<NalUnit> listed(NavigableMap<Integer, NalUnit> kind, int most) {
    List<Map.Entry<Integer, NalUnit>> entries = new ArrayList<>(kind.entrySet());
    entries.sort(Comparator.comparing(entry -> entry.getKey() != first.id));
    return entries.stream()
        .map(Map.Entry::getValue)
        .filter(set -> set.size() <= LONGEST_SET)
        .limit(most)
        .toList();
  }
}
