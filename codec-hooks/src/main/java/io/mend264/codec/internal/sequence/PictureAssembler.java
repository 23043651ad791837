package io.mend264.codec.internal.sequence;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.decode.OpenPicture;
import io.mend264.codec.internal.decode.PictureDecoder;
import io.mend264.codec.internal.judge.Marks;
import io.mend264.codec.internal.judge.PictureFacts;
import io.mend264.codec.internal.judge.PictureFacts.Start;
import io.mend264.codec.internal.judge.PictureFacts.Structure;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.output.OutputQueue;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import org.jspecify.annotations.Nullable;

/** Gives pictures their place in the stream, and passes them on to the decode stage. */
final class PictureAssembler implements OutputQueue.Filler {
  private final Timeline timeline;
  private final PictureDecoder decoder;
  private final OutputQueue output;
  private @Nullable Current open;
  private @Nullable Sps active;

  record Current(OpenPicture picture, SliceHeader first, PictureFacts facts) {}

  PictureAssembler(Timeline timeline, PictureDecoder decoder, OutputQueue output) {
    this.timeline = timeline;
    this.decoder = decoder;
    this.output = output;
  }

  @Nullable Current open() {
    return open;
  }

  boolean hasDecoded() {
    return active != null;
  }

  boolean continuesWith(Sps sps) {
    return active != null && active.hasSameSize(sps);
  }

  Current start(SliceHeader header, int frameNum, NalUnit unit, boolean afterLoss) {
    boolean fresh = header.idr || !timeline.hasStarted();
    active = fresh ? header.parameters.sps : active;
    int poc = timeline.counter.next(header, frameNum);
    boolean restart =
        fresh
            || header.marking.resets()
            || (!header.isB() && header.reference && output.isTooLate(timeline.timeOf(poc, false)));
    if (restart) {
      decoder.flush();
      output.endSequence();
    }
    long time = timeline.timeOf(poc, restart);
    Start start = fresh ? Start.SEQUENCE : restart ? Start.COUNTS : Start.FRAME;
    PictureFacts facts =
        new PictureFacts(
            header.parameters,
            start,
            Structure.of(header),
            header.idr,
            header.reference,
            frameNum,
            poc,
            poc,
            time,
            Marks.at(unit.timestampUs(), unit.isTimestampEstimated(), afterLoss ? 1 : 0),
            "");
    open = new Current(decoder.open(header, facts), header, facts);
    return open;
  }

  boolean add(Current current, NalUnit unit, SliceHeader header) {
    return decoder.add(current.picture, new CodedSlice(header, unit));
  }

  void finish() {
    Current current = open;
    if (current != null) {
      open = null;
      timeline.observe(current.facts, true, current.first.marking.resets());
      decoder.finish(current.picture);
    }
  }

  void addMissing(PictureFacts plan, boolean shown) {
    if (plan.idr()) {
      decoder.flush();
      output.endSequence();
    }
    long time = timeline.timeOf(plan.poc(), plan.idr());
    PictureFacts facts =
        new PictureFacts(
            plan.parameters(),
            plan.start(),
            Structure.FRAME,
            plan.idr(),
            true,
            plan.frameNum(),
            plan.poc(),
            plan.poc(),
            time,
            plan.marks(),
            "frame_num skips it");
    decoder.addMissing(facts, shown);
    timeline.observe(facts, false, false);
  }

  void addNonExisting(int frameNum, Sps sps) {
    decoder.addNonExisting(frameNum, sps);
    timeline.skipTo(frameNum);
  }

  @Override
  public OutputPicture between(OutputPicture before, OutputPicture after, PictureFacts facts) {
    return decoder.between(before, after, facts);
  }

  void endSequence() {
    finish();
    decoder.flush();
    output.endSequence();
    timeline.stop();
  }
}
