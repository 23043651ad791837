package io.mend264.core.internal.frequency;

import io.mend264.core.internal.spatial.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Finds the straight edge segments that run into a loss, with the Hough transform. Coordinates are
 * relative to the window's centre. A line's normal points to its bright side, so angles span a
 * whole turn, and edges of opposite polarity are never confused. The halves of a line before and
 * after the centre are counted apart, as they are the two segments that may be joined.
 */
final class Hough {
  private static final int ANGLES = 180;

  /** A sample votes for normals within this many steps of its gradient. */
  private static final int ANGLE_SPREAD = 10;

  /** A peak suppresses weaker ones within this many steps of angle. */
  private static final int PEAK_SPREAD = 5;

  /** The farthest from the loss that a segment's nearest sample may be. */
  private static final float LARGEST_GAP = 2.5f;

  private final Window window;
  private final Canny canny;
  private final float centre;
  private final int reach;
  private final int offsets;
  private final float[] cosines = new float[ANGLES];
  private final float[] sines = new float[ANGLES];
  private final float[][] votes;

  /**
   * A segment, with the received point on it that is nearest to the loss.
   *
   * @param normalX the unit normal's x; the line runs along (-normalY, normalX)
   * @param strength the gradient's magnitude near the point
   */
  record Segment(float x, float y, float normalX, float normalY, float votes, float strength) {}

  private record Line(float normalX, float normalY, float distance) {}

  Hough(Window window, Canny canny) {
    this.window = window;
    this.canny = canny;
    centre = (window.side - 1) / 2f;
    reach = window.blockSize + 4;
    offsets = 2 * reach + 1;
    votes = new float[2][ANGLES * offsets];
    for (int angle = 0; angle < ANGLES; angle++) {
      cosines[angle] = (float) StrictMath.cos(2 * Math.PI * angle / ANGLES);
      sines[angle] = (float) StrictMath.sin(2 * Math.PI * angle / ANGLES);
    }
  }

  /** Counts the votes of the detected edge samples, each shared between two adjacent offsets. */
  void accumulate() {
    Arrays.fill(votes[0], 0);
    Arrays.fill(votes[1], 0);
    for (int p = 0; p < canny.count; p++) {
      int index = canny.points[p];
      float x = x(index);
      float y = y(index);
      double turn = StrictMath.atan2(canny.gradientY[index], canny.gradientX[index]) / 2 / Math.PI;
      int nearest = (int) Math.round(turn * ANGLES);
      for (int step = -ANGLE_SPREAD; step <= ANGLE_SPREAD; step++) {
        int angle = Math.floorMod(nearest + step, ANGLES);
        float offset = x * cosines[angle] + y * sines[angle] + reach;
        float along = y * cosines[angle] - x * sines[angle];
        if (offset >= 0 && offset < offsets - 1 && Math.abs(along) < 2 * window.blockSize) {
          int cell = angle * offsets + (int) offset;
          float share = offset - (int) offset;
          votes[along < 0 ? 0 : 1][cell] += 1 - share;
          votes[along < 0 ? 0 : 1][cell + 1] += share;
        }
      }
    }
  }

  /**
   * Returns the segments before (half 0) or after (half 1) the centre, the best supported first.
   */
  List<Segment> segments(int half, int leastVotes) {
    List<Segment> segments = new ArrayList<>();
    for (int angle = 0; angle < ANGLES; angle++) {
      for (int offset = 1; offset < offsets - 1; offset++) {
        if (score(half, angle, offset) >= leastVotes && isPeak(half, angle, offset)) {
          follow(half, angle, offset, segments);
        }
      }
    }
    segments.sort(Comparator.comparingDouble(segment -> -segment.votes()));
    return segments;
  }

  private float score(int half, int angle, int offset) {
    int cell = angle * offsets + offset;
    return votes[half][cell] + (votes[half][cell - 1] + votes[half][cell + 1]) / 2;
  }

