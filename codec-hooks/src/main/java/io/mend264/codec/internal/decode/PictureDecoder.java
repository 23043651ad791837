package io.mend264.codec.internal.decode;

import io.mend264.codec.DecoderOptions;
import io.mend264.codec.LossCause;
import io.mend264.codec.LossSimulator;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.output.ReceivedSlice;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.FramePool;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.picture.SliceReferences;
import io.mend264.codec.internal.pipeline.PictureJob;
import io.mend264.codec.internal.pipeline.Scheduler;
import io.mend264.codec.internal.reference.ReferenceStore;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceFit;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.core.LossMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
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
  private final EarlyParser early;
  private final Consumer<OutputPicture> sink;
  private final boolean reconstructs;
  private final @Nullable LossSimulator simulator;
  private @Nullable ParseAhead ahead;
  private @Nullable Sps active;
  private long decodeIndex;

  private Consumer<CodedPicture> observer = picture -> {};

  /** A missing picture that waits for the next one's motion, the best guide to its own. */
  private @Nullable Missing deferred;

  /** The frame whose first field has begun, until its second one does. */
  private @Nullable OpenFrame halfFrame;

  private record Missing(OpenFrame frame, List<CodedPicture> planes, boolean endsFrame) {}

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
    early = new EarlyParser(scheduler.executor(), options.threads());
    simulator = options.simulatedLoss().orElse(null);
  }

  /** Returns an executor that lends the decoder's own threads, when they are free. */
  public Executor executor() {
    return scheduler.executor();
  }

  /** Shows each picture to an observer once it is parsed, before any more work is done on it. */
  public void observe(Consumer<CodedPicture> parsed) {
    observer = parsed;
  }

  /** Returns the stage that parses pictures before their turn, if it is told of their units. */
  public EarlyParser earlyParser() {
    return early;
  }

  /** Lets a stage that does not reconstruct adopt the slices that have been parsed ahead. */
  public void adoptFrom(ParseAhead parsed) {
    ahead = parsed;
  }

  /** Parses a slice on its own, to learn whether it makes sense. No picture is changed. */
  public SliceFit tryOut(CodedSlice slice) {
    return trial.run(slice);
  }

  /** Starts a frame or field. The one before it must have been finished. */
  public OpenPicture open(SliceHeader header, PictureFacts facts) {
    Sps sps = header.parameters.sps;
    OpenFrame paired = pair(facts);
    if (facts.start() == Start.SEQUENCE || active == null || !active.hasSameSize(sps)) {
      beginSequence(sps, header.idr);
    } else if (facts.start() == Start.COUNTS) {
      submitDeferred();
    }
    boolean blank = header.type != PictureType.I && store.buffers().isEmpty();
    if (blank) {
      FrameBuffer frame = factory.blank(sps, facts.time() - BLANK_DISTANCE);
      int frameNum = (facts.frameNum() - 1) & (sps.maxFrameNum() - 1);
      store.addShortTerm(frame, ReferenceStore.Place.ofFrame(frameNum, facts.poc() - 1), sps);
      store.distrust();
      frame.release();
    }
    OpenFrame frame = paired != null ? paired : beginFrame(facts);
    frame.shown = true;
    List<CodedPicture> planes =
        factory.start(frame.buffer, OpenFrame.parityOf(facts), paired != null, store.buffers());
    return new OpenPicture(frame, planes, facts, header, blank);
  }

  /** Returns the frame of which a picture is the second field, or null if it begins a frame. */
  private @Nullable OpenFrame pair(PictureFacts facts) {
    OpenFrame frame = halfFrame;
    if (frame != null && frame.pairWith(facts)) {
      halfFrame = null;
      return frame;
    }
    endUnpairedField();
    return null;
  }

  private OpenFrame beginFrame(PictureFacts facts) {
    OpenFrame frame = new OpenFrame(factory.next(facts.parameters().sps, facts.time()), facts);
    halfFrame = facts.isField() ? frame : null;
    return frame;
  }

  private void endUnpairedField() {
    OpenFrame frame = halfFrame;
    if (frame == null) {
      return;
    }
    submitDeferred();
    halfFrame = null;
    List<PictureJob> jobs = new ArrayList<>();
    int parity = 1 - OpenFrame.parityOf(frame.facts);
    for (CodedPicture absent : factory.start(frame.buffer, parity, true, List.of(frame.buffer))) {
      jobs.add(PictureJob.completing(absent, frame.report));
    }
    submit(frame, jobs, true);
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
    if (!picture.accepts(header) || !picture.makeWayFor(header)) {
      return false;
    }
    CodedPicture coded = picture.of(header);
    SliceReferences lists = store.lists(header, OpenFrame.placeOf(picture.facts), coded);
    Slice slice = new Slice(added, coded.slices.size(), lists);
    if (header.isB() && slice.list(1).slots()[0] >= 0) {
      submitDeferred();
      FrameBuffer colocated = coded.reference(slice.list(1).slots()[0]);
      if (colocated.isMotionPending()) {
        scheduler.await(colocated);
      }
    }
    coded.slices.add(slice);
    boolean adopted =
        ahead == null
            ? early.adopt(coded, slice)
            : !picture.hasBlankReference && ahead.adopt(coded, slice);
    if (!adopted) {
      parser.parse(coded, slice);
    }
    picture.noteParsed(slice);
    return true;
  }

  /** Ends a picture that has at least one slice. */
  public void finish(OpenPicture picture) {
    PictureFacts facts = picture.facts;
    picture.slices.forEach(slice -> picture.frame.slices.add(ReceivedSlice.of(slice)));
    List<PictureJob> jobs = new ArrayList<>();
    for (int plane = 0; plane < picture.planes.size(); plane++) {
      CodedPicture coded = picture.planes.get(plane);
      picture.attributeLosses(coded);
      if (deferred != null
          && plane < deferred.planes.size()
          && usesFirst(coded, deferred.planes.get(plane).frame)) {
        deferred.planes.get(plane).setFollowing(coded);
      }
    }
    submitDeferred();
    if (picture.hasBlankReference && facts.reference()) {
      store.clear(false);
    }
    if (facts.reference()) {
      store.add(picture.frame.buffer, picture.first, OpenFrame.placeOf(facts));
    }
    if (picture.failsEarly()) {
      store.distrust(); // Damage this early may have begun in the header's marking.
    }
    for (CodedPicture coded : picture.planes) {
      Map<LossCause, LossMap> late =
          LateLosses.of(coded, picture.hasBlankReference, simulator, decodeIndex);
      jobs.add(new PictureJob(coded, picture.frame.report, late));
    }
    submit(picture.frame, jobs, picture.frame != halfFrame);
  }

  private static boolean usesFirst(CodedPicture picture, FrameBuffer reference) {
    int slot = picture.references.indexOf(reference);
    return slot >= 0
        && !picture.slices.isEmpty()
        && Arrays.stream(picture.slices.get(0).list(0).slots()).anyMatch(used -> used == slot);
  }

  /** Adds a frame or field that did not arrive; a frame that is not shown only fills the store. */
  public void addMissing(PictureFacts facts, boolean shown) {
    submitDeferred();
    Sps sps = facts.parameters().sps;
    OpenFrame paired = pair(facts);
    if (active == null || !active.hasSameSize(sps)) {
      beginSequence(sps, false);
    }
    OpenFrame frame = paired != null ? paired : beginFrame(facts);
    frame.shown |= shown;
    List<CodedPicture> planes =
        factory.start(frame.buffer, OpenFrame.parityOf(facts), paired != null, store.buffers());
    for (CodedPicture coded : planes) {
      coded.frame.markMotionPending();
    }
    if (facts.idr() && paired == null) {
      store.clear(false);
    }
    if (facts.reference()) {
      store.distrust();
      store.addShortTerm(frame.buffer, OpenFrame.placeOf(facts), sps);
    }
    deferred = new Missing(frame, planes, frame != halfFrame);
  }

  /** Adds a frame that a permitted gap in {@code frame_num} stands for (8.2.5.2). */
  public void addNonExisting(int frameNum, Sps sps) {
    endUnpairedField();
    store.addShortTerm(null, ReferenceStore.Place.ofFrame(frameNum, 0), sps);
  }

  /** Makes up a frame that is no reference, between two of one size. It bypasses the sink. */
  public OutputPicture between(OutputPicture before, OutputPicture after, PictureFacts facts) {
    List<FrameBuffer> neighbours = List.of(before.buffer(), after.buffer());
    OpenFrame frame = new OpenFrame(factory.aside(facts.parameters().sps, facts.time()), facts);
    List<PictureJob> jobs =
        jobsOf(factory.start(frame.buffer, Samples.FRAME, false, neighbours), frame);
    OutputPicture shown = new OutputPicture(frame.buffer, facts, decodeIndex++, List.of());
    frame.report.deliverTo(shown);
    submit(frame, jobs, true);
    return shown;
  }

  /** Passes on whatever is held back for the sake of the next picture, since none will come. */
  public void flush() {
    endUnpairedField();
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
    submit(missing.frame, jobsOf(missing.planes, missing.frame), missing.endsFrame);
  }

  private static List<PictureJob> jobsOf(List<CodedPicture> missing, OpenFrame frame) {
    List<PictureJob> jobs = new ArrayList<>();
    for (CodedPicture coded : missing) {
      jobs.add(new PictureJob(coded, frame.report, Map.of()));
    }
    return jobs;
  }

  /** Submits the jobs of a picture, and passes its frame on if no more of that will come. */
  private void submit(OpenFrame frame, List<PictureJob> jobs, boolean endsFrame) {
    if (endsFrame && frame.shown) {
      OutputPicture shown =
          new OutputPicture(frame.buffer, frame.facts, decodeIndex++, frame.slices);
      frame.report.deliverTo(shown);
      sink.accept(shown);
    }
    for (PictureJob job : jobs) {
      submit(job);
    }
    if (endsFrame) {
      frame.buffer.release();
    }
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
