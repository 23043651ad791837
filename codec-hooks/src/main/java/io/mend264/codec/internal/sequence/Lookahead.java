package io.mend264.codec.internal.sequence;

import io.mend264.codec.internal.sequence.Input.Kind;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the slice headers that follow the queue's head. An answer depends only on the stream, never
 * on how much of it has arrived: until there is enough, the answer is null, which means "wait".
 */
final class Lookahead {
  /** The most queue entries that one question looks through. */
  private static final int MAX_ENTRIES = 1200;

  private static final int MAX_PICTURES = 18;

  private final InputQueue queue;
  private final ParameterSets sets;

  Lookahead(InputQueue queue, ParameterSets sets) {
    this.queue = queue;
    this.sets = sets;
  }

  /** Returns the next slice that is no copy of the head: one header, or none if there is none. */
  @Nullable List<SliceHeader> nextSlice(Input head) {
    Iterator<Input> following = queue.following();
    for (int seen = 0; following.hasNext(); seen++) {
      Input input = following.next();
      if (seen == MAX_ENTRIES || endsSequence(input)) {
        return List.of();
      }
      SliceHeader header = sets.preview(input);
      if (header != null && !input.unit.bytes().equals(head.unit.bytes())) {
        return List.of(header);
      }
    }
    return queue.mayWait() ? null : List.of();
  }

  /** Returns a header for each B picture after the head's, and for the picture after those. */
  @Nullable List<SliceHeader> picturesToNextAnchor(SliceHeader head) {
    List<SliceHeader> pictures = new ArrayList<>();
    SliceHeader last = head;
    Iterator<Input> following = queue.following();
    for (int seen = 0; following.hasNext(); seen++) {
      Input input = following.next();
      if (seen == MAX_ENTRIES || endsSequence(input)) {
        return pictures;
      }
      SliceHeader header = sets.preview(input);
      if (header != null && !header.isSamePicture(last)) {
        last = header;
        pictures.add(header);
        if (!header.isB() || pictures.size() == MAX_PICTURES) {
          return pictures;
        }
      }
    }
    return queue.mayWait() ? null : pictures;
  }

  /** Returns the last of the IDR slices that start with the head. */
  @Nullable Input lastSliceOfIdr(Input head) {
    Input last = head;
    Iterator<Input> following = queue.following();
    for (int seen = 0; following.hasNext(); seen++) {
      Input input = following.next();
      if (seen == MAX_ENTRIES || input.kind != Kind.SLICE || !continuesIdr(input)) {
        return last;
      }
      last = input;
    }
    return queue.mayWait() ? null : last;
  }

  /** A first payload bit of 1 codes {@code first_mb_in_slice} 0. */
  private static boolean continuesIdr(Input input) {
    return input.unit.type() == 5 && input.unit.size() > 1 && input.unit.bytes().get(1) >= 0;
  }

  private static boolean endsSequence(Input input) {
    return input.kind == Kind.END_OF_INPUT || input.kind == Kind.END_OF_SEQUENCE;
  }
}
