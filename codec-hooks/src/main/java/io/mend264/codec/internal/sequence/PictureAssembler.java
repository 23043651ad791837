package io.mend264.codec.internal.sequence;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.LossCause;
import io.mend264.codec.LossSimulator;
import io.mend264.codec.NalUnit;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.output.OutputQueue;
import io.mend264.codec.internal.output.PictureFacts;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.pipeline.PictureJob;
import io.mend264.codec.internal.pipeline.Scheduler;
import io.mend264.codec.internal.reference.ReferenceStore;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.LossMap;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses slices into pictures, and passes each on to the scheduler, the store and the output. */
final class PictureAssembler implements OutputQueue.Filler {
  private final ReferenceStore store = new ReferenceStore();
  private final Timeline timeline;
  private final SliceParser parser;
  private final PictureFactory factory;
  private final Scheduler scheduler;
  private final OutputQueue output;
  private final @Nullable LossSimulator simulator;
  private @Nullable OpenPicture open;
  private @Nullable Sps active;
  private long decodeIndex;

  /** A missing picture that waits for the next one's motion, the best guide to its own. */
  private @Nullable Missing deferred;

  private record Missing(CodedPicture coded, PictureFacts facts, boolean shown) {}

  PictureAssembler(
      Timeline timeline,
      SliceParser parser,
      PictureFactory factory,
      Scheduler scheduler,
      OutputQueue output,
      DecoderOptions options) {
    this.timeline = timeline;
    this.parser = parser;
    this.factory = factory;
    this.scheduler = scheduler;
    this.output = output;
    simulator = options.simulatedLoss().orElse(null);
  }

  @Nullable OpenPicture open() {
    return open;
  }

  boolean hasDecoded() {
    return decodeIndex > 0;
  }

  /** Returns whether a sequence's pictures can be predicted from the ones so far. */
  boolean continuesWith(Sps sps) {
    return active != null && active.hasSameSize(sps);
  }

  /** Starts a picture, whose true {@code frame_num} may differ from a damaged header's. */
  OpenPicture start(SliceHeader header, int frameNum, long timestampUs, boolean afterLoss) {
    Sps sps = header.parameters.sps;
    boolean fresh = header.idr || !timeline.hasStarted();
    if (fresh) {
      beginSequence(sps, header.idr);
    }
    int poc = timeline.counter.next(header, frameNum);
    // An anchor that belongs before pictures already shown has begun a new count unannounced.
    boolean restart =
        fresh
            || header.marking.resets()
            || (!header.isB() && header.reference && output.isTooLate(timeline.timeOf(poc, false)));
    if (restart) {
      submitDeferred();
      output.endSequence();
    }
    long time = timeline.timeOf(poc, restart);
    boolean blank = header.type != PictureType.I && store.buffers().isEmpty();
    if (blank) {
      FrameBuffer frame = factory.blank(sps, time - timeline.step());
      store.addShortTerm(frame, (frameNum - 1) & (sps.maxFrameNum() - 1), poc - 1, sps);
      store.distrust();
      frame.release();
    }
    PictureFacts facts =
        new PictureFacts(
            header.parameters, header.idr, header.reference, frameNum, poc, timestampUs, afterLoss);
    open = new OpenPicture(factory.next(sps, time, store.buffers()), facts, header, blank);
    return open;
  }

  private void beginSequence(Sps sps, boolean cleanly) {
    submitDeferred();
    store.clear(cleanly);
    if (active != null && !active.hasSameSize(sps)) {
      factory.forget();
    }
    active = sps;
  }

  /** Parses a slice into the open picture. */
  Slice add(OpenPicture picture, NalUnit unit, SliceHeader header) {
    CodedPicture coded = picture.coded;
    PictureFacts facts = picture.facts;
    ReferenceList list0 = store.list(header, 0, facts.frameNum(), facts.poc());
    ReferenceList list1 = store.list(header, 1, facts.frameNum(), facts.poc());
    if (header.isB() && list1.slots()[0] >= 0) {
      submitDeferred();
      FrameBuffer colocated = coded.references.get(list1.slots()[0]);
      if (colocated.isMotionPending()) {
        scheduler.await(colocated);
      }
    }
    Slice slice = new Slice(unit, header, coded.slices.size(), facts.poc(), list0, list1);
    coded.slices.add(slice);
    parser.parse(coded, slice);
    picture.noteParsed(slice);
    return slice;
  }

