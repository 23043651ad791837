package io.mend264.core.internal.temporal;

import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A damaged picture and the pictures that it can be filled from, its sources. Source 0 is the
 * nearest in time. Source 1, if there is one, is its partner for following motion: the nearest on
 * the other side, or else the one that lies about as far beyond source 0 as that is from the
 * damaged picture. Immutable.
 */
final class DamagedScene {

  final int columns;
  final int rows;
  final TimedFrame target;

  private final LossMap losses;
  private final List<TimedFrame> sources;
  private final int[] offsets;
  private final boolean hasPartner;

  /** Needs at least one source; none may have the target's time. */
  DamagedScene(TimedFrame target, LossMap losses, List<TimedFrame> available) {
    this(target, losses, order(target.time(), available), true);
  }

  private DamagedScene(
      TimedFrame target, LossMap losses, List<TimedFrame> sources, boolean paired) {
    this.hasPartner = paired && sources.size() > 1;
    this.target = target;
    this.losses = losses;
    this.columns = losses.columns();
    this.rows = losses.rows();
    this.sources = sources;
    this.offsets = new int[sources.size()];
    for (int source = 0; source < offsets.length; source++) {
      offsets[source] = sources.get(source).time() - target.time();
    }
  }

  /** Returns the pictures that can serve as sources for a target. */
  static List<TimedFrame> usable(TimedFrame target, List<TimedFrame> pictures) {
    List<TimedFrame> usable = new ArrayList<>();
    for (TimedFrame picture : pictures) {
      long distance = Math.abs((long) picture.time() - target.time());
      if (distance > 0
          && distance <= Integer.MAX_VALUE
          && isAlike(picture.samples(), target.samples())) {
        usable.add(picture);
      }
    }
    return usable;
  }

  /** Sorts pictures by their distance in time, the earlier of two first. */
  static List<TimedFrame> nearestFirst(int now, List<TimedFrame> available) {
    List<TimedFrame> sorted = new ArrayList<>(available);
    sorted.sort(
        Comparator.comparingLong(
            s -> 2 * Math.abs((long) s.time() - now) + (s.time() > now ? 1 : 0)));
    return sorted;
  }

  private static List<TimedFrame> order(int now, List<TimedFrame> available) {
    List<TimedFrame> sorted = nearestFirst(now, available);
    long nearest = (long) sorted.get(0).time() - now;
    int partner = 0;
    long best = Long.MAX_VALUE;
    for (int i = 1; i < sorted.size(); i++) {
      long offset = (long) sorted.get(i).time() - now;
      long misfit = (offset < 0) != (nearest < 0) ? -1 : Math.abs(offset - 2 * nearest);
      if (offset != nearest && misfit < best) {
        best = misfit;
        partner = i;
      }
    }
    if (partner == 0) {
      return sorted.subList(0, 1);
    }
    sorted.add(1, sorted.remove(partner));
    return sorted.subList(0, Math.min(sorted.size(), Hypothesis.MAX_SOURCES - 1));
  }

  static boolean isAlike(SampleFrame a, SampleFrame b) {
    return a.width() == b.width()
        && a.height() == b.height()
        && a.cb().width() == b.cb().width()
        && a.cb().height() == b.cb().height()
        && a.luma().bitDepth() == b.luma().bitDepth()
        && a.cb().bitDepth() == b.cb().bitDepth();
  }

  static SamplePlane plane(SampleFrame frame, int plane) {
    return plane == 0 ? frame.luma() : plane == 1 ? frame.cb() : frame.cr();
  }

  LossMap losses() {
    return losses;
  }

  boolean hasPartner() {
    return hasPartner;
  }

  /** Returns this scene with another source 0 and no partner, as befits a cut between the two. */
  DamagedScene withOnly(int source) {
    List<TimedFrame> reordered = new ArrayList<>(sources);
    reordered.add(0, reordered.remove(source));
    return new DamagedScene(target, losses, reordered, false);
  }

  Plane sourcePlane(int source, int plane) {
    return sources.get(source).plane(plane);
  }

  SamplePlane sourceSamples(int source, int plane) {
    return plane(sources.get(source).samples(), plane);
  }

  /** Returns this scene with a prediction of the target as its last source. */
  DamagedScene withPrediction(SampleFrame prediction) {
    List<TimedFrame> more = new ArrayList<>(sources);
    more.add(new TimedFrame(prediction, sources.get(0).time(), MotionField.NONE));
    return new DamagedScene(target, losses, more, hasPartner);
  }

  int lastSource() {
    return offsets.length - 1;
  }

  /** Returns for each macroblock the number of steps to the nearest received one. */
  int[] depths() {
    int[] depths = new int[columns * rows];
    int far = columns + rows;
    for (int i = 0; i < depths.length; i++) {
      int left = i % columns > 0 ? depths[i - 1] : far;
      depths[i] =
          losses.isLost(i) ? 1 + Math.min(left, i >= columns ? depths[i - columns] : far) : 0;
    }
    for (int i = depths.length - 1; i >= 0; i--) {
      int right = (i + 1) % columns > 0 ? depths[i + 1] : far;
      int below = i + columns < depths.length ? depths[i + columns] : far;
      depths[i] = Math.min(depths[i], 1 + Math.min(right, below));
    }
    return depths;
  }

