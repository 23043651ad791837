package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Builds one slice's reference picture lists (8.2.4). Entries are indices into the store. */
final class ListBuilder {
  private static final int NONE = -1;

  /** Sort keys: each group of an initial list comes after everything in the group before it. */
  private static final long GROUP = 1L << 34;

  private final List<Reference> frames;
  private final SliceHeader header;
  private final int frameNum;
  private final int maxFrameNum;
  private final int poc;

  ListBuilder(List<Reference> frames, SliceHeader header, int frameNum, int poc) {
    this.frames = frames;
    this.header = header;
    this.frameNum = frameNum;
    this.poc = poc;
    maxFrameNum = header.parameters.sps.maxFrameNum();
  }

  /**
   * Builds a list. In an intact store, an empty entry stays empty, so that using it shows damage.
   * Otherwise the picture may be one that was lost, and the list's likeliest one stands in for it.
   */
  ReferenceList build(int list, boolean intact) {
    List<Integer> initial = initial(list);
    if (list == 1 && initial.size() > 1 && initial.equals(initial(0))) {
      Collections.swap(initial, 0, 1);
    }
    int standIn = NONE;
    for (int i = initial.size() - 1; i >= 0; i--) {
      standIn = frames.get(initial.get(i)).buffer() != null ? initial.get(i) : standIn;
    }
    int count = header.referenceCounts[list];
    List<Integer> entries = new ArrayList<>(initial.subList(0, Math.min(count, initial.size())));
    entries.addAll(Collections.nCopies(count - entries.size(), NONE));
    int named = modify(entries, header.modifications.get(list));
    int[] slots = new int[count];
    int[] pocs = new int[count];
    int longTerm = 0;
    int substituted = 0;
    for (int i = 0; i < count; i++) {
      int entry = entries.get(i);
      if (entry == NONE || frames.get(entry).buffer() == null) {
        entry = intact && entry == NONE && i >= named ? NONE : standIn;
        substituted |= entry == NONE ? 0 : 1 << i;
      } else if (!intact && list == 0 && i == 0 && header.isB() && frames.get(entry).poc() > poc) {
        // Nothing earlier is in the store: the picture leads an open GOP that was joined late.
        substituted = -1;
      }
      slots[i] = entry == NONE ? -1 : slotOf(entry);
      pocs[i] = entry == NONE ? poc : frames.get(entry).poc();
      longTerm |= entry != NONE && frames.get(entry).isLongTerm() ? 1 << i : 0;
    }
    return new ReferenceList(slots, pocs, longTerm, substituted);
  }

  private List<Integer> initial(int list) {
    List<Integer> entries = new ArrayList<>(frames.size());
    for (int entry = 0; entry < frames.size(); entry++) {
      if (header.isB() && frames.get(entry).buffer() == null) {
        continue;
      }
      int at = entries.size();
      while (at > 0 && rank(entries.get(at - 1), list) > rank(entry, list)) {
        at--;
      }
      entries.add(at, entry);
    }
    return entries;
  }

  private long rank(int entry, int list) {
    Reference frame = frames.get(entry);
    if (frame.isLongTerm()) {
      return 2 * GROUP + frame.longTermIndex();
    }
    if (!header.isB()) {
      return -frame.picNum(frameNum, maxFrameNum);
    }
    long distance = (long) frame.poc() - poc;
    return ((distance > 0) == (list == 0) ? GROUP : 0) + Math.abs(distance);
  }

  /** Applies 8.2.4.3 and returns how many entries were named. */
  private int modify(List<Integer> entries, List<SliceHeader.Modification> steps) {
    int predicted = frameNum;
    int at = 0;
    for (SliceHeader.Modification step : steps) {
      if (!step.longTerm()) {
        predicted = (predicted + step.value()) & (maxFrameNum - 1);
      }
      int entry = frames.size() - 1;
      while (entry >= 0 && !isNamed(frames.get(entry), step, predicted)) {
        entry--;
      }
      int later = entry == NONE ? -1 : entries.subList(at, entries.size()).indexOf(entry);
      entries.remove(later < 0 ? entries.size() - 1 : at + later);
      entries.add(at++, entry);
    }
    return at;
  }

  private static boolean isNamed(Reference frame, SliceHeader.Modification step, int frameNum) {
    return step.longTerm()
        ? frame.longTermIndex() == step.value()
        : !frame.isLongTerm() && frame.frameNum() == frameNum;
  }

  private int slotOf(int entry) {
    int slot = 0;
    for (int i = 0; i < entry; i++) {
      slot += frames.get(i).buffer() != null ? 1 : 0;
    }
    return slot;
  }
}
