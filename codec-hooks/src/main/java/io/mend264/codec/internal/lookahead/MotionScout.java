package io.mend264.codec.internal.lookahead;

import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.repair.TimedFrames;
import io.mend264.core.internal.lookahead.BlockVectors;
import io.mend264.core.internal.lookahead.FollowingMotion;
import io.mend264.core.internal.temporal.MotionField;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses a few pictures ahead of a damaged one, for their motion. While damage goes on, one scout
 * keeps just ahead of the decoder, so that each picture is parsed twice and no more.
 */
final class MotionScout {
  /** The most pictures that are read on each side of a damaged one. */
  private static final int MAX_WITHIN = 7;

  private static final int MAX_AFTER = 4;

  /** Later pictures are read until their known vectors would cover a picture this many times. */
  private static final float COVERAGE = 0.7f;

  private static final int LONGEST_SPAN = 1 << 10;

  private record Parsed(long time, int columns, int rows, BlockVectors velocities) {}

  private final Scouts scouts;

  /** In display order. */
  private final List<Parsed> parsed = new ArrayList<>();

  private @Nullable Scout scout;

  MotionScout(Scouts scouts) {
    this.scouts = scouts;
  }

  /** Returns the motion that later pictures give of one at or soon after a landmark. */
  MotionField motionOf(CodedPicture picture, Landmark landmark) {
    FrameBuffer frame = picture.frame.frame();
    long now = frame.time();
    long before = Long.MIN_VALUE;
    for (FrameBuffer source : picture.references.isEmpty() ? picture.recent : picture.references) {
      long time = source.frame().time();
      if (time > now) {
        return MotionField.NONE; // It lies between two pictures, which say more than any vector.
      }
      before = time < now ? Math.max(before, time) : before;
    }
    if (before < now - LONGEST_SPAN) {
      return MotionField.NONE;
    }
    readPast(landmark, before, now);
    FollowingMotion motion =
        new FollowingMotion(2 * frame.columns, 2 * frame.rows, (int) (now - before));
    for (Parsed other : parsed) {
      long time = other.time - now;
      if (time != 0
          && time <= LONGEST_SPAN
          && other.columns == frame.columns
          && other.rows == frame.rows) {
        motion.add(other.velocities, (int) time);
      }
    }
    return picture.frame.isField() ? motion.ofField() : motion;
  }

  private void readPast(Landmark landmark, long before, long now) {
    if (scout == null || !scout.canGoOnTo(landmark.place())) {
      rest();
      scout = scouts.parsing(landmark);
    }
    parsed.removeIf(other -> other.time <= before);
    while (!hasEnoughAfter(now)) {
      try (OutputPicture next = scout.next(landmark.place().entry())) {
        if (next == null) {
          return;
        }
        FrameBuffer frame = next.buffer();
        long time = scout.realTime(frame.time());
        if (time > before) {
          BlockVectors velocities =
              BlockVectors.velocities(TimedFrames.motion(frame), 2 * frame.columns, 2 * frame.rows);
          parsed.add(new Parsed(time, frame.columns, frame.rows, velocities));
        }
        if (time < now && parsed.size() > MAX_WITHIN) {
          parsed.remove(0);
        }
      }
    }
  }

  private boolean hasEnoughAfter(long now) {
    int count = 0;
    float coverage = 0;
    for (Parsed other : parsed) {
      if (other.time > now) {
        count++;
        coverage += other.velocities.knownShare();
      }
    }
    return count >= MAX_AFTER || coverage >= COVERAGE || parsed.size() > MAX_WITHIN + MAX_AFTER;
  }

  /** Gives up all memory until the next call. */
  void rest() {
    if (scout != null) {
      scout.close();
      scout = null;
    }
    parsed.clear();
  }
}