  private boolean isPeak(int half, int angle, int offset) {
    float own = score(half, angle, offset);
    for (int step = -PEAK_SPREAD; step <= PEAK_SPREAD; step++) {
      for (int o = Math.max(1, offset - 3); o <= Math.min(offsets - 2, offset + 3); o++) {
        float other = score(half, Math.floorMod(angle + step, ANGLES), o);
        if (other > own || (other == own && (step < 0 || (step == 0 && o < offset)))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Walks out of the loss along a peak's line, and keeps it if the edge is there to meet it. */
  private void follow(int half, int angle, int offset, List<Segment> segments) {
    Line line = refine(half, new Line(cosines[angle], sines[angle], offset - reach));
    float cosine = line.normalX();
    float sine = line.normalY();
    float distance = line.distance();
    for (int step = 0; step < window.margin; step++) {
      float along = half == 0 ? -step : step;
      float x = distance * cosine - along * sine;
      float y = distance * sine + along * cosine;
      if (Math.max(Math.abs(x), Math.abs(y)) > centre) {
        return;
      }
      if (window.states[index(x, y)] == Window.RECEIVED) {
        float strength = step == 0 ? 0 : strengthNear(x, y, cosine, sine);
        if (strength > 0) {
          segments.add(new Segment(x, y, cosine, sine, score(half, angle, offset), strength));
        }
        return;
      }
    }
  }

  /**
   * Fits a line to the crests along a peak's, by least squares. Those near the centre weigh more,
   * so of a curved edge it is the tangent where the edge enters the loss.
   */
  private Line refine(int half, Line coarse) {
    double total = 0;
    double sumAlong = 0;
    double sumBeside = 0;
    double squares = 0;
    double products = 0;
    for (int p = 0; p < canny.count; p++) {
      int index = canny.points[p];
      float along = y(index) * coarse.normalX() - x(index) * coarse.normalY();
      float beside = x(index) * coarse.normalX() + y(index) * coarse.normalY() - coarse.distance();
      float slope =
          canny.gradientX[index] * coarse.normalX() + canny.gradientY[index] * coarse.normalY();
      if ((along < 0) == (half == 0)
          && Math.abs(beside) < 1.5f
          && slope > 0.9f * canny.magnitudes[index]
          && canny.isUnbiased(index)) {
        beside += canny.crestOffset(index);
        double weight = slope / (1 + along * along * Math.abs(along));
        total += weight;
        sumAlong += weight * along;
        sumBeside += weight * beside;
        squares += weight * along * along;
        products += weight * along * beside;
      }
    }
    if (total == 0) {
      return coarse;
    }
    // The extra spread of one sample keeps a stub's angle near the peak's.
    double tilt =
        (products - sumAlong * sumBeside / total) / (squares - sumAlong * sumAlong / total + total);
    double length = Math.sqrt(1 + tilt * tilt);
    return new Line(
        (float) ((coarse.normalX() + tilt * coarse.normalY()) / length),
        (float) ((coarse.normalY() - tilt * coarse.normalX()) / length),
        (float) ((coarse.distance() + (sumBeside - tilt * sumAlong) / total) / length));
  }

  private float strengthNear(float x, float y, float normalX, float normalY) {
    float strength = 0;
    for (int p = 0; p < canny.count; p++) {
      int index = canny.points[p];
      float dx = x(index) - x;
      float dy = y(index) - y;
      if (dx * dx + dy * dy <= LARGEST_GAP * LARGEST_GAP) {
        float slope = canny.gradientX[index] * normalX + canny.gradientY[index] * normalY;
        strength = Math.max(strength, slope);
      }
    }
    return strength;
  }

  /** Returns the index of the sample nearest to a point in the window. */
  int index(float x, float y) {
    return Math.round(y + centre) * window.side + Math.round(x + centre);
  }

  float x(int index) {
    return index % window.side - centre;
  }

  float y(int index) {
    int row = index / window.side;
    return row - centre;
  }
}
