package io.mend264.core.internal.spatial;

import io.mend264.core.Concealer;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The concealment of H.264's reference software: each lost sample is the mean of the four border
 * samples that face it, the nearer ones weighing more. Concealed neighbours count only where fewer
 * than two sides were received.
 */
public final class Bilinear implements Concealer {
  private static final int BLOCKS_PER_JOB = 256;
  private static final int LEFT = 1;
  private static final int RIGHT = 2;
  private static final int ABOVE = 4;
  private static final int BELOW = 8;

  /** Multiplying by these and shifting divides any sum of samples exactly by its total weight. */
  private static final int RECIPROCAL_BITS = 20;

  private static final int[] RECIPROCALS =
      IntStream.rangeClosed(0, 2 * 17)
          .map(n -> (1 << RECIPROCAL_BITS) / Math.max(1, n) + 1)
          .toArray();

  private final Pool<AnyShape> pool = new Pool<>(AnyShape::new);

  @Override
  public String name() {
    return "bilinear";
  }

  @Override
  public String source() {
    return "Varsa and Hannuksela 2001, the H.264 reference concealment";
  }

  @Override
  public void conceal(Plane plane, LossMask lost, Workers workers) {
    DamagedPlane damage = new DamagedPlane(plane, lost);
    Schedule schedule = new Schedule(damage);
    schedule.run(
        workers,
        BLOCKS_PER_JOB,
        address -> {
          int column = address % damage.columns();
          int row = address / damage.columns();
          if (lost.isBlockAligned()) {
            fillWhole(damage, column, row, usableSides(damage, schedule, address));
          } else {
            AnyShape filler = pool.take(lost.blockSize());
            filler.fill(damage, schedule, address);
            pool.giveBack(lost.blockSize(), filler);
          }
        });
  }

  private static int usableSides(DamagedPlane damage, Schedule schedule, int address) {
    int received = 0;
    int done = 0;
    for (int side = LEFT; side <= BELOW; side <<= 1) {
      int column = address % damage.columns() + (side == LEFT ? -1 : side == RIGHT ? 1 : 0);
      int row = address / damage.columns() + (side == ABOVE ? -1 : side == BELOW ? 1 : 0);
      if (damage.contains(column, row) && schedule.isDoneBefore(column, row, address)) {
        done |= side;
        received |= damage.isIntact(column, row) ? side : 0;
      }
    }
    return Integer.bitCount(received) >= 2 ? received : done;
  }

  /** Works in the plane itself. The schedule sees to it that at least one side is usable. */
  private static void fillWhole(DamagedPlane damage, int column, int row, int sides) {
    Plane plane = damage.plane();
    byte[] data = plane.data();
    int stride = plane.stride();
    int size = damage.blockSize();
    int width = damage.right(column) - column * size;
    int height = damage.bottom(row) - row * size;
    int origin = plane.offset() + row * size * stride + column * size;
    int hasLeft = Integer.signum(sides & LEFT);
    int hasRight = Integer.signum(sides & RIGHT);
    int hasAbove = Integer.signum(sides & ABOVE);
    int hasBelow = Integer.signum(sides & BELOW);
    // A missing side has weight 0 and reads the block itself, which keeps the loop free of tests.
    int above = origin - hasAbove * stride;
    int below = origin + hasBelow * size * stride;
    for (int y = 0; y < height; y++) {
      int start = origin + y * stride;
      int left = hasLeft * (data[start - hasLeft] & 0xff);
      int right = hasRight * (data[start + hasRight * size] & 0xff);
      int aboveWeight = hasAbove * (size - y);
      int belowWeight = hasBelow * (y + 1);
      int across = left * size + right;
      int weight = hasLeft * size + hasRight + aboveWeight + belowWeight;
      for (int x = 0; x < width; x++, across += right - left, weight += hasRight - hasLeft) {
        int sum =
            across
                + aboveWeight * (data[above + x] & 0xff)
                + belowWeight * (data[below + x] & 0xff);
        data[start + x] = (byte) (((sum + (weight >> 1)) * RECIPROCALS[weight]) >> RECIPROCAL_BITS);
      }
    }
  }

  /** The same rule for any mask: each run of lost samples is spanned from its two ends. */
  private static final class AnyShape {
    private final Window window;
    private final float[] sums;
    private final float[] weights;

    AnyShape(int blockSize) {
      window = new Window(blockSize, blockSize);
      sums = new float[blockSize * blockSize];
      weights = new float[blockSize * blockSize];
    }

    void fill(DamagedPlane damage, Schedule schedule, int address) {
      window.load(damage, address, schedule);
      Arrays.fill(sums, 0);
      Arrays.fill(weights, 0);
      float mean = window.mean();
      int size = window.blockSize;
      for (int i = 0; i < sums.length; i++) {
        int index = window.index(i % size, i / size);
        if (window.states[index] == Window.LOST) {
          span(i, index, 1, i % size);
          span(i, index, window.side, i / size);
          sums[i] = weights[i] > 0 ? sums[i] / weights[i] : mean;
        }
      }
      damage.store(address, sums);
    }

    private void span(int target, int index, int step, int position) {
      int back = distance(index, -step, position + window.margin);
      int forth = distance(index, step, window.blockSize - 1 - position + window.margin);
      // Dividing by the squared length lets a short run outweigh a long one that crosses it.
      float scale = 1f / ((back + forth) * (back + forth));
      add(target, index - back * step, forth * scale);
      add(target, index + forth * step, back * scale);
    }

    private int distance(int index, int step, int limit) {
      int distance = 1;
      while (distance < limit && window.states[index + distance * step] == Window.LOST) {
        distance++;
      }
      return distance;
    }

    private void add(int target, int source, float weight) {
      if (window.isKnown(source)) {
        sums[target] += weight * window.samples[source];
        weights[target] += weight;
      }
    }
  }
}
