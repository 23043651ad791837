package io.mend264.codec.internal.sequence;

import static io.mend264.codec.NalUnit.NO_TIMESTAMP;

import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides where a slice belongs: in the open picture, in a new one, after missing ones, or nowhere.
 * A header that breaks the stream's pattern is checked against the next slice before it is
 * believed.
 */
final class SliceRouter {
  /** What became of a slice. */
  enum Result {
    /** It has been decoded or dropped. */
    DONE,
    /** It must be offered again, after the pictures that were planned or finished. */
    AGAIN,
    /** It must be offered again when there is more input. */
    WAIT
  }

  private final Timeline timeline;
  private final PictureAssembler assembler;
  private final Lookahead lookahead;
  private final GapReader gaps;
  private final GapFiller filler;
  private final RecentSlices recent = new RecentSlices();
  private PictureAssembler.@Nullable Current last;
  private boolean afterSps;
  private boolean afterPps;
  private boolean gapFilled;
  private boolean hasSoundDisposable;

  private final UsageCounter usage;

  SliceRouter(
      UsageCounter usage,
      Timeline timeline,
      PictureAssembler assembler,
      Lookahead lookahead,
      GapFiller filler,
      GapReader gaps) {
    this.timeline = timeline;
    this.assembler = assembler;
    this.lookahead = lookahead;
    this.filler = filler;
    this.usage = usage;
    this.gaps = gaps;
  }

  /** Notes what kind of entry has been taken from the queue. */
  void note(Input.Kind kind) {
    afterSps |= kind == Input.Kind.SPS;
    afterPps |= kind == Input.Kind.PPS;
    if (kind == Input.Kind.END_OF_SEQUENCE || kind == Input.Kind.END_OF_INPUT) {
      recent.clear();
    }
  }

  Result route(Input input, SliceHeader header) {
    if (header.fieldPic || header.switching) {
      return refuseOrDrop(input, header);
    }
    if (isDuplicate(input, header)) {
      return Result.DONE;
    }
    PictureAssembler.Current open = assembler.open();
    if (open == null) {
      return isLeftOver(header) ? Result.DONE : begin(input, header);
    }
    if (belongsTo(open, header)) {
      boolean repeats = open.picture().hasSliceAt(header);
      if (!repeats || header.redundant) {
        return repeats ? Result.DONE : add(open, input, header);
      }
    } else if (!input.afterLoss) {
      List<SliceHeader> next = lookahead.nextSlice(input);
      if (next == null) {
        return Result.WAIT;
      }
      if (!next.isEmpty() && continues(open, next.get(0))) {
        return Result.DONE;
      }
    }
    assembler.finish();
    return Result.AGAIN;
  }

  /** One such slice among ordinary ones is damage; two in a row are the stream's nature. */
  private Result refuseOrDrop(Input input, SliceHeader header) {
    List<SliceHeader> next = header.fieldPic ? lookahead.nextSlice(input) : List.of();
    if (next == null) {
      return Result.WAIT;
    }
    if (!next.isEmpty() && !next.get(0).fieldPic) {
      return Result.DONE;
    }
    throw Refusals.unsupported(
        header.fieldPic ? "interlaced video (field pictures)" : "a switching slice (SP or SI)");
  }

  private static boolean belongsTo(PictureAssembler.Current open, SliceHeader header) {
    SliceHeader first = open.first();
    if (first.isSamePicture(header)) {
      return true;
    }
    // Two reference pictures in a row never share a number, so one of the counts is damaged.
    return first.reference
        && header.reference
        && !first.idr
        && !header.idr
        && !first.marking.resets()
        && first.frameNum == header.frameNum
        && first.parameters.sps.isSameAs(header.parameters.sps)
        && !open.picture().covers(header);
  }

  private static boolean continues(PictureAssembler.Current open, SliceHeader header) {
    return open.first().isSamePicture(header) && !open.picture().hasSliceAt(header);
  }

