package io.mend264.codec.internal.lookahead;

import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.Workers;
import io.mend264.core.internal.lookahead.Correction;
import io.mend264.core.internal.lookahead.ErrorTrace;
import io.mend264.core.internal.lookahead.TracedPicture;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the last pictures that carry damage, until intra data shows how far they have drifted,
 * and takes that drift out of them. Without this the picture jumps at every IDR picture after a
 * loss. Other pictures pass straight through. The decoder's references are never changed.
 */
final class DriftWindow {
  /** The samples that are held: 16 pictures of 1080p at 8 bits and 4:2:0. */
  private static final long BUDGET_BYTES = 48 << 20;

  private static final int LEAST_PICTURES = 6;
  private static final int MOST_PICTURES = 64;

  /** Where the window did not reach back to the loss, the correction fades in over so many. */
  private static final int FADE_PICTURES = 6;

  private record Held(OutputPicture picture, TracedPicture traced, boolean inChain) {}

  private final Workers workers;
  private final List<Held> held = new ArrayList<>();
  private final Deque<OutputPicture> ready = new ArrayDeque<>();
  private ErrorTrace trace;

  /** Whether the picture before the first held one went out with its drift. */
  private boolean fadesIn;

  DriftWindow(Workers workers) {
    this.workers = workers;
    trace = new ErrorTrace(workers);
  }

  /** Returns the next picture that is final, or null. */
  @Nullable OutputPicture poll() {
    return ready.poll();
  }

  /** Adds the next picture in display order. */
  void add(OutputPicture picture) {
    if (!held.isEmpty() && !continues(held.get(held.size() - 1).picture, picture)) {
      finish();
    }
    if (held.isEmpty() && !picture.buffer().isTainted()) {
      ready.add(picture);
      return;
    }
    Held added = new Held(picture, Tracing.of(picture), Tracing.isInChain(picture));
    held.add(added);
    if (added.inChain) {
      trace.add(added.traced);
      int traced = lastTraced();
      if (traced < 0 ? isIntact(added) : isIntact(held.get(traced)) && isIntact(added)) {
        finish();
      } else if (traced >= 0 && isIntact(held.get(traced))) {
        correctAndRelease(traced);
      }
    }
    while (held.size() > capacity(picture.buffer())) {
      makeRoom();
    }
  }

  private static boolean continues(OutputPicture before, OutputPicture picture) {
    FrameBuffer a = before.buffer();
    FrameBuffer b = picture.buffer();
    return a.layout.isSameAs(b.layout) && a.time() < b.time();
  }

  private static boolean isIntact(Held picture) {
    return picture.traced.tainted().isEmpty();
  }

  private static long capacity(FrameBuffer buffer) {
    long bytes = 0;
    for (SamplePlane plane : buffer.samples.view.planes()) {
      bytes += (plane.isWide() ? 2L : 1L) * plane.width() * plane.height();
    }

    return Math.max(LEAST_PICTURES, Math.min(MOST_PICTURES, BUDGET_BYTES / bytes));
  }

  /** Returns the index of the chain's last picture but one, up to which the trace is complete. */
  private int lastTraced() {
    int seen = 0;
    int index = held.size() - 1;
    while (index >= 0 && !(held.get(index).inChain && ++seen == 2)) {
      index--;
    }
    return index;
  }

  private void makeRoom() {
    int traced = lastTraced();
    int intra = traced;
    while (intra > 0 && !Tracing.isIntra(held.get(intra).picture)) {
      intra--;
    }
    if (traced <= 0) {
      finish();
    } else if (intra > 0) {
      correctAndRelease(intra);
    } else {
      release(1);
      fadesIn = true;
    }
  }

  /** Lets every picture go, corrected as far as is known. */
  void finish() {
    trace.end();
    correctAndRelease(held.size());
    trace = new ErrorTrace(workers);
  }

  private void correctAndRelease(int count) {
    List<Held> leaving = held.subList(0, count);
    trace.carryBack(
        leaving.stream().filter(one -> !one.inChain).map(Held::traced).toList(),
        (time, correction) -> {
          for (int index = 0; index < count; index++) {
            if (leaving.get(index).traced.time() == time) {
              float share = (index + 1f) / Math.min(FADE_PICTURES, count);
              correct(leaving.get(index), correction, fadesIn ? Math.min(1, share) : 1);
            }
          }
        });
    release(count);
    fadesIn = false;
  }

  private void correct(Held one, Correction correction, float share) {
    if (correction.coverage(one.traced.tainted()) > 0) {
      FrameBuffer buffer = one.picture.buffer();
      SampleFrame samples = buffer.samples.view;
      if (buffer.isShared()) {
        samples = samples.copy();
        one.picture.replaceSamples(samples);
      }
      correction.apply(samples, one.traced.tainted(), share, workers);
    }
  }

  private void release(int count) {
    for (int i = 0; i < count; i++) {
      ready.add(held.remove(0).picture);
    }
    if (!held.isEmpty()) {
      trace.forgetBefore(held.get(0).traced.time());
    }
  }

  /** Drops every picture. */
  void close() {
    release(held.size());
    ready.forEach(OutputPicture::close);
    ready.clear();
  }
}
