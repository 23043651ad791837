package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.Window;

/**
 * A family of parallel digital lines through a window, each sample of the block on exactly one. A
 * position counts along the axis that the lines are closer to, from the window's edge; the sample
 * at a position is {@code origins[line] + windowSteps[position]}.
 */
final class Direction {
  /** The distance along the other axis per position, from -1 to 1. */
  final float slope;

  /** The step in the window from one line to the next. */
  final int across;

  final int[] windowSteps;
  final int[] blockSteps;

  /** How far the ideal line runs beside the digital one, from -0.5 to 0.5, at each position. */
  final float[] errors;

  final int[] origins;
  final int[] blockOrigins;

  /** For each line, its first and last position in the block. */
  final int[] firstInBlock;

  final int[] lastInBlock;

  /** For each line, the first and last position at which both lines beside it are in the window. */
  final int[] firstInWindow;

  final int[] lastInWindow;

  /** Makes direction {@code index} of {@code count}, which divide a half turn evenly. */
  Direction(Window window, int index, int count) {
    boolean steep = 4 * index > count && 4 * index < 3 * count;
    double angle = Math.PI * index / count;
    slope = (float) StrictMath.tan(steep ? Math.PI / 2 - angle : angle);
    int size = window.blockSize;
    int margin = window.margin;
    across = steep ? 1 : window.side;
    int blockAcross = steep ? 1 : size;
    int[] offsets = new int[window.side];
    windowSteps = new int[window.side];
    blockSteps = new int[window.side];
    errors = new float[window.side];
    int centre = window.side / 2;
    for (int position = 0; position < window.side; position++) {
      float ideal = slope * (position - centre);
      offsets[position] = Math.round(ideal);
      errors[position] = ideal - offsets[position];
      windowSteps[position] = position * (steep ? window.side : 1) + offsets[position] * across;
      blockSteps[position] =
          (position - margin) * (steep ? size : 1) + offsets[position] * blockAcross;
    }
    int highest = Math.max(offsets[margin], offsets[margin + size - 1]);
    int lines = size + Math.abs(offsets[margin] - offsets[margin + size - 1]);
    origins = new int[lines];
    blockOrigins = new int[lines];
    firstInBlock = new int[lines];
    lastInBlock = new int[lines];
    firstInWindow = new int[lines];
    lastInWindow = new int[lines];
    for (int line = 0; line < lines; line++) {
      int intercept = line - highest;
      origins[line] = (intercept + margin) * across;
      blockOrigins[line] = intercept * blockAcross;
      int[] inBlock = span(offsets, margin, -intercept, size - 1 - intercept);
      firstInBlock[line] = inBlock[0];
      lastInBlock[line] = inBlock[1];
      int[] inWindow = span(offsets, 0, 1 - margin - intercept, size + margin - 2 - intercept);
      firstInWindow[line] = inWindow[0];
      lastInWindow[line] = inWindow[1];
    }
  }

  /** Returns the first and last position, away from both ends, whose offset is in a range. */
  private static int[] span(int[] offsets, int inset, int lowest, int highest) {
    int first = inset;
    while (offsets[first] < lowest || offsets[first] > highest) {
      first++;
    }
    int last = offsets.length - 1 - inset;
    while (offsets[last] < lowest || offsets[last] > highest) {
      last--;
    }
    return new int[] {first, last};
  }
}