  private boolean isDuplicate(Input input, SliceHeader header) {
    return switch (recent.find(input.unit)) {
      case NONE -> false;
      case BEFORE_RESTART -> !header.idr && !isExpected(header);
      // A short file that is played twice brings its parameter sets again.
      case SINCE_RESTART -> !(header.idr && afterSps && afterPps);
    };
  }

  private boolean isExpected(SliceHeader header) {
    PictureAssembler.Current open = assembler.open();
    return open == null
        ? timeline.gapTo(header.frameNum, header) == 0
        : header.frameNum == open.facts().frameNum()
            || header.frameNum == open.facts().frameNum() + 1;
  }

  /**
   * Returns whether a slice belongs to the picture that has just been finished. Some encoders give
   * successive pictures equal headers; those start anew at the first macroblock.
   */
  private boolean isLeftOver(SliceHeader header) {
    return last != null
        && timeline.hasStarted()
        && last.first().isSamePicture(header)
        && (header.redundant || header.firstMb != 0);
  }

  private Result begin(Input input, SliceHeader header) {
    if (!assembler.continuesWith(header.parameters.sps) && timeline.hasStarted()) {
      assembler.endSequence();
    }
    boolean odd = header.idr ? header.frameNum != 0 : timeline.gapTo(header.frameNum, header) != 0;
    if (!odd || gapFilled || !timeline.hasStarted()) {
      return start(input, header, header.frameNum);
    }
    if (!header.idr && GapFiller.isPermitted(header, input.afterLoss)) {
      filler.skip(header);
      return start(input, header, header.frameNum);
    }
    boolean reported = input.afterLoss && !header.idr;
    List<SliceHeader> next = reported ? List.of() : lookahead.nextSlice(input);
    if (next == null) {
      return Result.WAIT;
    }
    if (header.idr) {
      // Unless the numbering starts again after it, this is a plain slice with a damaged type.
      boolean restarts = next.isEmpty() || next.get(0).idr || next.get(0).frameNum == 1;
      return restarts ? start(input, header, 0) : Result.DONE;
    }
    return switch (reported ? GapReader.Verdict.TRUE : gaps.judge(input.unit, header, next)) {
      case TRUE -> fillGap(input, header);
      case RENUMBER -> start(input, header, timeline.expectedNum(header));
      case DROP -> Result.DONE;
    };
  }

  private static long timeOf(Input input) {
    return input.unit.isTimestampEstimated() ? NO_TIMESTAMP : input.unit.timestampUs();
  }

  private Result fillGap(Input input, SliceHeader header) {
    Gap gap = gaps.read(header, timeOf(input), afterSps);
    if (gap.count() == 0) {
      return start(input, header, header.frameNum);
    }

    List<SliceHeader> following =
        filler.needsLookahead(header) ? lookahead.picturesToNextAnchor(header) : List.of();
    if (following == null) {
      return Result.WAIT;
    }
    filler.plan(gap, header, timeOf(input), following, wasMisreadReference() ? 1 : 0);
    gapFilled = true;
    return Result.AGAIN;
  }

  /** A damaged {@code nal_ref_idc} makes a reference look disposable, and its data unreadable. */
  private boolean wasMisreadReference() {
    return last != null
        && !last.first().reference
        && !hasSoundDisposable
        && last.picture().hasFaultySlice();
  }

  private Result start(Input input, SliceHeader header, int frameNum) {
    last = assembler.start(header, frameNum, input.unit, input.afterLoss);
    filler.noteReceived(header);
    recent.beginPicture(header.idr || header.marking.resets());
    gapFilled = false;
    return add(last, input, header);
  }

  private Result add(PictureAssembler.Current open, Input input, SliceHeader header) {
    afterSps = false;
    afterPps = false;
    if (assembler.add(open, input.unit, header)) {
      recent.add(input.unit);
      usage.noteSlice(input.unit, !open.picture().hasFaultySlice());
      hasSoundDisposable |= !header.reference && !open.picture().hasFaultySlice();
    }
    if (open.picture().isComplete()) {
      assembler.finish();
    }
    return Result.DONE;
  }
}
