package io.mend264.streams.internal.repair;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayList;
import java.util.List;

/** A frame or a pair of fields as the scan found it, received or made up. It holds no data. */
final class ScannedFrame {
  /** The number of a sample that does not exist. */
  static final long NONE = -1;

  /** The {@link #recoveryFrames} of a frame without a recovery point. */
  static final int NO_RECOVERY = -1;

  /**
   * A unit with slice data.
   *
   * @param number its place in the log
   * @param header the header of its slice
   * @param leading false for a data partition that has no header of its own
   */
  record SliceUnit(long number, int size, SliceHeader header, boolean leading) {}

  final PictureFacts facts;
  final long decodeIndex;
  final PictureType type;

  /** Whether the slices can be copied as they are. */
  final boolean verbatim;

  /** In the order of the log; empty if the frame was made up. */
  final List<SliceUnit> slices;

  /** {@code recovery_frame_cnt}, or {@link #NO_RECOVERY}. */
  int recoveryFrames = NO_RECOVERY;

  /** Whether the container says that playing can begin here. */
  boolean markedKey;

  /** The first unit of the last received frame shown up to here, which may be this one. */
  long lastReceived = NONE;

  /** How many made-up frames have been shown since that frame, this one included. */
  int madeUpRank;

  long timeUs;
  long durationUs;

  ScannedFrame(OutputPicture picture, List<SliceUnit> slices) {
    facts = picture.facts();
    decodeIndex = picture.decodeIndex();
    type = picture.type();
    verbatim = picture.isVerbatim() && slices.size() >= picture.codedSlices().size();
    this.slices = slices;
  }

  Sps sps() {
    return facts.parameters().sps;
  }

  boolean isReceived() {
    return !slices.isEmpty();
  }

  /** Returns whether the frame was only put between its neighbours, and has no decoding order. */
  boolean isInterpolated() {
    return !isReceived() && !facts.reference();
  }

  long firstUnit() {
    return isReceived() ? slices.get(0).number : NONE;
  }

  long lastUnit() {
    return isReceived() ? slices.get(slices.size() - 1).number : NONE;
  }

  long bytes() {
    long bytes = 0;
    for (SliceUnit slice : slices) {
      bytes += slice.size;
    }
    return bytes;
  }

  boolean isFieldCoded() {
    return isReceived() && slices.get(0).header.fieldPic;
  }

  /** Returns the first slice header of the frame, or of each of its fields. */
  List<SliceHeader> pictureHeaders() {
    List<SliceHeader> headers = new ArrayList<>(2);
    for (SliceUnit slice : slices) {
      if (headers.isEmpty()
          || (headers.size() == 1 && headers.get(0).bottomField != slice.header.bottomField)) {
        headers.add(slice.header);
      }
    }
    return headers;
  }

  /** Returns whether {@code frame_num} and the order counts start anew, here or just after. */
  boolean restartsCounters() {
    return facts.idr() || pictureHeaders().stream().anyMatch(header -> header.marking.resets());
  }

  /** Returns whether the stream or its container says that later pictures need no earlier ones. */
  boolean isKey() {
    boolean intra = isReceived() && slices.get(0).header.type == PictureType.I;
    return facts.idr() || recoveryFrames != NO_RECOVERY || (markedKey && intra);
  }
}