  /** Ends the open picture, if there is one. */
  void finish() {
    OpenPicture picture = open;
    if (picture == null) {
      return;
    }
    open = null;
    CodedPicture coded = picture.coded;
    PictureFacts facts = picture.facts;
    picture.attributeLosses();
    if (deferred != null && usesFirst(coded, deferred.coded.frame)) {
      deferred.coded.setFollowing(coded);
    }
    submitDeferred();
    if (picture.hasBlankReference && facts.reference()) {
      store.clear(false);
    }
    if (facts.reference()) {
      store.add(coded.frame, picture.first, facts.frameNum(), facts.poc());
    }
    if (coded.slices.get(0).isFaulty() && coded.slices.get(0).macroblocks() < coded.frame.columns) {
      store.distrust(); // Damage this early may have begun in the header's marking.
    }
    timeline.observe(facts, true, picture.first.marking.resets());
    OutputPicture shown = new OutputPicture(coded.frame, facts, decodeIndex++, coded.slices);
    output.add(shown);
    scheduler.submit(new PictureJob(coded, shown, lateLosses(picture, shown)));
  }

  private static boolean usesFirst(CodedPicture picture, FrameBuffer reference) {
    int slot = picture.references.indexOf(reference);
    return slot >= 0
        && Arrays.stream(picture.slices.get(0).list(0).slots()).anyMatch(used -> used == slot);
  }

  private Map<LossCause, LossMap> lateLosses(OpenPicture picture, OutputPicture shown) {
    if (simulator == null && !picture.hasBlankReference) {
      return Map.of();
    }
    FrameBuffer frame = picture.coded.frame;
    Map<LossCause, LossMap> losses = new EnumMap<>(LossCause.class);
    if (picture.hasBlankReference) {
      int[][] slots = frame.motion.slots;
      losses.put(
          LossCause.MISSING_REFERENCE,
          LossMap.of(frame.columns, frame.rows, at -> (slots[0][at] & slots[1][at]) != -1));
    }
    if (simulator != null) {
      LossMap map = simulator.losses(shown.decodeIndex(), shown.type(), frame.columns, frame.rows);
      if (map.columns() != frame.columns || map.rows() != frame.rows) {
        throw new IllegalArgumentException("the simulated loss map is not of the picture's size");
      }
      if (!map.isEmpty()) {
        losses.put(LossCause.SIMULATED, map);
      }
    }
    return losses;
  }

  /** Adds a reference picture that did not arrive; one that is not shown only fills the store. */
  void addMissing(PictureFacts facts, boolean shown) {
    submitDeferred();
    Sps sps = facts.parameters().sps;
    if (facts.idr()) {
      output.endSequence();
    }
    CodedPicture coded =
        factory.next(sps, timeline.timeOf(facts.poc(), facts.idr()), store.buffers());
    coded.frame.markMotionPending();
    if (facts.idr()) {
      store.clear(false);
    }
    store.distrust();
    store.addShortTerm(coded.frame, facts.frameNum(), facts.poc(), sps);
    timeline.observe(facts, false, false);
    deferred = new Missing(coded, facts, shown);
  }

  /** Adds a frame that a permitted gap in {@code frame_num} stands for (8.2.5.2). */
  void addNonExisting(int frameNum, Sps sps) {
    store.addShortTerm(null, frameNum, 0, sps);
    timeline.skipTo(frameNum);
  }

  private void submitDeferred() {
    Missing missing = deferred;
    if (missing == null) {
      return;
    }
    deferred = null;
    OutputPicture shown = null;
    if (missing.shown) {
      shown = new OutputPicture(missing.coded.frame, missing.facts, decodeIndex++, List.of());
      output.add(shown);
    }
    scheduler.submit(new PictureJob(missing.coded, shown, Map.of()));
  }

  @Override
  public OutputPicture between(
      OutputPicture before, OutputPicture after, PictureFacts facts, long time) {
    List<FrameBuffer> neighbours = List.of(before.buffer(), after.buffer());
    CodedPicture coded = factory.aside(facts.parameters().sps, time, neighbours);
    OutputPicture shown = new OutputPicture(coded.frame, facts, decodeIndex++, List.of());
    scheduler.submit(new PictureJob(coded, shown, Map.of()));
    return shown;
  }

  /** Ends the sequence: nothing that follows is predicted from it, or shown before it. */
  void endSequence() {
    finish();
    submitDeferred();
    output.endSequence();
    timeline.stop();
  }
}
