package io.mend264.streams.internal.mp4;

import io.mend264.codec.internal.syntax.SliceHeader;
import org.jspecify.annotations.Nullable;

/** How far one video track of an unindexed recording has come, and what it expects next. */
final class TrackProgress {
  KnownSets sets;
  long pictures;
  private @Nullable SliceHeader last;
  private int lastReference;
  private int sinceIdr;
  private int idrPeriod;

  private int nextAddress = -1;

  /** The macroblocks in the first slice of the last picture, and of how many in a row. */
  private int opening = -1;

  private long equalOpenings;

  TrackProgress(KnownSets sets, int idrPeriod) {
    this.sets = sets;
    this.idrPeriod = idrPeriod;
  }

  /** Returns whether a slice is a further one of the last picture. */
  boolean isContinuedBy(SliceHeader header) {
    return last != null && header.firstMb > last.firstMb && header.isSamePicture(last);
  }

  /** Returns whether a slice could be the track's next. */
  boolean expects(SliceHeader header) {
    if (header.firstMb > 0) {
      return isContinuedBy(header);
    }
    if (header.idr || last == null) {
      return header.idr;
    }
    int next = (lastReference + 1) & ((1 << header.parameters.sps.log2MaxFrameNum) - 1);
    return header.frameNum == next || (header.fieldPic && header.frameNum == last.frameNum);
  }

  /** Returns whether the track's habit is to begin an IDR picture now. */
  boolean isIdrDue() {
    return last == null || sinceIdr == idrPeriod;
  }

  /** Returns whether a slice of some macroblocks begins and ends where the track's next would. */
  boolean hasPlaceFor(SliceHeader header, int macroblocks) {
    return (nextAddress < 0 || address(header) == nextAddress)
        && (header.firstMb > 0 || equalOpenings < 2 || macroblocks == opening);
  }

  /** Returns whether a slice is as long as the one that began the last picture. */
  boolean opensAlike(SliceHeader header, int macroblocks) {
    return header.firstMb == 0 && macroblocks == opening;
  }

  /** Returns whether a slice of some macroblocks ends exactly where its picture does. */
  static boolean completes(SliceHeader header, int macroblocks) {
    return address(header) + macroblocks
        == header.parameters.sps.macroblocks() / (header.fieldPic ? 2 : 1);
  }

  private static int address(SliceHeader header) {
    return header.firstMb * (header.mbaff ? 2 : 1);
  }

  /** Takes the track's next slice, with its macroblocks, or 0 if they are not known. */
  void add(SliceHeader header, int macroblocks) {
    nextAddress =
        macroblocks == 0 ? -1 : completes(header, macroblocks) ? 0 : address(header) + macroblocks;
    if (header.firstMb == 0 && macroblocks > 0) {
      equalOpenings = macroblocks == opening ? equalOpenings + 1 : nextAddress == 0 ? 2 : 1;
      opening = macroblocks;
    }
    if (!isContinuedBy(header)) {
      idrPeriod = header.idr && last != null ? sinceIdr : idrPeriod;
      sinceIdr = header.idr ? 1 : sinceIdr + 1;
      pictures++;
    }
    lastReference = header.reference ? header.frameNum : lastReference;
    last = header;
  }
}
