package io.mend264.core.internal.temporal;

import io.mend264.core.Concealers;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.TemporalMethod;
import io.mend264.core.Workers;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Conceals a few made-up pictures, once in a process. Code that has never run is loaded and
 * interpreted, and would overrun any time budget at the first loss.
 */
final class Rehearsal {
  private static final int COLUMNS = 60;
  private static final int ROWS = 28;
  private static final int ROUNDS = 8;
  private static final AtomicBoolean DONE = new AtomicBoolean();

  private Rehearsal() {}

  /** Rehearses, unless that has been done. */
  static void runOnce() {
    if (DONE.getAndSet(true)) {
      return;
    }
    Frame noise = Frame.allocate(16 * COLUMNS, 16 * ROWS);
    new Random(1).nextBytes(noise.luma().data());
    List<TimedFrame> sources =
        List.of(new TimedFrame(noise, -1, Motion.NONE), new TimedFrame(noise, -2, Motion.NONE));
    TimedFrame target = new TimedFrame(noise.copy(), 0, Motion.NONE);
    LossMap scattered = LossMap.of(COLUMNS, ROWS, at -> (at % COLUMNS + at / COLUMNS) % 2 == 1);
    LossMap tail = LossMap.of(COLUMNS, ROWS, at -> at >= COLUMNS * ROWS / 2);
    PictureConcealer concealer =
        new PictureConcealer(
            TemporalMethod.ADAPTIVE,
            Concealers.named("bilinear"),
            Workers.serial(),
            Duration.ofMillis(20));
    for (int round = 0; round < ROUNDS; round++) {
      LossMap losses = round % 2 == 0 ? scattered : tail;
      concealer.conceal(target, losses, List.of());
      noise.luma().copyTo(target.frame().luma());
      // A little noise keeps the matches from being perfect, which would skip the search.
      byte[] samples = target.frame().luma().data();
      for (int i = 0; i < samples.length; i += 3) {
        samples[i] ^= 15;
      }
      concealer.conceal(target, losses, sources);
    }
  }
}
