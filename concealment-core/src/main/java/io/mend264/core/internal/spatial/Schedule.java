package io.mend264.core.internal.spatial;

import io.mend264.core.Workers;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The order in which lost blocks are concealed: in passes, from a hole's rim inwards. A block may
 * read what earlier passes concealed and nothing else that was lost, so the result does not depend
 * on how a pass is shared among threads. Blocks of one pass never touch, not even at a corner, so
 * of two adjacent losses one always profits from the other.
 */
public final class Schedule {
  private static final int PASSES_PER_DEPTH = 4;
  private static final int[] STEP_X = {-1, 1, 0, 0};
  private static final int[] STEP_Y = {0, 0, -1, 1};

  private final DamagedPlane damage;

  /** For each block, its pass; 0 for an intact one. */
  private final int[] passes;

  /** For each lost block, its pass in the high half and its address in the low half; sorted. */
  private final long[] order;

  /** Plans the passes. They are empty if nothing at all was received. */
  public Schedule(DamagedPlane damage) {
    this.damage = damage;
    this.passes = new int[damage.columns() * damage.rows()];
    int[] queue = new int[damage.lostBlocks().length];
    int count = spreadInwards(queue, enqueueRim(queue));
    this.order = new long[count];
    for (int i = 0; i < count; i++) {
      order[i] = (long) passes[queue[i]] << Integer.SIZE | queue[i];
    }
    Arrays.sort(order);
  }

  /** Depth 1 is for blocks with received samples of their own, depth 2 for those beside such. */
  private int enqueueRim(int[] queue) {
    int count = 0;
    for (int depth = 1; depth <= 2; depth++) {
      for (int address : damage.lostBlocks()) {
        int column = address % damage.columns();
        int row = address / damage.columns();
        if (passes[address] == 0
            && (depth == 1 ? damage.hasReceived(column, row) : touchesIntact(column, row))) {
          passes[address] = pass(depth, column, row);
          queue[count++] = address;
        }
      }
    }
    return count;
  }

  private boolean touchesIntact(int column, int row) {
    return damage.isIntact(column - 1, row)
        || damage.isIntact(column + 1, row)
        || damage.isIntact(column, row - 1)
        || damage.isIntact(column, row + 1);
  }

  private int spreadInwards(int[] queue, int rimCount) {
    int count = rimCount;
    for (int head = 0; head < count && count < queue.length; head++) {
      int depth = passes[queue[head]] / PASSES_PER_DEPTH;
      for (int side = 0; side < STEP_X.length; side++) {
        int column = queue[head] % damage.columns() + STEP_X[side];
        int row = queue[head] / damage.columns() + STEP_Y[side];
        int address = row * damage.columns() + column;
        if (damage.contains(column, row) && !damage.isIntact(column, row) && passes[address] == 0) {
          passes[address] = pass(depth + 1, column, row);
          queue[count++] = address;
        }
      }
    }
    return count;
  }

  private static int pass(int depth, int column, int row) {
    return depth * PASSES_PER_DEPTH + (row & 1) * 2 + (column & 1);
  }

  /** Returns whether a block of the plane is complete by the time that {@code address} starts. */
  public boolean isDoneBefore(int column, int row, int address) {
    return passes[row * damage.columns() + column] < passes[address];
  }

  /**
   * Calls {@code concealBlock} with each lost block's address, or paints the plane grey if nothing
   * was received.
   *
   * @param blocksPerJob how many blocks are worth handing to another thread
   */
  public void run(Workers workers, int blocksPerJob, IntConsumer concealBlock) {
    if (order.length == 0 && damage.lostBlocks().length > 0) {
      damage.plane().fill(Grey.LEVEL);
    }
    int next = 0;
    while (next < order.length) {
      int start = next;
      while (next < order.length && order[next] >> Integer.SIZE == order[start] >> Integer.SIZE) {
        next++;
      }
      int end = next;
      workers.forEach(
          (end - start + blocksPerJob - 1) / blocksPerJob,
          job -> {
            int first = start + job * blocksPerJob;
            for (int i = first; i < Math.min(first + blocksPerJob, end); i++) {
              concealBlock.accept((int) order[i]);
            }
          });
    }
  }
}
