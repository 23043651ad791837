package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.nio.ByteBuffer;

/**
 * What is added to the source's {@code frame_num} and order counts. A span begins with an IDR
 * picture, which restarts both; if it ends at a recovery point, the copied slices go on from the
 * span's numbers until the source restarts them too. References are named by differences, which a
 * constant shift leaves valid.
 */
record Counters(int frameNumShift, int pocShift) {
  static final Counters UNCHANGED = new Counters(0, 0);

  /** The distance in order counts between two frames of a span. */
  static final int POC_STEP = 2;

  /** Both counters lie within so many bytes of a slice's start, emulation prevention included. */
  private static final int COUNTER_BYTES = 32;

  /** Returns whether a header can state an order count, after that of the last reference. */
  static boolean canFollow(Sps sps, int referencePoc, int poc) {
    return sps.poc.type != 0 || Math.abs(poc - referencePoc) + 1 < 1 << (sps.poc.log2MaxLsb - 1);
  }

  /** Returns whether the headers of a sequence change. */
  boolean changes(Sps sps) {
    return (frameNumShift & (sps.maxFrameNum() - 1)) != 0
        || (pocShift & ((1 << sps.poc.log2MaxLsb) - 1)) != 0;
  }

  /** Returns a slice with shifted counters. Their fields have a fixed size, so no bit moves. */
  NalUnit renumber(NalUnit slice, SliceHeader header) {
    Sps sps = header.parameters.sps;
    ByteBuffer bytes = slice.bytes();
    // No emulation prevention reaches across a byte above 3, so the rest can stay as it is.
    int head = Math.min(COUNTER_BYTES, slice.size());
    while (head < slice.size() && (bytes.get(head - 1) & 0xfc) == 0) {
      head++;
    }
    Rbsp bits = new Rbsp().load(slice, head);
    add(bits, header.frameNumPosition, sps.log2MaxFrameNum, frameNumShift);
    add(bits, header.pocLsbPosition, sps.poc.log2MaxLsb, pocShift);
    NalUnit start = Rbsp.toUnit(bits.headerByte(), bits.payload());
    return NalUnit.of(
        ByteBuffer.allocate(start.size() + slice.size() - head)
            .put(start.bytes())
            .put(bytes.position(head))
            .array());
  }

  private static void add(Rbsp bits, int position, int length, int shift) {
    bits.seek(position);
    int old = bits.bits(length);
    int changed = old ^ (old + shift);
    for (int bit = 0; bit < length; bit++) {
      if ((changed >> bit & 1) != 0) {
        bits.flip(position + length - 1 - bit);
      }
    }
  }
}
