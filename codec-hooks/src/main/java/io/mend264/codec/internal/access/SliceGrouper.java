package io.mend264.codec.internal.access;

import io.mend264.codec.DropReason;
import io.mend264.codec.internal.access.Placement.Step;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.input.Preview;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceHeader;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which slices make a picture (7.4.1.2.4). A header that would end an incomplete picture is
 * checked against the next slice before it is believed.
 */
public final class SliceGrouper {
  private final RecentSlices recent = new RecentSlices();
  private final Supplier<Preview<SliceHeader>> nextSlice;

  /** The first slice of the picture that began last. */
  private @Nullable SliceHeader first;

  private Marks firstMarks = Marks.NONE;

  /** Creates a grouper that can ask for the slice after the one that it is placing. */
  public SliceGrouper(Supplier<Preview<SliceHeader>> nextSlice) {
    this.nextSlice = nextSlice;
  }

  /** Places a slice that comes when no picture is open. */
  public Placement place(CodedSlice slice, Marks marks) {
    SliceHeader header = slice.header();
    if (isDuplicate(slice, marks)) {
      return new Placement.Drop(DropReason.DUPLICATE);
    }
    if (!isOfLastPicture(header, marks)) {
      return Step.BEGIN;
    }
    // Some encoders give successive pictures equal headers; those start at the first macroblock.
    return header.redundant
        ? Step.SPARE
        : header.firstMb == 0 ? Step.BEGIN : new Placement.Drop(DropReason.OUT_OF_PLACE);
  }

  /**
   * Places a slice that comes while the last picture is open.
   *
   * @param overlap tells how a slice of the same size and structure lies to that picture's
   */
  public Placement place(CodedSlice slice, Marks marks, Function<SliceHeader, Overlap> overlap) {
    SliceHeader header = slice.header();
    if (isDuplicate(slice, marks)) {
      return new Placement.Drop(DropReason.DUPLICATE);
    }
    if (isOfLastPicture(header, marks)) {
      return overlap.apply(header) != Overlap.SAME_START
          ? Step.JOIN
          : header.redundant ? Step.SPARE : Step.BEGIN;
    }
    if (hasDamagedCount(header, marks) && overlap.apply(header) == Overlap.NONE) {
      return Step.JOIN;
    }
    if (marks.isAfterLoss()) {
      return Step.BEGIN;
    }
    Preview<SliceHeader> next = nextSlice.get();
    for (SliceHeader following : next.found()) {
      if (isOfLastPicture(following, Marks.NONE)
          && overlap.apply(following) != Overlap.SAME_START) {
        return new Placement.Drop(DropReason.OUT_OF_PLACE);
      }
    }
    return next.mustWait() ? Step.PENDING : Step.BEGIN;
  }

  /** After an outage of whole turns of the counters, only the time tells two pictures apart. */
  private boolean isOfLastPicture(SliceHeader header, Marks marks) {
    return first != null
        && first.isSamePicture(header)
        && !(marks.isAfterLoss() && marks.isAtAnotherTime(firstMarks));
  }

  /** Two reference pictures in a row never share a number, unless they are a frame's fields. */
  private boolean hasDamagedCount(SliceHeader header, Marks marks) {
    SliceHeader open = first;
    return open != null
        && open.reference
        && header.reference
        && !open.idr
        && !header.idr
        && !open.marking.resets()
        && open.frameNum == header.frameNum
        && open.fieldPic == header.fieldPic
        && open.bottomField == header.bottomField
        && open.parameters.sps.isSameAs(header.parameters.sps)
        && !marks.isAtAnotherTime(firstMarks);
  }

  private boolean isDuplicate(CodedSlice slice, Marks marks) {
    SliceHeader header = slice.header();
    return switch (recent.find(slice.unit(), marks)) {
      case NONE -> false;
      case BEFORE_RESTART -> !header.idr && !followsLastPicture(header);
      // A short file that is played twice brings its parameter sets again.
      case SINCE_RESTART -> !(header.idr && (marks.isAfterBothSets() || marks.afterEnd()));
    };
  }

  private boolean followsLastPicture(SliceHeader header) {
    int last = first == null || first.marking.resets() ? 0 : first.frameNum;
    return header.frameNum == last || header.frameNum == last + 1;
  }

  /** Notes that a slice has begun a picture. */
  public void begin(SliceHeader header, Marks marks) {
    first = header;
    firstMarks = marks;
    recent.beginPicture(header.idr || header.marking.resets());
  }

  /** Notes that a slice has been decoded, so that a second copy of it is known. */
  public void noteUsed(CodedSlice slice, Marks marks) {
    recent.add(slice.unit(), marks);
  }

  /** Forgets the slices so far: what follows is another stream. */
  public void reset() {
    first = null;
    recent.clear();
  }
}
