package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.Window;

/**
 * The chords of a lost block: the runs of lost samples along each line of each direction, with the
 * received samples beyond their two ends. They are listed direction by direction and line by line,
 * so that neighbours in the list are, as a rule, neighbours in the picture.
 */
final class Chords {
  /** How many positions beyond an end each of its samples lies. */
  static final int[] DEPTHS = {0, 1, 2, 4, 7};

  /** The length given to a chord with one end; more than any distance to an end in the window. */
  static final int OPEN_LENGTH = 44;

  final Direction[] directions;

  /** How many chords there are. */
  int count;

  /** For each direction, its first chord; one more entry holds the count. */
  final int[] starts;

  /** For each chord, its line and its first and last lost position inside the block. */
  final int[] lines;

  final int[] firsts;
  final int[] lasts;

  /** For each of the two ends and each chord, the end's position; beyond the window if open. */
  final int[][] ends;

  /** For each end, depth and chord, the value on the ideal line. */
  final float[][][] samples;

  /** For each end and chord, the share of its depths that were received; 0 for an open end. */
  final float[][] support;

  private final Window window;

  Chords(Window window, int directionCount, int capacity) {
    this.window = window;
    directions = new Direction[directionCount];
    for (int i = 0; i < directionCount; i++) {
      directions[i] = new Direction(window, i, directionCount);
    }
    starts = new int[directionCount + 1];
    lines = new int[capacity];
    firsts = new int[capacity];
    lasts = new int[capacity];
    ends = new int[2][capacity];
    samples = new float[2][DEPTHS.length][capacity];
    support = new float[2][capacity];
  }

  /** Returns a bound on the count: under two lines per row, each lost at every other position. */
  static int capacity(int blockSize, int directionCount) {
    return directionCount * (blockSize * blockSize / 2 + blockSize);
  }

  /**
   * Finds the chords of the loaded window that have at least one end.
   *
   * @param whollyLost whether the block is known to have no received sample and to lie in the plane
   */
  void trace(boolean whollyLost) {
    count = 0;
    for (int d = 0; d < directions.length; d++) {
      starts[d] = count;
      Direction direction = directions[d];
      for (int line = 0; line < direction.origins.length; line++) {
        if (whollyLost) {
          add(direction, line, direction.firstInBlock[line], direction.lastInBlock[line]);
        } else {
          addRuns(direction, line);
        }
      }
    }
    starts[directions.length] = count;
  }

  private void addRuns(Direction direction, int line) {
    int limit = direction.lastInBlock[line];
    int position = direction.firstInBlock[line];
    while (position <= limit) {
      int first = position;
      while (position <= limit && state(direction, line, position) == Window.LOST) {
        position++;
      }
      if (position > first) {
        add(direction, line, first, position - 1);
      }
      position++;
    }
  }

  private byte state(Direction direction, int line, int position) {
    return window.states[direction.origins[line] + direction.windowSteps[position]];
  }

  private void add(Direction direction, int line, int first, int last) {
    boolean hasStart = findEnd(direction, line, 0, first, direction.firstInWindow[line]);
    boolean hasFinish = findEnd(direction, line, 1, last, direction.lastInWindow[line]);
    if (!hasStart && !hasFinish) {
      return;
    }
    if (!hasStart || !hasFinish) {
      int open = hasStart ? 1 : 0;
      ends[open][count] = ends[1 - open][count] + (hasStart ? OPEN_LENGTH : -OPEN_LENGTH);
      support[open][count] = 0;
      for (float[] depth : samples[open]) {
        depth[count] = samples[1 - open][0][count];
      }
    }
    lines[count] = line;
    firsts[count] = first;
    lasts[count] = last;
    count++;
  }

  /** Walks outwards to the first received sample, and reads from there on. */
  private boolean findEnd(Direction direction, int line, int end, int from, int limit) {
    int step = 2 * end - 1;
    int position = from;
    byte state = Window.LOST;
    while (state == Window.LOST && position != limit) {
      position += step;
      state = state(direction, line, position);
    }
    if (state != Window.RECEIVED) {
      return false;
    }
    ends[end][count] = position;
    int room = Math.abs(limit - position);
    int received = 0;
    float value = 0;
    for (int k = 0; k < DEPTHS.length; k++) {
      int at = position + step * Math.min(DEPTHS[k], room);
      int index = direction.origins[line] + direction.windowSteps[at];
      if (DEPTHS[k] <= room && window.states[index] == Window.RECEIVED) {
        value = interpolate(index, direction.errors[at], direction.across);
        received++;
      }
      samples[end][k][count] = value;
    }
    support[end][count] = received * (1f / DEPTHS.length);
    return true;
  }

  private float interpolate(int index, float error, int across) {
    int beside = index + (error < 0 ? -across : across);
    int here = window.samples[index];
    int there = window.states[beside] == Window.RECEIVED ? window.samples[beside] : here;
    return here + Math.abs(error) * (there - here);
  }
}
