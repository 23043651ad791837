package io.mend264.codec.internal.parameters;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.input.Input;
import io.mend264.codec.internal.input.Input.SliceUnit;
import io.mend264.codec.internal.input.InputQueue;
import io.mend264.codec.internal.input.InputQueue.Entry;
import io.mend264.codec.internal.input.Preview;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the slice headers that follow the queue's head, which must be a slice. */
public final class HeaderPreview {
  /** The most queue entries that one question looks through. */
  private static final int REACH = 1200;

  /** Sixteen B frames as fields, and the picture after them. */
  private static final int MAX_PICTURES = 34;

  /** How many slices in a row a trial of parameter sets reads. */
  private static final int SAMPLE_SLICES = 3;

  private final InputQueue queue;
  private final ParameterSets sets;

  /** The headers that were read for the present head, by ordinal. */
  private final Map<Long, Optional<SliceHeader>> headers = new HashMap<>();

  private long headOrdinal = -1;

  /** Creates a reader of a queue. */
  public HeaderPreview(InputQueue queue, ParameterSets sets) {
    this.queue = queue;
    this.sets = sets;
  }

  /** Returns the header of the next slice that is no copy of the head, if there is one. */
  public Preview<SliceHeader> nextSlice() {
    ByteBuffer head = ((SliceUnit) queue.head().input()).unit().bytes();
    for (Entry entry : queue.entries()) {
      if (!queue.isWithin(entry, REACH)) {
        break;
      }
      if (entry.input() instanceof SliceUnit slice && !slice.unit().bytes().equals(head)) {
        Optional<SliceHeader> header = read(entry, slice);
        if (header.isPresent() || slice.marks().afterSps()) {
          return Preview.of(header.map(List::of).orElse(List.of()));
        }
      }
    }
    return queue.exhausted(List.of(), REACH);
  }

  /**
   * Returns a header for each picture after the head's, up to the next frame that is no B frame.
   */
  public Preview<SliceHeader> picturesToNextAnchor(SliceHeader head) {
    List<SliceHeader> pictures = new ArrayList<>();
    SliceHeader last = head;
    for (Entry entry : queue.entries()) {
      if (!queue.isWithin(entry, REACH)) {
        break;
      }
      SliceHeader header =
          entry.input() instanceof SliceUnit slice ? read(entry, slice).orElse(last) : last;
      if (!header.isSamePicture(last)) {
        boolean secondField = last.fieldPic && last.reference && header.frameNum == last.frameNum;
        last = header;
        pictures.add(header);
        if (!(header.isB() || secondField) || pictures.size() == MAX_PICTURES) {
          return Preview.of(pictures);
        }
      }
    }
    return queue.exhausted(pictures, REACH);
  }

  private Optional<SliceHeader> read(Entry entry, SliceUnit slice) {
    if (headOrdinal != queue.head().ordinal()) {
      headOrdinal = queue.head().ordinal();
      headers.clear();
    }
    return headers.computeIfAbsent(entry.ordinal(), ordinal -> read(slice.unit()));
  }

  private Optional<SliceHeader> read(NalUnit slice) {
    int id = sets.reader().ppsIdOf(slice);
    return id < 0
        ? Optional.empty()
        : sets.likeliest(id)
            .or(() -> sets.lastResort(id))
            .flatMap(pair -> sets.reader().header(slice, pair));
  }

  /**
   * Returns the slices on which to try parameter sets: the head and the next two. If they start an
   * IDR picture, its last slice is added, since a wrong height only shows in where that ends. The
   * sample stops at the next parameter set.
   */
  Preview<Entry> sample() {
    List<Entry> sample = new ArrayList<>();
    boolean inIdr = true;
    for (Entry entry : queue.entries()) {
      Input input = entry.input();
      if (!queue.isWithin(entry, REACH)
          || input instanceof Input.SequenceSet
          || input instanceof Input.PictureSet) {
        return Preview.of(sample);
      }
      if (input instanceof SliceUnit slice) {
        inIdr &= slice.unit().type() == 5 && (sample.isEmpty() || !startsPicture(slice.unit()));
        if (inIdr || sample.size() < SAMPLE_SLICES) {
          sample.subList(Math.min(sample.size(), SAMPLE_SLICES), sample.size()).clear();
          sample.add(entry);
        }
        if (!inIdr && sample.size() >= SAMPLE_SLICES) {
          return Preview.of(sample);
        }
      }
    }
    return queue.exhausted(sample, REACH);
  }

  /** A first payload bit of 1 codes {@code first_mb_in_slice} 0. */
  private static boolean startsPicture(NalUnit slice) {
    return slice.size() < 2 || slice.bytes().get(1) < 0;
  }
}