  /** Returns a source's time minus the target's. */
  int offset(int source) {
    return offsets[source];
  }

  /** Returns whether sources 0 and 1 lie on either side of the target. */
  boolean isBetween() {
    return hasPartner && (offsets[0] < 0) != (offsets[1] < 0);
  }

  /** Returns the weight, out of 64, of the second of two sources: the nearer counts more. */
  int shareOfSecond(int first, int second) {
    float a = Math.abs((float) offsets[first]);
    return (int) (64 * a / (a + Math.abs((float) offsets[second])) + 0.5f);
  }

  boolean contains(int column, int row) {
    return column >= 0 && row >= 0 && column < columns && row < rows;
  }

  boolean isLost(int column, int row) {
    return contains(column, row) && losses.isLost(column, row);
  }

  boolean isReceived(int column, int row) {
    return contains(column, row) && !losses.isLost(column, row);
  }

  /** Returns whether a macroblock shares an edge with a received one. */
  boolean touchesReceived(int column, int row) {
    return isReceived(column, row - 1)
        || isReceived(column, row + 1)
        || isReceived(column - 1, row)
        || isReceived(column + 1, row);
  }

  /** Returns whether at least two thirds of the lost macroblocks touch no received one. */
  boolean isMostlyWithoutBorder() {
    int enclosed = 0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        enclosed += isLost(column, row) && !touchesReceived(column, row) ? 1 : 0;
      }
    }
    return 3 * enclosed >= 2 * losses.lostCount();
  }

  /**
   * Returns whether measuring the motion of the whole picture pays: where borders are too far away
   * to tell it, or so much is lost that it costs little for each macroblock.
   */
  boolean needsDenseMotion(SearchLevel level) {
    int enclosed = 0;
    int oneSided = 0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        if (losses.isLost(column, row)) {
          enclosed += touchesReceived(column, row) ? 0 : 1;
          oneSided += isLost(column, row - 1) || isLost(column, row + 1) ? 1 : 0;
        }
      }
    }
    int all = columns * rows;
    return level == SearchLevel.THOROUGH
        ? 200 * enclosed >= all || 12 * oneSided >= all || 5 * losses.lostCount() >= all
        : 50 * enclosed >= all;
  }

  /** Returns how a received 8x8 block of the target was predicted, or none if it is intra. */
  long coded(int blockX, int blockY) {
    return Hypothesis.pair(codedPart(0, blockX, blockY), codedPart(1, blockX, blockY));
  }

  private long codedPart(int prediction, int blockX, int blockY) {
    int offset = target.motion().timeOffset(prediction, blockX, blockY);
    if (offset == 0) {
      return Hypothesis.NONE;
    }
    int vector = target.motion().vector(prediction, blockX, blockY);
    for (int source = 0; source < offsets.length; source++) {
      if (offsets[source] == offset) {
        return Hypothesis.of(source, MotionVectors.add(vector, 0));
      }
    }
    return Hypothesis.of(0, MotionVectors.scale(vector, (float) offsets[0] / offset));
  }

  /** Returns the vector to source 0 that continues a hypothesis at constant speed. */
  int towardsNearest(long hypothesis) {
    float factor = (float) offsets[0] / offsets[Hypothesis.source(hypothesis)];
    return MotionVectors.scale(Hypothesis.vector(hypothesis), factor);
  }

  /** Returns the hypothesis of straight motion: from both sides if there are two. */
  long along(int vectorToNearest) {
    long nearest = Hypothesis.of(0, vectorToNearest);
    return isBetween()
        ? Hypothesis.pair(nearest, Hypothesis.of(1, towardsPartner(vectorToNearest)))
        : nearest;
  }

  /** Returns the vector to source 1 that continues one to source 0 at constant speed. */
  int towardsPartner(int vectorToNearest) {
    return MotionVectors.scale(vectorToNearest, (float) offsets[1] / offsets[0]);
  }

  /**
   * Returns the vector to source 0 if an 8x8 block keeps the speed that it was coded with in a
   * source, or {@code otherwise} if it is intra there.
   */
  int carried(int source, int blockX, int blockY, int otherwise) {
    return atSameSpeed(sources.get(source).motion(), blockX, blockY, otherwise);
  }

  /** Returns the vector to source 0 at the speed of a block of any picture. */
  int atSameSpeed(MotionField motion, int blockX, int blockY, int otherwise) {
    int first = motion.timeOffset(0, blockX, blockY);
    int second = motion.timeOffset(1, blockX, blockY);
    if (first == 0 && second == 0) {
      return otherwise;
    }
    int from = first == 0 ? 0 : motion.vector(0, blockX, blockY);
    if (second == 0 || (first != 0 && (first < 0) == (second < 0))) {
      return MotionVectors.scale(from, (float) offsets[0] / first);
    }
    int across = MotionVectors.subtract(from, motion.vector(1, blockX, blockY));
    return MotionVectors.scale(across, offsets[0] / ((float) first - second));
  }

  /** Returns a macroblock's carried vector from the first source that has one, or zero. */
  int carried(int column, int row) {
    int vector = 0;
    for (int source = hasPartner ? Math.min(offsets.length - 1, 2) : 0; source >= 0; source--) {
      vector = carried(source, 2 * column, 2 * row, vector);
    }
    return vector;
  }
}
