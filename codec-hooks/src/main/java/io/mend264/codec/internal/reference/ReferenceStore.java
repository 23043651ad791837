package io.mend264.codec.internal.reference;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.SliceReferences;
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
  private static final int SHORT_TERM = -1;

  /** In decoding order. */
  private final List<Reference> frames = new ArrayList<>();

  private boolean intact;

  /**
   * Where a frame or field stands in its stream.
   *
   * @param parity 0 or 1 for a field, or {@link Samples#FRAME}
   * @param topPoc TopFieldOrderCnt; for a field, its own count
   * @param bottomPoc BottomFieldOrderCnt; for a field, its own count
   */
  public record Place(int frameNum, int parity, int topPoc, int bottomPoc) {
    /** Returns the place of a frame whose fields have the same count. */
    public static Place ofFrame(int frameNum, int poc) {
      return new Place(frameNum, Samples.FRAME, poc, poc);
    }

    /** Returns the count of the picture for {@link Samples#FRAME}, and otherwise of a field. */
    int poc(int field) {
      return field == Samples.FRAME ? Math.min(topPoc, bottomPoc) : field == 0 ? topPoc : bottomPoc;
    }
  }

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

  /** Returns the frames that hold references, in decoding order. */
  public List<FrameBuffer> buffers() {
    List<FrameBuffer> buffers = new ArrayList<>(frames.size());
    for (Reference frame : frames) {
      if (frame.buffer != null) {
        buffers.add(frame.buffer);
      }
    }
    return buffers;
  }

  /**
   * Returns the lists of a slice, with the slots of a picture whose references are this store's.
   */
  public SliceReferences lists(SliceHeader header, Place place, CodedPicture picture) {
    return new ListBuilder(frames, header, place, intact).build(picture);
  }

  /** Adds a picture by the sliding window; without a buffer it only fills a permitted gap. */
  public void addShortTerm(@Nullable FrameBuffer frame, Place place, Sps sps) {
    add(frame, place, SHORT_TERM, sps);
  }

  /** Marks the store for a decoded reference picture in a frame, and adds that picture. */
  public void add(FrameBuffer frame, SliceHeader header, Place place) {
    Sps sps = header.parameters.sps;
    PictureNumbers numbers =
        new PictureNumbers(frames, place.frameNum, sps.maxFrameNum(), place.parity);
    int longTermIndex = header.marking.longTermIdr() ? 0 : SHORT_TERM;
    for (Marking.Operation operation : header.marking.operations()) {
      apply(operation, numbers, find(frame));
      longTermIndex = operation.code() == 6 ? operation.index() : longTermIndex;
    }
    for (int at = frames.size() - 1; at >= 0; at--) {
      if ((frames.get(at).shortTerm | frames.get(at).longTerm) == 0) {
        remove(at);
      }
    }
    int start = place.poc(Samples.FRAME);
    Place restarted = new Place(0, place.parity, place.topPoc - start, place.bottomPoc - start);
    add(frame, header.marking.resets() ? restarted : place, longTermIndex, sps);
  }

  private void apply(
      Marking.Operation operation, PictureNumbers numbers, @Nullable Reference current) {
    int number =
        operation.code() == 2 ? operation.picture() : numbers.current() - operation.picture();
    int fields = Reference.fieldsOf(numbers.parityOf(number));
    switch (operation.code()) {
      case 1 -> {
        Reference frame = numbers.shortTerm(number);
        if (frame != null) {
          frame.shortTerm &= ~fields;
        }
      }
      case 2 -> {
        Reference frame = numbers.longTerm(number);
        if (frame != null) {
          frame.longTerm &= ~fields;
        }
      }
      case 3 -> makeLongTerm(numbers.shortTerm(number), fields, operation.index());
      case 4 -> freeIndices(operation.index(), Integer.MAX_VALUE, null);
      case 5 -> clear(true);
      default -> freeIndices(operation.index(), operation.index(), current);
    }
  }

  private void makeLongTerm(@Nullable Reference frame, int fields, int index) {
    if (frame == null) {
      distrust();
      return;
    }
    freeIndices(index, index, frame);
    frame.shortTerm &= ~fields;
    frame.longTerm |= fields;
    frame.longTermIndex = index;
  }

  /** Unmarks the long-term references in a range of indices, except for one frame's. */
  private void freeIndices(int first, int last, @Nullable Reference spared) {
    for (Reference frame : frames) {
      if (frame != spared && frame.longTermIndex >= first && frame.longTermIndex <= last) {
        frame.longTerm = 0;
      }
    }
  }

  private void add(@Nullable FrameBuffer buffer, Place place, int longTermIndex, Sps sps) {
    Reference frame = buffer == null ? null : find(buffer);
    if (frame == null) {
      makeRoom(longTermIndex == SHORT_TERM ? place.frameNum : -1, sps);
      frame = new Reference(buffer == null ? null : buffer.retain(), place.frameNum);
      frames.add(frame);
    }
    int fields = Reference.fieldsOf(place.parity);
    for (int parity = 0; parity < 2; parity++) {
      if ((fields >> parity & 1) != 0) {
        frame.pocs[parity] = place.poc(parity);
      }
    }
    if (longTermIndex == SHORT_TERM) {
      frame.shortTerm |= fields;
    } else {
      frame.longTerm |= fields;
      frame.longTermIndex = longTermIndex;
    }
  }

  /** Removes a short-term frame whose {@code frame_num} returns, and then applies the window. */
  private void makeRoom(int frameNum, Sps sps) {
    for (int at = frames.size() - 1; at >= 0; at--) {
      if (frames.get(at).longTerm == 0 && frames.get(at).frameNum == frameNum) {
        remove(at);
      }
    }
    while (frames.size() >= Math.max(1, sps.maxNumRefFrames)) {
      int oldest = 0;
      while (oldest < frames.size() && frames.get(oldest).longTerm != 0) {
        oldest++;
      }
      remove(oldest % frames.size());
    }
  }

  /** Returns the entry of a frame whose first field is in the store. */
  private @Nullable Reference find(FrameBuffer buffer) {
    Reference last = frames.isEmpty() ? null : frames.get(frames.size() - 1);
    return last != null && last.buffer == buffer ? last : null;
  }

  private void remove(int at) {
    FrameBuffer buffer = frames.remove(at).buffer;
    if (buffer != null) {
      buffer.release();
    }
  }
}
