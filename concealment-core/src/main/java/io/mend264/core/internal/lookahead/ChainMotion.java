package io.mend264.core.internal.lookahead;

import io.mend264.core.internal.temporal.MotionField;
import io.mend264.core.internal.temporal.MotionVectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives the motion of each picture of a chain since the one just before it. A block may be
 * predicted from further back. Its vector then covers the earlier pictures' motion too, and since
 * motion is seldom steady, that is subtracted and not merely scaled away.
 */
final class ChainMotion {
  private static final int REMEMBERED = 5;

  /** The velocities with which blocks arrived in a picture, over the span before its time. */
  private record Leg(long time, float span, BlockVectors velocities) {}

  /** The latest first. */
  private final List<Leg> legs = new ArrayList<>();

  /** Returns the velocities of the next picture. */
  BlockVectors next(TracedPicture picture) {
    BlockVectors velocities = picture.velocities();
    float span = legs.isEmpty() ? 0 : picture.time() - legs.get(0).time;
    MotionField motion = picture.motion();
    for (int row = 0; span > 0 && row < velocities.rows; row++) {
      for (int column = 0; column < velocities.columns; column++) {
        int offset = motion.timeOffset(0, column, row);
        if (-offset > span) {
          shorten(velocities, column, row, motion.vector(0, column, row), -offset - span, span);
        }
      }
    }
    legs.add(0, new Leg(picture.time(), span, velocities));
    if (legs.size() > REMEMBERED) {
      legs.remove(REMEMBERED);
    }
    return velocities;
  }

  /** Leaves the steady velocity where a leg of the way is not known. */
  private void shorten(
      BlockVectors velocities, int column, int row, int vector, float excess, float span) {
    int block = row * velocities.columns + column;
    float startX = 8 * column - span * velocities.x[block];
    float startY = 8 * row - span * velocities.y[block];
    float backX = 0;
    float backY = 0;
    float remaining = excess;
    for (Leg leg : legs) {
      int there =
          BlockSampler.clamp(Math.round((startY + backY) / 8), velocities.rows) * velocities.columns
              + BlockSampler.clamp(Math.round((startX + backX) / 8), velocities.columns);
      if (!leg.velocities.known[there]) {
        return;
      }
      float part = leg.span > 0 ? Math.min(remaining, leg.span) : remaining;
      backX -= part * leg.velocities.x[there];
      backY -= part * leg.velocities.y[there];
      remaining -= part;
      if (remaining <= 0) {
        velocities.x[block] = (backX - MotionVectors.x(vector) / 4f) / span;
        velocities.y[block] = (backY - MotionVectors.y(vector) / 4f) / span;
        return;
      }
    }
  }
}
