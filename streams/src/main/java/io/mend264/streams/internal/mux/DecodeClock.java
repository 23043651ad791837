package io.mend264.streams.internal.mux;

import io.mend264.streams.internal.mux.TimedPacket.VideoPacket;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Derives decoding times from presentation times, so that copied and re-encoded pictures can be
 * mixed freely. If no picture is shown more than d places before its place in decoding order, the
 * n-th picture is decoded when the (n - d)-th is shown.
 */
final class DecodeClock {
  /** The pictures looked ahead: twice what a decoder may hold back. */
  private static final int WINDOW = 32;

  /** The least step, used while the delay grows; it is a tick or more of every container. */
  private static final long LEAST_STEP_US = 100;

  private final Consumer<VideoPacket> next;
  private final ArrayDeque<VideoPacket> waiting = new ArrayDeque<>();
  private final PriorityQueue<Long> unusedTimes = new PriorityQueue<>();

  /** The latest presentation times in display order, newest last. */
  private final List<Long> shown = new ArrayList<>();

  private int delay;
  private long lastUs = Long.MIN_VALUE;

  DecodeClock(Consumer<VideoPacket> next) {
    this.next = next;
  }

  void add(VideoPacket picture) {
    long presentationUs = picture.presentationUs();
    int overtaken = 0;
    for (VideoPacket earlier : waiting) {
      overtaken += earlier.presentationUs() > presentationUs ? 1 : 0;
    }
    delay = Math.max(delay, Math.min(overtaken, WINDOW / 2));
    waiting.add(picture);
    unusedTimes.add(presentationUs);
    if (waiting.size() > WINDOW) {
      release();
    }
  }

  void flush() {
    while (!waiting.isEmpty()) {
      release();
    }
  }

  private void release() {
    VideoPacket picture = waiting.remove();
    shown.add(unusedTimes.remove());
    if (shown.size() > WINDOW) {
      shown.remove(0);
    }
    int place = shown.size() - 1 - delay;
    long timeUs = place >= 0 ? shown.get(place) : shown.get(0) + place * firstStepUs(picture);
    lastUs = Math.max(timeUs, lastUs + LEAST_STEP_US);
    // Only times that repeat or run backwards are moved by this.
    long presentationUs = Math.max(picture.presentationUs(), lastUs);
    next.accept(picture.at(lastUs, presentationUs));
  }

  /** Returns the interval by which times before the first picture's are spaced. */
  private long firstStepUs(VideoPacket picture) {
    Long second = shown.size() > 1 ? shown.get(1) : unusedTimes.peek();
    return Math.max(LEAST_STEP_US, second == null ? picture.durationUs() : second - shown.get(0));
  }
}
