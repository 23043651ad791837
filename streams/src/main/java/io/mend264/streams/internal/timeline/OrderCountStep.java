package io.mend264.streams.internal.timeline;

import io.mend264.codec.internal.judge.PocCounter;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;

/**
 * Gives each picture its order count, and carries the count across holes in {@code frame_num}. This
 * only leaves room in time; what is missing is for the decoder to judge.
 */
final class OrderCountStep extends Step {
  /** The count of a frame is usually so much higher than that of the frame before. */
  static final int USUAL_STEP = 2;

  /** The longest hole that is believed without a later picture to confirm it. */
  private static final int MAX_UNCONFIRMED = 4;

  /** Without other evidence, how many more lost pictures are likelier than a lost IDR picture. */
  private static final int IDR_ODDS = 2;

  private PocCounter counter = new PocCounter();

  /** The count of type 0 that the next one is nearest to. */
  private int anchor;

  private boolean started;
  private int referenceNum;
  private long sequence;
  private long highest;
  private long lowestReference;
  private int references;
  private int lastReferences;
  private int pace = USUAL_STEP;

  OrderCountStep(PictureWindow window) {
    super(window, null);
  }

  @Override
  void settle(TimelinePicture picture) {
    SliceHeader header = picture.header;
    picture.sequence = sequence;
    if (header == null) {
      return;
    }
    int frameNum = header.frameNum;
    if (header.idr || !started) {
      restart(picture);
    } else if (skipped(header, frameNum) > 0) {
      frameNum = checkedNumber(picture, header);
      if (frameNum < 0) {
        return;
      }
      bridge(picture, header, frameNum);
    }
    int count = count(header, frameNum);
    boolean resets = header.marking.resets();
    if (resets) {
      restart(picture);
      count = 0;
      anchor = 0;
    }
    // Type 2 only says that nothing is reordered, and its counts are not evenly spaced.
    picture.order =
        header.parameters.sps.poc.type == 2
            ? highest + (long) USUAL_STEP * (1 + picture.skippedNumbers)
            : count;
    picture.hasOrder = true;
    remember(picture, header, resets ? 0 : frameNum);
  }

  private int count(SliceHeader header, int frameNum) {
    if (header.parameters.sps.poc.type != 0) {
      return counter.next(header, frameNum);
    }
    int count = nearest(header, anchor);
    anchor = header.reference ? count : anchor;
    return count;
  }

  /** Returns the count nearest to another that a header of type 0 can mean (8.2.1.1). */
  private static int nearest(SliceHeader header, int other) {
    int range = 1 << header.parameters.sps.poc.log2MaxLsb;
    int ahead = (header.pocLsb - other) & (range - 1);
    return other + (ahead > range / 2 ? ahead - range : ahead);
  }

  private void restart(TimelinePicture picture) {
    anchor = 0;
    picture.sequence = ++sequence;
    started = true;
    lastReferences = references;
    references = 0;
    highest = -USUAL_STEP;
  }

  private void remember(TimelinePicture picture, SliceHeader header, int frameNum) {
    if (references == 0) {
      highest = picture.order;
      lowestReference = picture.lacksIdr ? 0 : picture.order;
    }
    highest = Math.max(highest, picture.order);
    references += picture.skippedNumbers + (header.reference ? 1 : 0);
    if (references > 2 && header.reference) {
      pace = (int) Math.max(1, Math.min(64, (highest - lowestReference) / (references - 1)));
    }
    referenceNum = header.reference ? frameNum : frameNum - 1;
  }

  private int skipped(SliceHeader header, int frameNum) {
    return (frameNum - referenceNum - 1) & (header.parameters.sps.maxFrameNum() - 1);
  }

  /** Returns the picture's true number, going by the next one's, or -1 if it is no picture. */
  private int checkedNumber(TimelinePicture picture, SliceHeader header) {
    int mask = header.parameters.sps.maxFrameNum() - 1;
    int expected = (referenceNum + 1) & mask;
    int hole = skipped(header, header.frameNum);
    // Where stamps give the times, no picture is held up for the sake of a better estimate.
    if (!window.mayWait() && window.hasStamps()) {
      return header.frameNum;
    }
    TimelinePicture later = ahead(picture, 1);
    SliceHeader next = later == null ? null : later.header;
    if (next == null || next.idr) {
      return Math.min(hole, header.frameNum) <= MAX_UNCONFIRMED ? header.frameNum : expected;
    }
    int room = skipped(header, next.frameNum);
    if (((next.frameNum - header.frameNum) & mask) <= 1
        || room > hole
        || (room > MAX_UNCONFIRMED && next.frameNum <= MAX_UNCONFIRMED)) {
      return header.frameNum;
    }
    return room == 1 && header.reference ? expected : -1;
  }

  private void bridge(TimelinePicture picture, SliceHeader header, int frameNum) {
    Sps sps = header.parameters.sps;
    int hole = skipped(header, frameNum);
    boolean repeats = hole == sps.maxFrameNum() - 1;
    boolean wrapsEarly =
        frameNum == 0 && Integer.bitCount(referenceNum + 1) == 1 && referenceNum >= 15;
    if (frameNum > 0 && frameNum <= hole && followsLostIdr(picture, header, hole, repeats)) {
      restart(picture);
      counter = new PocCounter();
      picture.lacksIdr = true;
      picture.skippedNumbers = frameNum;
    } else if (!repeats && !wrapsEarly && !sps.gapsAllowed) {
      picture.skippedNumbers = hole;
    }
    anchor += picture.skippedNumbers * pace;
  }

  /** A jump past zero has two readings: the number wrapped, or an IDR picture restarted it. */
  private boolean followsLostIdr(
      TimelinePicture picture, SliceHeader header, int hole, boolean repeats) {
    if (header.parameters.sps.poc.type == 0) {
      int continued = (int) highest + (hole + 1) * pace;
      int fresh = header.frameNum * pace;
      int missContinued = Math.abs(nearest(header, continued) - continued);
      int missFresh = Math.abs(nearest(header, fresh) - fresh);
      if (Math.abs(missContinued - missFresh) > (pace > USUAL_STEP ? 2 * pace : 0)) {
        return missFresh < missContinued;
      }
    }
    return picture.afterSps
        || references == lastReferences
        || (!repeats && hole - header.frameNum > IDR_ODDS);
  }
}
