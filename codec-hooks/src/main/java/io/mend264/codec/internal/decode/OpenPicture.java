package io.mend264.codec.internal.decode;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.ArrayList;
import java.util.List;

/** The picture whose slices are arriving. */
public final class OpenPicture {
  final OpenFrame frame;

  /** One picture, or three if colour planes are coded separately. */
  final List<CodedPicture> planes;

  final PictureFacts facts;
  final SliceHeader first;

  /**
   * Whether the only reference is a blank that stands for references from before the stream's
   * start.
   */
  final boolean hasBlankReference;

  /** The slices of all planes, in the order of their arrival. */
  final List<Slice> slices = new ArrayList<>();

  private int received;
  private boolean faulty;

  OpenPicture(
      OpenFrame frame,
      List<CodedPicture> planes,
      PictureFacts facts,
      SliceHeader first,
      boolean blankReference) {
    this.frame = frame;
    this.planes = planes;
    this.facts = facts;
    this.first = first;
    hasBlankReference = blankReference;
  }

  /** Returns the picture that a slice belongs to. */
  CodedPicture of(SliceHeader header) {
    return planes.get(header.colourPlane);
  }

  /**
   * Returns whether a slice has the picture's shape; and it has no more slices than macroblocks.
   */
  boolean accepts(SliceHeader header) {
    return header.fieldPic == first.fieldPic
        && header.bottomField == first.bottomField
        && header.parameters.sps.hasSameSize(first.parameters.sps)
        && of(header).slices.size() < header.macroblocks();
  }

  /** Returns whether the first slice is damaged within its first row of macroblocks. */
  boolean failsEarly() {
    Slice slice = of(first).slices.get(0);
    return slice.isFaulty() && slice.macroblocks() < frame.buffer.columns;
  }

  /** Returns whether a slice has begun already where this one does. */
  public boolean hasSliceAt(SliceHeader header) {
    CodedPicture coded = of(header);
    int address = header.firstMb;
    return coded.macroblocks.isPresent(address) && coded.sliceOf(address).header.firstMb == address;
  }

  /**
   * Settles who owns the macroblock at which a new slice starts, and returns whether the new slice
   * does. A CAVLC slice can lose count of its macroblocks and still end properly; under CABAC that
   * is so unlikely that the newcomer's address must be wrong.
   */
  boolean makeWayFor(SliceHeader header) {
    CodedPicture coded = of(header);
    if (!coded.macroblocks.isPresent(header.firstMb)) {
      return true;
    }
    Slice owner = coded.sliceOf(header.firstMb);
    boolean isLatest = owner.number == coded.slices.size() - 1;
    if (!owner.isFaulty() && isLatest && !header.parameters.pps.cabac && !header.redundant) {
      owner.fail(LossCause.CORRUPT_SLICE, "the slice runs into another");
      faulty = true;
    }
    return owner.isFaulty();
  }

  void noteParsed(Slice slice) {
    slices.add(slice);
    received += slice.macroblocks();
    faulty |= slice.isFaulty();
  }

  /** Returns whether the macroblock at which a slice begins has been received already. */
  public boolean covers(SliceHeader header) {
    return of(header).macroblocks.isPresent(header.firstMb);
  }

  /** Returns whether any slice so far is damaged from inside. */
  public boolean hasFaultySlice() {
    return faulty;
  }

  /** Returns whether intact slices cover the whole picture. */
  public boolean isComplete() {
    return !faulty && received == planes.size() * first.macroblocks();
  }

  /** Blames each faulty slice for the absent macroblocks that follow it. */
  void attributeLosses(CodedPicture coded) {
    Macroblocks macroblocks = coded.macroblocks;
    for (int i = 0; faulty && i < coded.slices.size(); i++) {
      Slice slice = coded.slices.get(i);
      LossCause cause = slice.cause();
      int address = slice.header.firstMb;
      while (address < macroblocks.count() && macroblocks.slice[address] == slice.number) {
        address = slice.order.next(address);
      }
      while (cause != null
          && address < macroblocks.count()
          && coded.causeOf(address) == LossCause.MISSING_SLICE) {
        coded.discard(address, cause);
        address = coded.nextToLose(slice, address);
      }
    }
  }
}
