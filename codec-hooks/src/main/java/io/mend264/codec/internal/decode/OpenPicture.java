package io.mend264.codec.internal.decode;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.SliceHeader;

/** The picture whose slices are arriving. */
public final class OpenPicture {
  final CodedPicture coded;
  final PictureFacts facts;
  final SliceHeader first;

  /** Whether slot 0 holds a blank that stands for references from before the stream's start. */
  final boolean hasBlankReference;

  private int received;
  private boolean faulty;

  OpenPicture(CodedPicture coded, PictureFacts facts, SliceHeader first, boolean blankReference) {
    this.coded = coded;
    this.facts = facts;
    this.first = first;
    hasBlankReference = blankReference;
  }

  /** Returns whether a slice may be added: a picture has no more slices than macroblocks. */
  boolean hasRoom() {
    return coded.slices.size() < coded.macroblocks.count();
  }

  /** Returns whether a slice has begun already where this one does. */
  public boolean hasSliceAt(SliceHeader header) {
    int address = header.firstMb;
    return coded.macroblocks.isPresent(address) && coded.sliceOf(address).header.firstMb == address;
  }

  /**
   * Settles who owns the macroblock at which a new slice starts, and returns whether the new slice
   * does. A CAVLC slice can lose count of its macroblocks and still end properly; under CABAC that
   * is so unlikely that the newcomer's address must be wrong.
   */
  boolean makeWayFor(SliceHeader header) {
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
    received += slice.macroblocks();
    faulty |= slice.isFaulty();
  }

  /** Returns whether the macroblock at which a slice begins has been received already. */
  public boolean covers(SliceHeader header) {
    return coded.macroblocks.isPresent(header.firstMb);
  }

  /** Returns whether any slice so far is damaged from inside. */
  public boolean hasFaultySlice() {
    return faulty;
  }

  /** Returns whether intact slices cover the whole picture. */
  public boolean isComplete() {
    return !faulty && received == coded.macroblocks.count();
  }

  /** Blames each faulty slice for the absent macroblocks that follow it. */
  void attributeLosses() {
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
        address = slice.order.next(address);
      }
    }
  }
}
