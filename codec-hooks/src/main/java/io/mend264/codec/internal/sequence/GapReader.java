package io.mend264.codec.internal.sequence;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.decode.PictureDecoder;
import io.mend264.codec.internal.reference.PocCounter;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.List;

/** Tells what a jump in {@code frame_num} means: lost pictures, a lost IDR, or a damaged header. */
final class GapReader {
  enum Verdict {
    /** The number is true. */
    TRUE,
    /** The picture is the expected one, and its number is damaged. */
    RENUMBER,
    /** The header is damaged, and the slice is best left out. */
    DROP
  }

  /** The longest gap that is believed without a later slice to confirm it. */
  private static final int MAX_UNCONFIRMED = 4;

  /** Without other evidence, how many more lost pictures are likelier than a lost IDR. */
  private static final int IDR_ODDS = 2;

  private final Timeline timeline;

  private final PictureDecoder trial;

  GapReader(Timeline timeline, PictureDecoder trial) {
    this.trial = trial;
    this.timeline = timeline;
  }

  /** Judges a header whose number is not the expected one, by the slice after it, if any. */
  Verdict judge(NalUnit unit, SliceHeader header, List<SliceHeader> following) {
    int gap = timeline.gapTo(header.frameNum, header);
    boolean confirmed = !following.isEmpty() && following.get(0).isSamePicture(header);
    if (!confirmed
        && gap > IDR_ODDS
        && trial.tryOut(new CodedSlice(header, unit)) == SliceFit.FAULTY) {
      // Bytes that only look like a slice, or an IDR slice whose unit type is damaged. If it is a
      // true picture after all, the next one's number shows it as missing.
      return Verdict.DROP;
    }
    if (following.isEmpty() || following.get(0).idr) {
      return Math.min(gap, header.frameNum) <= MAX_UNCONFIRMED ? Verdict.TRUE : Verdict.RENUMBER;
    }
    SliceHeader next = following.get(0);
    int room = timeline.gapTo(next.frameNum, header);
    int own = header.reference ? 1 : 0;
    int successor = (header.frameNum + own) & (header.parameters.sps.maxFrameNum() - 1);
    if (next.frameNum == header.frameNum || next.frameNum == successor || room > gap) {
      return Verdict.TRUE;
    }
    if (room > MAX_UNCONFIRMED && next.frameNum <= MAX_UNCONFIRMED) {
      return Verdict.TRUE;
    }
    return room == 1 && header.reference ? Verdict.RENUMBER : Verdict.DROP;
  }

  /**
   * Returns the gap before a picture whose number is true. A jump past zero has two readings: the
   * counter wrapped, or an IDR picture restarted it.
   *
   * @param afterSps whether a sequence parameter set came since the last picture
   */
  Gap read(SliceHeader header, long timestampUs, boolean afterSps) {
    int wrapped = timeline.gapTo(header.frameNum, header);
    int restarted = header.frameNum;
    // Some encoders repeat a number; a whole turn of the counter is far less likely.
    boolean repeats = wrapped == header.parameters.sps.maxFrameNum() - 1;
    if (restarted == 0 || restarted > wrapped) {
      return repeats ? Gap.NONE : new Gap(wrapped, false);
    }
    int evidence = byTimestamps(timestampUs, wrapped, restarted);
    if (evidence == 0) {
      evidence = byCounts(header, wrapped, restarted);
    }
    boolean idr =
        evidence != 0
            ? evidence > 0
            : afterSps || timeline.isIdrDue() || (!repeats && wrapped - restarted > IDR_ODDS);
    return idr ? new Gap(restarted, true) : repeats ? Gap.NONE : new Gap(wrapped, false);
  }

  /** Positive for a lost IDR, negative against, 0 for no opinion. */
  private int byTimestamps(long timestampUs, int wrapped, int restarted) {
    long previousUs = timeline.previousTimestampUs();
    if (timestampUs == NO_TIMESTAMP || previousUs == NO_TIMESTAMP || timeline.reorders()) {
      return 0;
    }
    int missing = timeline.clock.missingIn(timestampUs - previousUs);
    return missing >= restarted && missing < wrapped ? 1 : 0;
  }

  private int byCounts(SliceHeader header, int wrapped, int restarted) {
    if (header.parameters.sps.poc.type != 0) {
      return 0;
    }
    int pace = timeline.countPerReference();
    int continued = timeline.counts.last() + (wrapped + 1) * pace;
    int fresh = restarted * pace;
    int missContinued = Math.abs(PocCounter.nearest(header, continued) - continued);
    int missFresh = Math.abs(PocCounter.nearest(header, fresh) - fresh);
    // With B pictures, a count says only roughly how many references came before it.
    int noise = timeline.reorders() ? 2 * pace : 0;
    return Math.abs(missContinued - missFresh) <= noise ? 0 : missContinued - missFresh;
  }
}
