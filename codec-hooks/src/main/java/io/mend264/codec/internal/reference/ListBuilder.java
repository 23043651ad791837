package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.ReferenceLists;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.SliceReferences;
import io.mend264.codec.internal.reference.InitialLists.Entry;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds one slice's reference picture lists (8.2.4). In an intact store, an empty entry stays
 * empty, so that using it shows damage. Otherwise its picture may be one that was lost, and the
 * list's likeliest one stands in for it.
 */
final class ListBuilder {
  private final InitialLists initial;
  private final PictureNumbers numbers;
  private final SliceHeader header;
  private final ReferenceStore.Place place;
  private final boolean intact;

  /** By list, the entries that have samples; null where there is none. */
  private final @Nullable Entry[][] entries = new Entry[2][];

  /** By list, the entries whose true picture is missing, as bits. */
  private final int[] substituted = new int[2];

  ListBuilder(
      List<Reference> frames, SliceHeader header, ReferenceStore.Place place, boolean intact) {
    this.header = header;
    this.place = place;
    this.intact = intact;
    initial = new InitialLists(frames, header, place);
    numbers =
        new PictureNumbers(
            frames, place.frameNum(), header.parameters.sps.maxFrameNum(), place.parity());
  }

  SliceReferences build(CodedPicture picture) {
    choose(0);
    choose(1);
    List<ReferenceLists> lists = new ArrayList<>();
    for (int parity = Samples.FRAME; parity < (header.mbaff ? 2 : 0); parity++) {
      lists.add(
          new ReferenceLists(
              header, place.poc(parity), resolve(0, parity, picture), resolve(1, parity, picture)));
    }
    Entry colocated = header.isB() ? entries[1][0] : null;
    long poc = place.poc(Samples.FRAME);
    boolean topIsNearer =
        colocated == null
            || Math.abs(colocated.frame().pocs[0] - poc)
                < Math.abs(colocated.frame().pocs[1] - poc);
    return new SliceReferences(lists, topIsNearer ? 0 : 1);
  }

  private void choose(int list) {
    @Nullable Entry[] chosen = new Entry[header.referenceCounts[list]];
    entries[list] = chosen;
    if (chosen.length == 0) {
      return;
    }
    List<Entry> ordered = initial.of(list);
    Entry standIn = null;
    for (int i = ordered.size() - 1; i >= 0; i--) {
      standIn = ordered.get(i).frame().buffer != null ? ordered.get(i) : standIn;
      if (i < chosen.length) {
        chosen[i] = ordered.get(i);
      }
    }
    int named = modify(chosen, header.modifications.get(list));
    for (int i = 0; i < chosen.length; i++) {
      Entry entry = chosen[i];
      if (entry == null || entry.frame().buffer == null) {
        chosen[i] = intact && entry == null && i >= named ? null : standIn;
        substituted[list] |= chosen[i] == null ? 0 : 1 << i;
      } else if (!intact
          && list == 0
          && i == 0
          && header.isB()
          && entry.poc() > place.poc(Samples.FRAME)) {
        // Nothing earlier is in the store: the picture leads an open GOP that was joined late.
        substituted[list] = -1;
      }
    }
  }

  /** Applies 8.2.4.3 and returns how many entries were named. */
  private int modify(@Nullable Entry[] list, List<SliceHeader.Modification> steps) {
    int predicted = numbers.current();
    int at = 0;
    for (SliceHeader.Modification step : steps) {
      predicted += step.longTerm() ? 0 : step.value();
      int number = step.longTerm() ? step.value() : predicted;
      Reference frame = step.longTerm() ? numbers.longTerm(number) : numbers.shortTerm(number);
      Entry entry =
          frame == null ? null : new Entry(frame, numbers.parityOf(number), step.longTerm());
      int dropped = at;
      while (dropped < list.length - 1 && (entry == null || !entry.isSameAs(list[dropped]))) {
        dropped++;
      }
      System.arraycopy(list, at, list, at + 1, dropped - at);
      list[at++] = entry;
    }
    return at;
  }

  /** For the field macroblocks of a parity, each frame gives that field and then the other. */
  private ReferenceList resolve(int list, int parity, CodedPicture picture) {
    int perEntry = parity == Samples.FRAME ? 1 : 2;
    int[] slots = new int[perEntry * entries[list].length];
    int[] pocs = new int[slots.length];
    int longTerm = 0;
    int missing = 0;
    for (int i = 0; i < slots.length; i++) {
      Entry entry = entries[list][i / perEntry];
      FrameBuffer buffer = entry == null ? null : entry.frame().buffer;
      if (entry == null || buffer == null) {
        slots[i] = -1;
        pocs[i] = place.poc(parity);
        continue;
      }
      int theirs = parity == Samples.FRAME ? entry.parity() : parity ^ (i & 1);
      slots[i] = picture.slotOf(FrameBuffer.idOf(buffer.id(), theirs));
      pocs[i] = entry.frame().poc(Reference.fieldsOf(theirs));
      longTerm |= entry.longTerm() ? 1 << i : 0;
      missing |= (substituted[list] >> (i / perEntry) & 1) << i;
    }
    return new ReferenceList(slots, pocs, longTerm, missing);
  }
}
