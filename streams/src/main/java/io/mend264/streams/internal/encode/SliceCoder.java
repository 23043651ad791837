package io.mend264.streams.internal.encode;

import io.mend264.codec.NalUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jcodec.common.io.BitWriter;

/** Codes a fixed part of every picture into slices. One thread uses it at a time. */
final class SliceCoder {
  /** Room for a header, and for one oversized macroblock before it is taken back. */
  private static final int SPARE_BYTES = 8192;

  /** Makes the decision for one picture. */
  @FunctionalInterface
  interface Decisions {
    /** The search is made for one kind of effort. */
    Decision create(
        DecoderMirror mirror, int qp, Function<MotionSearch.Depth, MotionSearch> search);
  }

  /**
   * How pictures are coded.
   *
   * @param banded whether bands of rows are slices of their own, to be coded side by side
   * @param macroblocks the most in a slice, or 0
   * @param bytes the most in a slice under CAVLC, or 0
   */
  record Rules(Decisions decisions, boolean banded, int macroblocks, int bytes) {}

  private final PictureParameters pps;
  private final Rules rules;
  private final List<int[]> groups;
  final DecoderMirror mirror;
  private final int[] field;
  private final UnitWriter out;

  /** Each of {@code groups} lists the addresses that one slice may run through, in coding order. */
  SliceCoder(DecoderMirror mirror, PictureParameters pps, Rules rules, List<int[]> groups) {
    this.pps = pps;
    this.rules = rules;
    this.groups = groups;
    this.mirror = mirror;
    BlockLayout layout = mirror.layout;
    field = new int[layout.columns * layout.rows];
    int longest = groups.stream().mapToInt(group -> group.length).max().orElse(0);
    out = new UnitWriter(longest * (layout.rawBits() / 8 + 32) + SPARE_BYTES);
  }

  void forgetMotion() {
    Arrays.fill(field, 0);
  }

  List<NalUnit> code(PictureHeader header, SearchPicture search) {
    mirror.beginPicture(header);
    Decision decision =
        rules.decisions.create(
            mirror,
            header.qp(),
            depth -> new MotionSearch(mirror, search, header.qp(), depth, field));
    List<NalUnit> units = new ArrayList<>();
    for (int[] group : groups) {
      int next = 0;
      while (next < group.length) {
        MacroblockWriter writer = beginSlice(header, group[next]);
        next = fill(writer, decision, group, next);
        units.add(writer.finish());
      }
    }
    return units;
  }

  private MacroblockWriter beginSlice(PictureHeader header, int address) {
    header.write(out, mirror.layout.sps, pps, address);
    BitWriter afterHeader = out.mark();
    mirror.beginSlice(out.finish());
    out.rewind(afterHeader);
    mirror.history.contexts.reset(header.isIntra(), header.qp());
    return pps.cabac()
        ? new CabacWriter(mirror, out)
        : new CavlcWriter(mirror, out, header.qp(), rules.bytes);
  }

  /** Writes macroblocks from {@code group[from]} on, and returns the index after the last. */
  private int fill(MacroblockWriter writer, Decision decision, int[] group, int from) {
    int limit = rules.macroblocks;
    int end = limit == 0 || limit > group.length - from ? group.length : from + limit;
    for (int next = from; next < end; next++) {
      mirror.moveTo(group[next]);
      Candidate candidate = decision.choose();
      if (!writer.write(candidate)) {
        return next; // the next slice chooses anew, as the macroblock has other neighbours there
      }
      mirror.history.record(candidate);
    }
    return end;
  }
}
