package io.mend264.streams.internal.repair;

import io.mend264.streams.repair.RepairedSpan;
import java.util.ArrayList;
import java.util.List;

/** Counts the frames that are written, in display order, and gathers the re-encoded ones. */
final class SpanTally {
  private final List<RepairedSpan> spans = new ArrayList<>();
  private long frames;
  private long copied;
  private long renumbered;
  private long originUs;
  private long endUs;
  private boolean inSpan;

  /** Returns when the first frame is shown. */
  long originUs() {
    return originUs;
  }

  /** Sets the origin, if a frame is the first. */
  void begin(ScannedFrame frame) {
    originUs = frames == 0 ? frame.timeUs : originUs;
  }

  /** Counts a frame that was copied; unless it is exact, it belongs to the span before it. */
  void addCopy(ScannedFrame frame, boolean withNewCounters, boolean exact) {
    add(frame);
    copied++;
    renumbered += withNewCounters ? 1 : 0;
    if (exact) {
      inSpan = false;
    } else {
      extendSpan(frame, 0, frame.bytes());
    }
  }

  void addReencoded(ScannedFrame frame, long bytes) {
    add(frame);
    extendSpan(frame, 1, bytes);
  }

  private void extendSpan(ScannedFrame frame, int reencoded, long bytes) {
    RepairedSpan span =
        inSpan
            ? spans.remove(spans.size() - 1)
            : new RepairedSpan(frame.timeUs - originUs, 0, 0, 0, 0, 0, 0, 0);
    spans.add(
        new RepairedSpan(
            span.startUs(),
            durationUs(),
            span.pictures() + 1,
            span.reencodedPictures() + reencoded,
            span.damagedPictures() + (frame.isReceived() && !frame.verbatim ? 1 : 0),
            span.missingPictures() + (frame.isReceived() ? 0 : 1),
            span.sourceBytes() + frame.bytes(),
            span.bytes() + bytes));
    inSpan = true;
  }

  private void add(ScannedFrame frame) {
    frames++;
    endUs = frame.timeUs + frame.durationUs;
  }

  long frames() {
    return frames;
  }

  long copied() {
    return copied;
  }

  long renumbered() {
    return renumbered;
  }

  long durationUs() {
    return endUs - originUs;
  }

  List<RepairedSpan> spans() {
    return List.copyOf(spans);
  }
}
