package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order of a slice's reference picture lists before they are modified (8.2.4.2). */
final class InitialLists {
  /** Sort keys: each group of a list comes after everything in the group before it. */
  private static final long GROUP = 1L << 34;

  private final List<Reference> frames;
  private final SliceHeader header;
  private final ReferenceStore.Place place;

  /**
   * A frame or field in a list.
   *
   * @param parity that of a field, or {@link Samples#FRAME}
   */
  record Entry(Reference frame, int parity, boolean longTerm) {
    /** Spelt out because a record's own comparison takes tens of milliseconds to set up. */
    boolean isSameAs(@Nullable Entry other) {
      return other != null && frame == other.frame && parity == other.parity;
    }

    int poc() {
      return frame.poc(Reference.fieldsOf(parity));
    }
  }

  InitialLists(List<Reference> frames, SliceHeader header, ReferenceStore.Place place) {
    this.frames = frames;
    this.header = header;
    this.place = place;
  }

  /** Returns list 0 or 1, of any length. */
  List<Entry> of(int list) {
    List<Entry> entries = ordered(list);
    if (list == 1 && entries.size() > 1) {
      List<Entry> other = ordered(0);
      boolean same = true;
      for (int i = 0; same && i < entries.size(); i++) {
        same = entries.get(i).isSameAs(other.get(i));
      }
      if (same) {
        entries.add(0, entries.remove(1));
      }
    }
    return entries;
  }

  private List<Entry> ordered(int list) {
    List<Entry> entries = new ArrayList<>();
    append(list, false, entries);
    append(list, true, entries);
    return entries;
  }

  private void append(int list, boolean longTerm, List<Entry> entries) {
    List<Reference> sorted = new ArrayList<>(frames.size());
    for (Reference frame : frames) {
      int fields = longTerm ? frame.longTerm : frame.shortTerm;
      boolean usable = place.parity() == Samples.FRAME ? fields == Reference.BOTH : fields != 0;
      if (usable && (frame.buffer != null || !header.isB())) {
        int at = sorted.size();
        while (at > 0 && rank(sorted.get(at - 1), list, longTerm) > rank(frame, list, longTerm)) {
          at--;
        }
        sorted.add(at, frame);
      }
    }
    if (place.parity() == Samples.FRAME) {
      for (Reference frame : sorted) {
        entries.add(new Entry(frame, Samples.FRAME, longTerm));
      }
    } else {
      appendFields(sorted, longTerm, entries);
    }
  }

  /**
   * Takes fields of the same and of the other parity in turns, as long as both last (8.2.4.2.5).
   */
  private void appendFields(List<Reference> sorted, boolean longTerm, List<Entry> entries) {
    int[] next = new int[2];
    for (int parity = place.parity(); Math.min(next[0], next[1]) < sorted.size(); parity ^= 1) {
      while (next[parity] < sorted.size()) {
        Reference frame = sorted.get(next[parity]++);
        if (((longTerm ? frame.longTerm : frame.shortTerm) >> parity & 1) != 0) {
          entries.add(new Entry(frame, parity, longTerm));
          break;
        }
      }
    }
  }

  private long rank(Reference frame, int list, boolean longTerm) {
    if (longTerm) {
      return frame.longTermIndex;
    }
    if (!header.isB()) {
      return -frame.wrappedFrameNum(place.frameNum(), header.parameters.sps.maxFrameNum());
    }
    long distance = (long) frame.poc(frame.shortTerm) - place.poc(Samples.FRAME);
    return ((distance > 0) == (list == 0) ? GROUP : 0) + Math.abs(distance);
  }
}
