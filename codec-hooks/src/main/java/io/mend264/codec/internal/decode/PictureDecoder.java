package io.mend264.codec.internal.decode;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.LossCause;
import io.mend264.codec.LossSimulator;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.ReferenceList;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.pipeline.PictureJob;
import io.mend264.codec.internal.pipeline.Scheduler;
import io.mend264.codec.internal.reference.ReferenceStore;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.LossMap;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The decode stage. It is told which slices make a picture and which pictures are missing, and asks
 * no questions about either. Frames go to the sink in decoding order as soon as they are parsed;
 * {@link #await} then waits for their samples.
 */
public final class PictureDecoder {
  /** How long before the first picture its unknown references are taken to lie. */
  private static final int BLANK_DISTANCE = 2;

  private final ReferenceStore store = new ReferenceStore();
  private final SliceParser parser = new SliceParser();
  private final Scheduler scheduler;
  private final PictureFactory factory;
  private final SliceTrial trial;
  private final Consumer<OutputPicture> sink;
  private final boolean reconstructs;
  private final @Nullable LossSimulator simulator;
  private @Nullable Sps active;
  private long decodeIndex;
  private Consumer<CodedPicture> observer = picture -> {};

  /** A missing picture that waits for the next one's motion, the best guide to its own. */
  private @Nullable Missing deferred;

  private record Missing(CodedPicture coded, PictureFacts facts, boolean shown) {}

  /**
   * Creates the stage.
   *
   * @param reconstructs false to parse only: pictures then have reports but no valid samples
   */
  public PictureDecoder(
      DecoderOptions options, FramePool pool, boolean reconstructs, Consumer<OutputPicture> sink) {
    this.reconstructs = reconstructs;
    this.sink = sink;
    scheduler = new Scheduler(options);
    factory = new PictureFactory(pool, scheduler);
    trial = new SliceTrial(parser, pool);
    simulator = options.simulatedLoss().orElse(null);
  }

  /** Shows each picture to an observer once it is parsed, before any more work is done on it. */
  public void observe(Consumer<CodedPicture> parsed) {
    observer = parsed;
  }

  /** Parses a slice on its own, to learn whether it makes sense. No picture is changed. */
  public SliceFit tryOut(CodedSlice slice) {
    return trial.run(slice);
  }

  /** Starts a frame or field. The one before it must have been finished. */
  public OpenPicture open(SliceHeader header, PictureFacts facts) {
    Sps sps = header.parameters.sps;
    if (facts.start() == Start.SEQUENCE) {
      beginSequence(sps, header.idr);
    } else if (facts.start() == Start.COUNTS) {
      submitDeferred();
    }
    boolean blank = header.type != PictureType.I && store.buffers().isEmpty();
    if (blank) {
      FrameBuffer frame = factory.blank(sps, facts.time() - BLANK_DISTANCE);
      int frameNum = (facts.frameNum() - 1) & (sps.maxFrameNum() - 1);
      store.addShortTerm(frame, frameNum, facts.poc() - 1, sps);
      store.distrust();
      frame.release();
    }
    return new OpenPicture(factory.next(sps, facts.time(), store.buffers()), facts, header, blank);
  }

  private void beginSequence(Sps sps, boolean cleanly) {
    submitDeferred();
    store.clear(cleanly);
    if (active != null && !active.hasSameSize(sps)) {
      factory.forget();
    }
    active = sps;
  }

  /** Parses a slice into a picture, and returns false if the picture has no place for it. */
  public boolean add(OpenPicture picture, CodedSlice added) {
    SliceHeader header = added.header();
    if (!picture.hasRoom() || !picture.makeWayFor(header)) {
      return false;
    }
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
    Slice slice = new Slice(added.unit(), header, coded.slices.size(), facts.poc(), list0, list1);
    coded.slices.add(slice);
    parser.parse(coded, slice);
    picture.noteParsed(slice);
    return true;
  }

  /** Ends a picture that has at least one slice. */
  public void finish(OpenPicture picture) {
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
    OutputPicture shown = new OutputPicture(coded.frame, facts, decodeIndex++, coded.slices);
    sink.accept(shown);
    submit(new PictureJob(coded, shown, lateLosses(picture, shown)));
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

  /** Adds a reference frame that did not arrive; one that is not shown only fills the store. */
  public void addMissing(PictureFacts facts, boolean shown) {
    submitDeferred();
    Sps sps = facts.parameters().sps;
    CodedPicture coded = factory.next(sps, facts.time(), store.buffers());
    coded.frame.markMotionPending();
    if (facts.idr()) {
      store.clear(false);
    }
    store.distrust();
    store.addShortTerm(coded.frame, facts.frameNum(), facts.poc(), sps);
    deferred = new Missing(coded, facts, shown);
  }

  /** Adds a frame that a permitted gap in {@code frame_num} stands for (8.2.5.2). */
  public void addNonExisting(int frameNum, Sps sps) {
    store.addShortTerm(null, frameNum, 0, sps);
  }

  /** Makes up a frame that is no reference, between two of one size. It bypasses the sink. */
  public OutputPicture between(OutputPicture before, OutputPicture after, PictureFacts facts) {
    List<FrameBuffer> neighbours = List.of(before.buffer(), after.buffer());
    CodedPicture coded = factory.aside(facts.parameters().sps, facts.time(), neighbours);
    OutputPicture shown = new OutputPicture(coded.frame, facts, decodeIndex++, List.of());
    submit(new PictureJob(coded, shown, Map.of()));
    return shown;
  }

  /** Passes on whatever is held back for the sake of the next picture, since none will come. */
  public void flush() {
    submitDeferred();
  }

  /** Works until a picture's samples and report are final. */
  public void await(OutputPicture picture) {
    scheduler.await(picture.buffer());
  }

  /** Abandons all work. */
  public void close() {
    scheduler.close();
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
      sink.accept(shown);
    }
    submit(new PictureJob(missing.coded, shown, Map.of()));
  }

  private void submit(PictureJob job) {
    observer.accept(job.picture);
    if (reconstructs) {
      scheduler.submit(job);
    } else {
      scheduler.skip(job);
    }
  }
}
