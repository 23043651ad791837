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

  void add(SliceHeader header) {
    if (!isContinuedBy(header)) {
      idrPeriod = header.idr && last != null ? sinceIdr : idrPeriod;
      sinceIdr = header.idr ? 1 : sinceIdr + 1;
      pictures++;
    }
    lastReference = header.reference ? header.frameNum : lastReference;
    last = header;
  }
}
