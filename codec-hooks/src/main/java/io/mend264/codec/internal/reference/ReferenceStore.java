package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.syntax.Marking;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reference pictures and their marking (8.2.5). Whatever a stream asks for, the store stays
 * within the sequence's size and never loses the picture being added.
 */
public final class ReferenceStore {
  /** In decoding order. */
  private final List<Reference> frames = new ArrayList<>();

  private boolean intact;

  /**
   * Empties the store.
   *
   * @param cleanly whether the stream says so too, so that nothing can refer to what is gone
   */
  public void clear(boolean cleanly) {
    while (!frames.isEmpty()) {
      remove(frames.size() - 1);
    }
    intact = cleanly;
  }

  /** Says that a loss may have made this store differ from the encoder's. */
  public void distrust() {
    intact = false;
  }

  /** Returns the buffers of the references, by slot. */
  public List<FrameBuffer> buffers() {
    List<FrameBuffer> buffers = new ArrayList<>(frames.size());
    for (Reference frame : frames) {
      FrameBuffer buffer = frame.buffer();
      if (buffer != null) {
        buffers.add(buffer);
      }
    }
    return buffers;
  }

  /** Returns list 0 or 1 of a slice, with slots as in {@link #buffers}. */
  public ReferenceList list(SliceHeader header, int list, int frameNum, int poc) {
    if (header.referenceCounts[list] == 0) {
      return ReferenceList.EMPTY;
    }
    return new ListBuilder(frames, header, frameNum, poc).build(list, intact);
  }

  /** Adds a frame by the sliding window; without a buffer it only fills a permitted gap. */
  public void addShortTerm(@Nullable FrameBuffer buffer, int frameNum, int poc, Sps sps) {
    add(new Reference(buffer, frameNum, poc, -1), sps);
  }

  /** Marks the store for a decoded reference picture and adds it. */
  public void add(FrameBuffer buffer, SliceHeader header, int frameNum, int poc) {
    Sps sps = header.parameters.sps;
    int longTermIndex = header.marking.longTermIdr() ? 0 : -1;
    for (Marking.Operation operation : header.marking.operations()) {
      apply(operation, frameNum, sps.maxFrameNum());
      longTermIndex = operation.code() == 6 ? operation.index() : longTermIndex;
    }
    boolean restarts = header.marking.resets();
    add(new Reference(buffer, restarts ? 0 : frameNum, restarts ? 0 : poc, longTermIndex), sps);
  }

  private void apply(Marking.Operation operation, int frameNum, int maxFrameNum) {
    int target = (frameNum - operation.picture()) & (maxFrameNum - 1);
    switch (operation.code()) {
      case 1 -> remove(findShortTerm(target));
      case 2 -> remove(findLongTerm(operation.picture()));
      case 3 -> {
        if (findShortTerm(target) >= 0) {
          remove(findLongTerm(operation.index()));
          int at = findShortTerm(target);
          frames.set(at, frames.get(at).asLongTerm(operation.index()));
        } else {
          distrust();
        }
      }
      case 4 -> {
        for (int index = operation.index(); index < Sps.MAX_REFERENCES; index++) {
          remove(findLongTerm(index));
        }
      }
      case 5 -> clear(true);
      default -> remove(findLongTerm(operation.index()));
    }
  }

  private void add(Reference frame, Sps sps) {
    if (!frame.isLongTerm()) {
      remove(findShortTerm(frame.frameNum()));
    }
    while (frames.size() >= Math.max(1, sps.maxNumRefFrames)) {
      int oldest = 0;
      while (oldest < frames.size() && frames.get(oldest).isLongTerm()) {
        oldest++;
      }
      remove(oldest % frames.size());
    }
    FrameBuffer buffer = frame.buffer();
    if (buffer != null) {
      buffer.retain();
    }
    frames.add(frame);
  }

  private int findShortTerm(int frameNum) {
    int at = frames.size() - 1;
    while (at >= 0 && (frames.get(at).isLongTerm() || frames.get(at).frameNum() != frameNum)) {
      at--;
    }
    return at;
  }

  private int findLongTerm(int index) {
    int at = frames.size() - 1;
    while (at >= 0 && frames.get(at).longTermIndex() != index) {
      at--;
    }
    return at;
  }

  private void remove(int at) {
    FrameBuffer buffer = at < 0 ? null : frames.remove(at).buffer();
    if (buffer != null) {
      buffer.release();
    }
  }
}
