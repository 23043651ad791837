package io.mend264.codec.internal.sequence;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.DropReason;
import io.mend264.codec.internal.access.Overlap;
import io.mend264.codec.internal.decode.OpenPicture;
import io.mend264.codec.internal.decode.PictureDecoder;
import io.mend264.codec.internal.input.UsageCounter;
import io.mend264.codec.internal.judge.Arrival;
import io.mend264.codec.internal.judge.History;
import io.mend264.codec.internal.judge.Hole;
import io.mend264.codec.internal.judge.LossJudge;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.judge.Plan;
import io.mend264.codec.internal.judge.Planner;
import io.mend264.codec.internal.judge.Reason;
import io.mend264.codec.internal.judge.ShownPair;
import io.mend264.codec.internal.judge.Verdict;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.output.OutputQueue;
import io.mend264.codec.internal.parameters.Reading;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the judge's verdicts: it gives the decode stage received and made-up pictures, and
 * keeps the history that the judge goes by.
 */
final class PictureFeeder implements OutputQueue.Holes {
  /** The picture whose slices are arriving. */
  private record Open(OpenPicture picture, SliceHeader first, PictureFacts facts) {}

  private record Planned(PictureFacts facts, boolean shown) {}

  private final PictureDecoder decoder;
  private final OutputQueue output;
  private final UsageCounter usage;
  private final boolean showsAll;

  /** They are decoded one at a time, so that a long gap takes no more memory than a short one. */
  private final Deque<Planned> planned = new ArrayDeque<>();

  /** The times of frames still in the decode stage that are leading pictures, and not output. */
  private final Set<Long> leading = new HashSet<>();

  /** Likewise of those whose slices would not give the same picture in another decoder. */
  private final Set<Long> reinterpreted = new HashSet<>();

  private History history = History.EMPTY;
  private @Nullable Open open;

  /** The time of the frame that began last. */
  private long frameTime;

  PictureFeeder(
      DecoderOptions options,
      FramePool pool,
      boolean reconstructs,
      OutputQueue output,
      UsageCounter usage) {
    this.output = output;
    this.usage = usage;
    showsAll = options.decodingOrder();
    decoder = new PictureDecoder(options, pool, reconstructs, this::emit);
  }

  PictureDecoder decoder() {
    return decoder;
  }

  History history() {
    return history;
  }

  boolean isOpen() {
    return open != null;
  }

  /** Tells how a slice lies to those of the open picture. */
  Overlap overlap(SliceHeader header) {
    OpenPicture picture = Objects.requireNonNull(open).picture;
    return picture.hasSliceAt(header)
        ? Overlap.SAME_START
        : picture.covers(header) ? Overlap.INSIDE : Overlap.NONE;
  }

  /** Carries out a verdict that is not final. */
  void apply(Verdict verdict, Arrival arrival) {
    Plan plan = Planner.plan(history, arrival, verdict);
    history = plan.history();
    for (PictureFacts facts : plan.pictures()) {
      planned.add(new Planned(facts, planned.size() >= plan.hidden()));
    }
    if (verdict instanceof Verdict.UnpairedField) {
      decoder.flush();
    } else if (verdict instanceof Verdict.PermittedGap gap) {
      addNonExisting(gap.count(), arrival.header().parameters.sps);
    }
  }

  /** Only the last frames of a permitted gap can still be references afterwards. */
  private void addNonExisting(int count, Sps sps) {
    for (int left = Math.min(count, Sps.MAX_REFERENCES) - 1; left >= 0; left--) {
      decoder.addNonExisting((history.lastReferenceNum() - left) & (sps.maxFrameNum() - 1), sps);
    }
  }

  /** Decodes the next made-up picture, and returns whether there was one. */
  boolean advance() {
    Planned next = planned.poll();
    if (next != null) {
      prepare(next.facts, false);
      decoder.addMissing(next.facts, next.shown);
    }
    return next != null;
  }

  /** Opens a received picture. */
  void begin(Arrival arrival, Verdict.Decode verdict) {
    PictureFacts facts = Planner.received(history, arrival, verdict);
    prepare(facts, !verdict.isShown() && !showsAll);
    open = new Open(decoder.open(arrival.header(), facts), arrival.header(), facts);
  }

  private void prepare(PictureFacts facts, boolean hidden) {
    if (facts.restarts()) {
      decoder.flush();
      output.endSequence();
    }
    if (facts.start() != Start.SECOND_FIELD) {
      frameTime = facts.time();
    }
    if (hidden) {
      leading.add(frameTime);
    }
  }

  /** Adds a slice to the open picture, and returns false if that has no place for it. */
  boolean add(Reading.Usable read) {
    Open current = Objects.requireNonNull(open);
    CodedSlice slice = read.slice();
    boolean added = decoder.add(current.picture, slice);
    if (added && leading.contains(frameTime)) {
      usage.drop(slice.unit(), DropReason.LEADING_PICTURE);
    } else if (added) {
      usage.noteSlice(slice.unit(), !current.picture.hasFaultySlice());
    }
    if (read.substituted() || !current.first.isSamePicture(slice.header())) {
      reinterpreted.add(frameTime);
    }
    if (current.picture.isComplete()) {
      finish();
    }
    return added;
  }

  /** Ends the open picture, if there is one. */
  void finish() {
    Open current = open;
    if (current != null) {
      open = null;
      history =
          history.withReceived(current.facts, current.first, !current.picture.hasFaultySlice());
      decoder.finish(current.picture);
    }
  }

  /** Ends the input: nothing that comes later continues it. */
  void endInput() {
    finish();
    decoder.flush();
    output.endSequence();
    history = history.ended();
  }

  /** Takes a frame from the decode stage. */
  private void emit(OutputPicture picture) {
    long time = picture.facts().time();
    if (reinterpreted.remove(time)) {
      picture.markReinterpreted();
    }
    if (leading.remove(time)) {
      picture.close();
    } else {
      output.add(picture);
    }
  }

  @Override
  public Hole judge(ShownPair pair) {
    Hole hole = LossJudge.judge(history, pair);
    if (hole instanceof Hole.Missing missing && missing.reason() == Reason.CLOCK_HOLE) {
      history = history.spending(missing.count(), true);
    }
    return hole;
  }

  @Override
  public OutputPicture fill(OutputPicture before, OutputPicture after, PictureFacts facts) {
    return decoder.between(before, after, facts);
  }
}
