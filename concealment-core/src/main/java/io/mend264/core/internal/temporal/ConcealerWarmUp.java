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
final class ConcealerWarmUp {
  private static final int COLUMNS = 60;
  private static final int ROWS = 28;
  private static final int ROUNDS = 12;
  private static final AtomicBoolean DONE = new AtomicBoolean();

  private ConcealerWarmUp() {}

  /** Vectors with every fraction, so that every interpolation runs. */
  private record Jitter() implements MotionField {
    @Override
    public int timeOffset(int prediction, int blockX, int blockY) {
      return prediction == 0 && blockX % 16 > 1 ? -1 : 0;
    }

    @Override
    public int vector(int prediction, int blockX, int blockY) {
      return MotionVectors.of(blockX % 5 - 2, blockY % 5 - 2);
    }
  }

  /** Warms up, unless that has been done. */
  static void runOnce() {
    if (DONE.getAndSet(true)) {
      return;
    }
    Frame noise = Frame.allocate(16 * COLUMNS, 16 * ROWS);
    new Random(1).nextBytes(noise.luma().data());
    List<TimedFrame> sources =
        List.of(
            new TimedFrame(noise, -1, new Jitter()), new TimedFrame(noise, -2, MotionField.NONE));
    Frame frame = noise.copy();
    LossMap scattered = LossMap.of(COLUMNS, ROWS, at -> (at % COLUMNS + at / COLUMNS) % 2 == 1);
    LossMap tail = LossMap.of(COLUMNS, ROWS, at -> at >= COLUMNS * ROWS / 2);
    for (int round = 0; round < ROUNDS; round++) {
      // The budgets lead through every level.
      PictureConcealer concealer =
          new PictureConcealer(
              ConcealerSettings.realtime(
                  TemporalMethod.ADAPTIVE,
                  Concealers.named("bilinear"),
                  Duration.ofMillis(round % 3 == 0 ? 2 : 20)),
              Workers.serial());
      LossMap losses = round % 2 == 0 ? scattered : tail;
      TimedFrame target =
          new TimedFrame(frame, 0, round % 4 == 1 ? new Jitter() : MotionField.NONE);
      concealer.conceal(target, losses, List.of());
      noise.luma().copyTo(frame.luma());
      // Imperfect matches keep the searches from being skipped, and a changed top widens them.
      byte[] samples = frame.luma().data();
      for (int i = 0; i < samples.length; i += 3) {
        samples[i] ^= (byte) (i < samples.length / 8 ? 255 : 15);
      }
      concealer.conceal(target, losses, sources);
    }
  }
}
