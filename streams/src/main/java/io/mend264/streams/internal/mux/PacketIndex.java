package io.mend264.streams.internal.mux;

import java.util.ArrayList;
import java.util.List;

/** Where and when each packet of an MP4 track is: 32 bytes a packet, in pages that never move. */
final class PacketIndex {
  static final int PAGE = 1024;
  private static final int FIELDS = 4;
  private static final int LEAST_STEP_US = 1;

  private final List<long[]> pages = new ArrayList<>();
  private int count;

  /** The durations of the last packets, by their number modulo the length. */
  private final long[] durationsUs = new long[PAGE];

  private int everAdded;

  /** Adds a packet; descriptions count from 1. */
  void add(TimedPacket packet, long offset, int description) {
    if (count == pages.size() * PAGE) {
      pages.add(new long[PAGE * FIELDS]);
    }
    long[] page = pages.get(count / PAGE);
    int at = count % PAGE * FIELDS;
    page[at] = offset;
    // The format has no times that run backwards.
    page[at + 1] =
        count == 0
            ? packet.decodeUs()
            : Math.max(packet.decodeUs(), decodeUs(count - 1) + LEAST_STEP_US);
    page[at + 2] = Math.max(packet.presentationUs(), page[at + 1]);
    page[at + 3] = (long) packet.size() << 32 | (long) description << 1 | (packet.key() ? 1 : 0);
    durationsUs[count % PAGE] = packet.durationUs();
    everAdded = ++count;
  }

  /** Forgets the packets that do not end by a position, and returns where the rest end. */
  long cutAt(long position) {
    while (count > 0 && offset(count - 1) + size(count - 1) > position) {
      count--;
    }
    return count == 0 ? 0 : offset(count - 1) + size(count - 1);
  }

  int count() {
    return count;
  }

  long offset(int packet) {
    return field(packet, 0);
  }

  long decodeUs(int packet) {
    return field(packet, 1);
  }

  long presentationUs(int packet) {
    return field(packet, 2);
  }

  int size(int packet) {
    return (int) (field(packet, 3) >>> 32);
  }

  int description(int packet) {
    return (int) field(packet, 3) >>> 1;
  }

  boolean isKey(int packet) {
    return (field(packet, 3) & 1) != 0;
  }

  /** Returns the longest duration, or delay from decoding to showing. */
  long longestStepUs() {
    long longest = endUs() - decodeUs(count - 1);
    for (int packet = 0; packet + 1 < count; packet++) {
      long laterUs = Math.max(decodeUs(packet + 1), presentationUs(packet));
      longest = Math.max(longest, laterUs - decodeUs(packet));
    }
    return longest;
  }

  /** Returns the earliest presentation time. */
  long startUs() {
    long start = Long.MAX_VALUE;
    for (int packet = 0; packet < count; packet++) {
      start = Math.min(start, presentationUs(packet));
    }
    return start;
  }

  /** Returns when the packet that is shown last ends. */
  long endUs() {
    int last = 0;
    for (int packet = 1; packet < count; packet++) {
      last = presentationUs(packet) >= presentationUs(last) ? packet : last;
    }
    return presentationUs(last)
        + (everAdded - last <= PAGE
            ? durationsUs[last % PAGE]
            : decodeUs(last + 1) - decodeUs(last));
  }

  private long field(int packet, int field) {
    return pages.get(packet / PAGE)[packet % PAGE * FIELDS + field];
  }
}
