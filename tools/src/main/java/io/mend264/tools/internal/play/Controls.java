package io.mend264.tools.internal.play;

import io.mend264.codec.DecoderOptions;
import java.util.concurrent.TimeUnit;

/** What the viewer has asked for. The window writes it and the playback thread waits on it. */
final class Controls {
  /** What playback is to do next. */
  enum Action {
    ADVANCE,
    SWITCH,
    SEEK,
    QUIT
  }

  private DecoderOptions options;
  private boolean paused;
  private int steps;
  private boolean switched;
  private boolean seeking;
  private long targetUs;
  private boolean quit;

  Controls(DecoderOptions options) {
    this.options = options;
  }

  synchronized DecoderOptions options() {
    return options;
  }

  synchronized boolean isPaused() {
    return paused;
  }

  synchronized boolean hasQuit() {
    return quit;
  }

  synchronized void togglePause() {
    paused = !paused;
    steps = 0;
    notifyAll();
  }

  /** Pauses, or if already paused, asks for one more picture. */
  synchronized void step() {
    steps += paused ? 1 : 0;
    paused = true;
    notifyAll();
  }

  synchronized void switchTo(DecoderOptions changed) {
    options = changed;
    switched = true;
    notifyAll();
  }

  /** Pauses, and asks for the picture before the one that is shown at a time. */
  synchronized void stepBack(long shownUs) {
    paused = true;
    seek(shownUs - 1);
  }

  /** Returns the time that was asked for last. */
  synchronized long takeTargetUs() {
    seeking = false;
    return targetUs;
  }

  synchronized void seek(long timeUs) {
    targetUs = timeUs;
    seeking = true;
    notifyAll();
  }

  synchronized void quit() {
    quit = true;
    notifyAll();
  }

  /** Waits for something to do. Unless the video has ended, the next picture is due at a time. */
  synchronized Action await(boolean ended, long dueNs) throws InterruptedException {
    while (!quit) {
      if (seeking || switched) {
        Action action = seeking ? Action.SEEK : Action.SWITCH;
        seeking = false;
        switched = false;
        steps = ended ? 0 : steps;
        return action;
      }
      long remainingNs = dueNs - System.nanoTime();
      if (ended || (paused && steps == 0)) {
        wait();
      } else if (paused || remainingNs <= 0) {
        steps -= paused ? 1 : 0;
        return Action.ADVANCE;
      } else {
        TimeUnit.NANOSECONDS.timedWait(this, remainingNs);
      }
    }
    return Action.QUIT;
  }
}
