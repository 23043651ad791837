package io.mend264.streams.internal.capture;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reassembles datagrams that IP split, which happens to senders that ignore the path's MTU. */
final class IpFragments {
  private static final int MAX_OPEN = 64;
  private static final int MAX_DATAGRAM = 65_535;

  private final Map<Long, Partial> open = new LinkedHashMap<>();

  private static final class Partial {
    byte[] bytes = new byte[0];
    final BitSet present = new BitSet();
    int size = Integer.MAX_VALUE;
  }

  /** Takes one fragment, and returns the datagram if that completes it. */
  byte @Nullable [] add(long key, int offset, boolean more, byte[] data, int from, int to) {
    int end = offset + to - from;
    if (end > MAX_DATAGRAM) {
      return null;
    }
    if (open.size() == MAX_OPEN && !open.containsKey(key)) {
      open.remove(open.keySet().iterator().next());
    }
    Partial partial = open.computeIfAbsent(key, unused -> new Partial());
    if (end > partial.bytes.length) {
      partial.bytes = Arrays.copyOf(partial.bytes, end);
    }
    System.arraycopy(data, from, partial.bytes, offset, to - from);
    partial.present.set(offset, end);
    partial.size = more ? partial.size : end;
    if (partial.present.nextClearBit(0) < partial.size) {
      return null;
    }
    open.remove(key);
    return partial.bytes;
  }
}
