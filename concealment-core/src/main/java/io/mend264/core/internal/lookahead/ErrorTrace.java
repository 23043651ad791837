package io.mend264.core.internal.lookahead;

import io.mend264.core.Workers;
import io.mend264.core.internal.lookahead.BetweenPicture.Side;
import io.mend264.core.internal.lookahead.StepBuilder.Known;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows concealment errors forwards until intra data shows them, and then carries them back.
 *
 * <p>A predicted block is its reference plus a residual that arrived intact. So it is wrong by just
 * as much as its reference is, and the error travels along the coded vectors unchanged, whatever
 * happens to the picture meanwhile. A trace is given the chain of pictures that predict from one
 * another, in display order, and keeps only their vectors and the errors that it observed.
 */
public final class ErrorTrace {
  /** Receives the corrections. */
  public interface Visitor {
    /** Takes the correction of the picture at a time. It is overwritten after the call. */
    void visit(long time, Correction correction);
  }

  private record Pending(Known earlier, Known later, @Nullable Known third) {}

  private final Workers workers;
  private final List<TraceStep> steps = new ArrayList<>();

  /** The steps after those, which are worked out only when they are needed; many never are. */
  private final List<Pending> pending = new ArrayList<>();

  private final ChainMotion motion = new ChainMotion();
  private @Nullable Known previous;
  private @Nullable Known newest;

  /** Starts an empty trace. */
  public ErrorTrace(Workers workers) {
    this.workers = workers;
  }

  /** Returns whether a picture can be added: it is of the same size as the last, and later. */
  public boolean accepts(TracedPicture picture) {
    return newest == null
        || (picture.columns() == newest.picture().columns()
            && picture.rows() == newest.picture().rows()
            && picture.time() > newest.picture().time());
  }

  /**
   * Adds the next picture. It must stay valid until it is forgotten or {@linkplain #settle
   * settled}.
   */
  public void add(TracedPicture picture) {
    BlockVectors velocities = motion.next(picture);
    Known added = new Known(picture, velocities, ErrorVariance.of(picture, velocities, newest));
    if (previous != null && newest != null) {
      pending.add(new Pending(previous, newest, added));
    }
    previous = newest;
    newest = added;
  }

  /** Says that no picture follows the last one added. */
  public void end() {
    if (previous != null && newest != null) {

      pending.add(new Pending(previous, newest, null));
    }
    previous = null;
  }

  /** Works out all steps that can be, after which only the last two pictures are read again. */
  public void settle() {
    for (Pending step : pending) {
      steps.add(new StepBuilder(step.earlier, step.later, step.third).build(workers));
    }
    pending.clear();
  }

  /** Returns the memory that the settled steps take. */
  public long sizeBytes() {
    return steps.stream().mapToLong(TraceStep::sizeBytes).sum();
  }

  /** Forgets the pictures before a time. */
  public void forgetBefore(long time) {
    steps.removeIf(step -> step.time < time);
    pending.removeIf(step -> step.earlier.picture().time() < time);
  }

  /**
   * Returns whether the last settled step was a change of scene, past which nothing is carried
   * back.
   */
  public boolean isCut() {
    return !steps.isEmpty() && steps.get(steps.size() - 1).isCut();
  }

  /**
   * Carries all that was observed so far back to the earliest picture. Pictures after the last
   * observation are not visited.
   *
   * @param between pictures outside the chain that want their corrections too, in display order
   */
  public void carryBack(List<TracedPicture> between, Visitor visitor) {
    settle();
    int last = steps.size() - 1;
    while (last >= 0 && !steps.get(last).hasObservations()) {
      last--;
    }
    if (last < 0 || newest == null) {
      return;
    }
    Correction later = new Correction(newest.picture().columns(), newest.picture().rows());
    Correction earlier = new Correction(later.columns, later.rows);
    Correction aside = between.isEmpty() ? later : new Correction(later.columns, later.rows);
    for (int i = last; i >= 0; i--) {
      TraceStep step = steps.get(i);
      step.carryBack(later, earlier, workers);
      visitor.visit(step.time, earlier);
      visit(between, new Side(step.time, earlier), new Side(step.laterTime, later), aside, visitor);
      Correction done = earlier;
      earlier = later;
      later = done;
    }
    long first = steps.get(0).time;
    if (!between.isEmpty() && between.get(0).time() < first) {
      // The chain's picture before these is not traced; it lies about one picture further back.
      long leading = between.stream().filter(picture -> picture.time() < first).count();
      long start = between.get(0).time() - Math.max(1, (first - between.get(0).time()) / leading);
      visit(between, new Side(start, null), new Side(first, later), aside, visitor);
    }
  }

  private void visit(
      List<TracedPicture> between, Side earlier, Side later, Correction scratch, Visitor visitor) {
    for (TracedPicture picture : between) {
      if (picture.time() > earlier.time() && picture.time() < later.time()) {
        new BetweenPicture(picture, earlier, later).predict(scratch, workers);
        visitor.visit(picture.time(), scratch);
      }
    }
  }
}
