package io.mend264.codec.internal.sequence;

import io.mend264.codec.NalUnit;
import java.util.ArrayDeque;
import java.util.Deque;

/** The last slices that were decoded, by which a packet that arrives twice is recognised. */
final class RecentSlices {
  private static final int MAX_SLICES = 64;
  private static final long MAX_BYTES = 4 << 20;

  private final Deque<NalUnit> slices = new ArrayDeque<>();
  private long bytes;

  void add(NalUnit slice) {
    while (!slices.isEmpty() && (slices.size() == MAX_SLICES || bytes > MAX_BYTES)) {
      bytes -= slices.remove().size();
    }
    slices.add(slice);
    bytes += slice.size();
  }

  boolean contains(NalUnit slice) {
    for (NalUnit earlier : slices) {
      if (earlier.size() == slice.size() && earlier.bytes().equals(slice.bytes())) {
        return true;
      }
    }
    return false;
  }
}
