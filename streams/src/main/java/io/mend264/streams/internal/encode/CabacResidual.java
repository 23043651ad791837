package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.parse.BlockKind;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;

/** Writes {@code residual} (7.3.5.3) under CABAC. 4:4:4 must not use the 8x8 transform. */
final class CabacResidual {
  private final CabacBins out;
  private final BlockLayout layout;
  private final SyntaxHistory history;
  private final int[] gathered = new int[64];

  CabacResidual(CabacBins out, BlockLayout layout, SyntaxHistory history) {
    this.out = out;
    this.layout = layout;
    this.history = history;
  }

  void write(Candidate candidate, int pattern) {
    for (int plane = 0; plane < layout.lumaPlanes; plane++) {
      writeLuma(candidate, plane, pattern);
    }
    for (int plane = 1; pattern >= 16 && plane < 3; plane++) {
      writeDc(candidate, plane);
    }
    for (int block = Candidate.LUMA_BLOCKS; pattern >= 32 && block < layout.blocks; block++) {
      write4x4(candidate, block);
    }
  }

  private void writeLuma(Candidate candidate, int plane, int pattern) {
    if (candidate.is(Mb.INTRA_16X16)) {
      writeDc(candidate, plane);
    }
    for (int n = 0; n < Candidate.LUMA_BLOCKS; n += candidate.is(Mb.TRANSFORM_8X8) ? 4 : 1) {
      int block = layout.start(plane) + Neighbours.blockInOrder(n);
      if ((pattern >> (n / 4) & 1) == 0) {
        continue;
      }
      if (candidate.is(Mb.TRANSFORM_8X8)) {
        for (int place = 0; place < 64; place++) {
          gathered[place] = candidate.levels[Candidate.indexIn8x8(block, place)];
        }
        writeLevels(gathered, 0, layout.kind(0, BlockKind.LARGE));
      } else {
        write4x4(candidate, block);
      }
    }
  }

  private void writeDc(Candidate candidate, int plane) {
    BlockKind kind = layout.kind(plane, BlockKind.DC);
    int context =
        kind.codedContext + increment(candidate, history.dc(0, plane), history.dc(1, plane));
    if (out.put(context, candidate.hasDc(plane))) {
      candidate.gatherDc(plane, gathered);
      writeLevels(gathered, 0, kind);
    }
  }

  private void write4x4(Candidate candidate, int block) {
    int plane = layout.planeOf(block);
    int type = candidate.separatesDc(plane) ? BlockKind.AC : BlockKind.SMALL;
    BlockKind kind = layout.kind(plane, type);
    int left = history.count(candidate, block, 0, true);
    int top = history.count(candidate, block, 1, true);
    if (out.put(kind.codedContext + increment(candidate, left, top), candidate.counts[block] > 0)) {
      writeLevels(candidate.levels, 16 * (block + 1) - kind.scan.length, kind);
    }
  }

  private static int increment(Candidate candidate, int left, int top) {
    int absent = candidate.is(Mb.INTRA) ? 1 : 0;
    return (left == SyntaxHistory.ABSENT ? absent : Math.min(1, left))
        + 2 * (top == SyntaxHistory.ABSENT ? absent : Math.min(1, top));
  }

  /** Writes a block that has levels. */
  private void writeLevels(int[] levels, int from, BlockKind kind) {
    int last = kind.lastContexts.length;
    while (levels[from + last] == 0) {
      last--;
    }
    for (int place = 0; place <= last && place < kind.lastContexts.length; place++) {
      if (out.put(kind.significantContexts[place], levels[from + place] != 0)) {
        out.put(kind.lastContexts[place], place == last);
      }
    }
    int ones = 0;
    int larger = 0;
    for (int place = last; place >= 0; place--) {
      int level = levels[from + place];
      if (level == 0) {
        continue;
      }
      int excess = Math.abs(level) - 1;
      if (out.put(CabacContexts.firstBin(kind, ones, larger), excess > 0)) {
        writeExcess(CabacContexts.laterBins(kind, larger++), excess);
      } else {
        ones++;
      }
      out.bypass(level < 0);
    }
  }

  private void writeExcess(int context, int excess) {
    for (int bin = 1; bin <= excess && bin < CabacContexts.PREFIX_LIMIT; bin++) {
      out.put(context, bin < excess);
    }
    if (excess >= CabacContexts.PREFIX_LIMIT) {
      out.expGolomb(excess - CabacContexts.PREFIX_LIMIT, 0);
    }
  }
}
