package io.mend264.codec.internal.access;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.input.Marks;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The slices of the last few pictures, by which a packet that arrives twice is recognised. They are
 * fewer than one turn of any counter, after which a still scene repeats its bytes by right.
 */
final class RecentSlices {
  private static final int MAX_PICTURES = 7;
  private static final int MAX_SLICES = 256;
  private static final long MAX_BYTES = 4 << 20;

  /** Whether a slice has been seen before. */
  enum Match {
    NONE,
    /** Yes, but the counters have restarted since, which also lets a still scene repeat. */
    BEFORE_RESTART,
    SINCE_RESTART
  }

  private record Entry(Marks marks, ByteBuffer content, long picture) {}

  private final Deque<Entry> entries = new ArrayDeque<>();
  private long bytes;
  private long picture;
  private long restartPicture;

  void beginPicture(boolean restarts) {
    picture++;
    restartPicture = restarts ? picture : restartPicture;
  }

  void clear() {
    entries.clear();
    bytes = 0;
  }

  void add(NalUnit slice, Marks marks) {
    while (!entries.isEmpty()
        && (entries.size() == MAX_SLICES
            || bytes > MAX_BYTES
            || entries.element().picture <= picture - MAX_PICTURES)) {
      bytes -= entries.remove().content.remaining();
    }
    entries.add(new Entry(marks, slice.bytes(), picture));
    bytes += slice.size();
  }

  Match find(NalUnit slice, Marks marks) {
    Match match = Match.NONE;
    ByteBuffer content = slice.bytes();
    for (Entry entry : entries) {
      if (entry.content.remaining() == slice.size()
          && !marks.isAtAnotherTime(entry.marks)
          && entry.content.equals(content)) {
        match = entry.picture < restartPicture ? Match.BEFORE_RESTART : Match.SINCE_RESTART;
      }
    }
    return match;
  }
}
