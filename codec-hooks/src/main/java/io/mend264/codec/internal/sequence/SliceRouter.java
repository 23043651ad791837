package io.mend264.codec.internal.sequence;

import io.mend264.codec.DropReason;
import io.mend264.codec.NalUnit;
import io.mend264.codec.UnusableStreamException;
import io.mend264.codec.internal.access.Placement;
import io.mend264.codec.internal.access.Placement.Step;
import io.mend264.codec.internal.access.SliceGrouper;
import io.mend264.codec.internal.decode.MemoryLimit;
import io.mend264.codec.internal.input.DelayPolicy;
import io.mend264.codec.internal.input.Input.SliceUnit;
import io.mend264.codec.internal.input.InputQueue;
import io.mend264.codec.internal.input.Marks;
import io.mend264.codec.internal.input.Preview;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.judge.Arrival;
import io.mend264.codec.internal.judge.LossJudge;
import io.mend264.codec.internal.judge.LossJudge.Inquiry;
import io.mend264.codec.internal.judge.Verdict;
import io.mend264.codec.internal.parameters.HeaderPreview;
import io.mend264.codec.internal.parameters.ParameterSets;
import io.mend264.codec.internal.parameters.Reading;
import io.mend264.codec.internal.parameters.SetSelector;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.List;
import java.util.Optional;

/**
 * Takes the slice at the head of the queue through the stages in front of the decoder: parameter
 * sets, access units and the loss judge.
 */
final class SliceRouter {
  /** How far a slice has come. */
  enum Progress {
    /** It has been decoded or dropped. */
    DONE,
    /** It must be offered again, once the pictures before it have been dealt with. */
    AGAIN,
    /** It must be offered again when there is more input. */
    WAIT
  }

  private final DelayPolicy delayPolicy;
  private final HeaderPreview preview;
  private final SetSelector selector;
  private final SliceGrouper grouper;
  private final PictureFeeder feeder;
  private final UsageCounter usage;

  /** What the parameter sets made of the head, kept while it is offered again. */
  private Reading reading = new Reading.Pending();

  /** The marks of dropped slices, which pass to the next one. */
  private Marks carried = Marks.NONE;

  SliceRouter(InputQueue queue, ParameterSets sets, PictureFeeder feeder, UsageCounter usage) {
    this.feeder = feeder;
    this.usage = usage;
    delayPolicy = queue.delayPolicy();
    preview = new HeaderPreview(queue, sets);
    selector = new SetSelector(queue, sets, preview, feeder.decoder()::tryOut, usage);
    grouper = new SliceGrouper(preview::nextSlice);
  }

  Progress route(SliceUnit input) {
    Marks marks = carried.and(input.marks());
    if (reading instanceof Reading.Pending) {
      reading = selector.read(input);
    }
    if (reading instanceof Reading.Unusable unusable) {
      return drop(input, unusable.reason());
    }
    if (!(reading instanceof Reading.Usable read)) {
      return Progress.WAIT;
    }
    Placement placement =
        feeder.isOpen()
            ? grouper.place(read.slice(), marks, feeder::overlap)
            : grouper.place(read.slice(), marks);
    if (placement instanceof Placement.Drop drop) {
      return drop(input, drop.reason());
    }
    return switch ((Step) placement) {
      case PENDING -> Progress.WAIT;
      case SPARE -> done(marks);
      case JOIN -> decode(input, read, marks, lossAfter(marks));
      case BEGIN -> feeder.isOpen() ? finishPicture() : judge(input, read, marks);
    };
  }

  /** The finished picture may be due, and need not wait for the verdict on this one. */
  private Progress finishPicture() {
    feeder.finish();
    return Progress.AGAIN;
  }

  private Progress judge(SliceUnit input, Reading.Usable read, Marks marks) {
    Sps sps = read.slice().header().parameters.sps;
    if (!MemoryLimit.allows(sps)) {
      throw MemoryLimit.exceededBy(sps);
    }
    Preview<Arrival> inquiry = inquire(read.slice(), marks);
    if (inquiry.mustWait()) {
      return Progress.WAIT;
    }
    Arrival arrival = inquiry.found().get(0);
    Verdict verdict = LossJudge.judge(feeder.history(), arrival);
    if (verdict instanceof Verdict.Discard) {
      return drop(input, DropReason.OUT_OF_PLACE);
    }
    if (verdict instanceof Verdict.Decode decode) {
      feeder.begin(arrival, decode);
      grouper.begin(arrival.header(), marks);
      return decode(input, read, marks, Marks.NONE);
    }
    feeder.apply(verdict, arrival);
    return Progress.AGAIN;
  }

  /** Gathers what the judge asks for. Live video takes the transport's word for a loss. */
  private Preview<Arrival> inquire(CodedSlice slice, Marks marks) {
    SliceHeader header = slice.header();
    Inquiry inquiry = LossJudge.inquiry(feeder.history(), header, marks);
    boolean trusts =
        inquiry == Inquiry.NEXT_SLICE
            && delayPolicy != DelayPolicy.FILE
            && marks.isAfterLoss()
            && !header.idr;
    if (inquiry == Inquiry.NOTHING || trusts) {
      return Preview.of(List.of(new Arrival(header, marks)));
    }
    Preview<SliceHeader> next = preview.nextSlice();
    Preview<SliceHeader> later =
        inquiry == Inquiry.NEXT_ANCHOR
            ? preview.picturesToNextAnchor(header)
            : Preview.of(List.of());
    if (next.mustWait() || later.mustWait()) {
      return Preview.pending();
    }
    boolean faulty = !slice.unit().isTruncated() && selector.isFaulty(slice);
    return Preview.of(
        List.of(
            new Arrival(header, marks, faulty, next.found().stream().findFirst(), later.found())));
  }

  /** After a loss of unknown size, a slice that fits the open picture may be of a later one. */
  private static Marks lossAfter(Marks marks) {
    return marks.lostPackets() == NalUnit.UNCOUNTED
        ? Marks.at(NalUnit.NO_TIMESTAMP, false, NalUnit.UNCOUNTED)
        : Marks.NONE;
  }

  private Progress decode(SliceUnit input, Reading.Usable read, Marks marks, Marks passedOn) {
    CodedSlice slice = read.slice();
    if (!feeder.add(read)) {
      return slice.header().redundant ? done(Marks.NONE) : drop(input, DropReason.OUT_OF_PLACE);
    }
    grouper.noteUsed(slice, marks);
    usage.noteUsed(input, slice, read.substituted());
    return done(passedOn);
  }

  private Progress drop(SliceUnit input, DropReason reason) {
    usage.drop(input.unit(), reason);
    input.partitions().forEach(partition -> usage.drop(partition, reason));
    return done(carried.and(input.marks()));
  }

  private Progress done(Marks unused) {
    reading = new Reading.Pending();
    carried = unused;
    return Progress.DONE;
  }

  /**
   * Ends the input.
   *
   * @throws UnusableStreamException if there were slices, but no parameter sets to read them with
   */
  void endInput() {
    grouper.reset();
    carried = Marks.NONE;
    Optional<UnusableStreamException> refusal =
        feeder.history().hasPictures() ? Optional.empty() : selector.refusal();
    if (refusal.isPresent()) {
      throw refusal.get();
    }
  }
}
