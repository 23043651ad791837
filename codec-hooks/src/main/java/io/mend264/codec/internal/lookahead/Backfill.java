package io.mend264.codec.internal.lookahead;

import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Hindsight;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.Workers;
import io.mend264.core.internal.lookahead.BorderCheck;
import io.mend264.core.internal.lookahead.Correction;
import io.mend264.core.internal.lookahead.ErrorTrace;
import io.mend264.core.internal.lookahead.TracedPicture;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fills one picture's losses from the intra data that follows. A scout decodes on from the
 * concealed picture until intra data has replaced what was predicted from it. The error that shows
 * there is carried back and taken out of the picture, before the real decoder predicts from it.
 */
final class Backfill {
  /** The most memory that the trace may take; the scout turns back there. */
  private static final long TRACE_BYTES = 40 << 20;

  /** An intra picture with no more than this share lost ends the search. */
  private static final float NEARLY_INTACT = 0.1f;

  private final FrameBuffer target;

  /** On the grid of the target's frame. */
  private final LossMap lost;

  private final boolean withoutPast;
  private final Workers workers;
  private final ErrorTrace trace;
  private @Nullable Plane concealed;
  private long scoutTime;
  private volatile boolean seeded;
  private int pictures;
  private double changed;

  Backfill(FrameBuffer target, LossMap lost, boolean withoutPast, Workers workers) {
    this.withoutPast = withoutPast;
    this.target = target;
    this.lost =
        !target.isField()
            ? lost
            : LossMap.of(
                lost.columns(),
                2 * lost.rows(),
                at -> lost.isLost(at % lost.columns(), at / lost.columns() / 2));
    this.workers = workers;
    trace = new ErrorTrace(workers);
  }

  /** Runs the scout, which it closes, and returns how many macroblocks were changed. */
  double run(Scout scout, TapeEntry from) {
    try (scout) {
      scout.observe(picture -> seed(picture, scout.realTime(picture.frame.time())));
      follow(scout, from);
    }
    Plane luma = concealed;
    if (luma == null) {
      return 0;
    }
    trace.carryBack(
        List.of(),
        (time, correction) -> {
          if (time == scoutTime) {
            apply(correction, BorderCheck.share(luma, lost, correction));
          }
        });
    return changed;
  }

  /** A trace works on frames. Of a field's frame, only that field's lost macroblocks may change. */
  private void apply(Correction correction, float share) {
    if (target.isField()) {
      SampleFrame own = target.samples.view;
      SampleFrame frame =
          SampleFrame.allocate(
              own.width(),
              2 * own.height(),
              own.chroma(),
              own.luma().bitDepth(),
              own.cb().bitDepth());
      copy(own, frame.field(target.samples.parity));
      correction.apply(frame, lost, share, workers);
      copy(frame.field(target.samples.parity), own);
    } else {
      correction.apply(target.samples.view, lost, share, workers);
    }
    changed = share * correction.coverage(lost) / (target.isField() ? 2 : 1);
  }

  private static void copy(SampleFrame from, SampleFrame to) {
    for (int plane = 0; plane < 3; plane++) {
      from.planes().get(plane).copyTo(to.planes().get(plane));
    }
  }

  /** Returns how many pictures the scout decoded. */
  int pictures() {
    return pictures;
  }

  /** Has the scout take over the real decoder's picture, whose errors are the ones to be found. */
  private void seed(CodedPicture picture, long realTime) {
    FrameBuffer copy = picture.frame;
    if (realTime != target.time()
        || copy.samples.parity != target.samples.parity
        || !copy.layout.isSameAs(target.layout)) {
      return;
    }
    scoutTime = copy.frame().time();
    picture.setHindsight(
        new Hindsight() {
          @Override
          public Map<String, Double> improve(LossMap own, Map<String, Double> filled) {
            copy(target.samples.view, copy.samples.view);
            seeded = true;
            return filled;
          }
        });
  }

  private void follow(Scout scout, TapeEntry from) {
    Deque<OutputPicture> inUse = new ArrayDeque<>();
    TracedPicture first = findTarget(scout, from, inUse);
    if (first == null) {
      return;
    }
    concealed = first.frame().luma().copy();
    trace.add(
        new TracedPicture(first.frame(), first.time(), first.motion(), lost, lost, withoutPast));
    boolean replaced = false;
    while (!trace.isCut() && trace.sizeBytes() < TRACE_BYTES) {
      OutputPicture picture = nextInChain(scout, from);
      TracedPicture traced = picture == null ? null : Tracing.of(picture);
      if (picture == null || traced == null || !trace.accepts(traced)) {
        break;
      }
      trace.add(traced);
      trace.settle();
      if (replaced) {
        return; // This one picture more was needed for its motion.
      }
      inUse.add(picture);
      if (inUse.size() > 2) {
        inUse.remove().close();
      }
      float allowed = Tracing.isIntra(picture) ? NEARLY_INTACT : 0;
      replaced = traced.tainted().lostCount() <= allowed * lost.columns() * lost.rows();
    }
    trace.end();
  }

  private @Nullable TracedPicture findTarget(
      Scout scout, TapeEntry from, Deque<OutputPicture> inUse) {
    for (OutputPicture picture = scout.next(from); picture != null; picture = scout.next(from)) {
      pictures++;
      long time = scout.realTime(picture.buffer().time());
      if (time >= target.frame().time()) {
        inUse.add(picture);
        return time == target.frame().time() && seeded ? Tracing.of(picture) : null;
      }
      picture.close();
    }
    return null;
  }

  private @Nullable OutputPicture nextInChain(Scout scout, TapeEntry from) {
    for (OutputPicture picture = scout.next(from); picture != null; picture = scout.next(from)) {
      pictures++;
      if (Tracing.isInChain(picture)) {
        return picture;
      }
      picture.close();
    }
    return null;
  }
}
