package io.mend264.core.internal.template;

import io.mend264.core.internal.spatial.Window;
import java.util.Arrays;

/**
 * Compares the context of one lost patch with every place in the window. A candidate is a place
 * that is known wherever the context is, and wherever the patch is to be filled.
 */
final class Matches {
  /** One unknown sample makes a squared error of at least this; no true match comes near it. */
  static final int NO_MATCH = 1 << 23;

  /** A single bit, whose square times the 100 points of the largest shape still fits an int. */
  private static final int UNKNOWN = 1 << 12;

  private static final int FRAME = 2;

  final ShiftedGrid grid;

  /** The shape's points as x and y, and how many there are in a row. */
  final int[][] shape;

  final int shapeSide;

  /** The place of the patch. */
  private int place;

  /** The shape's points that are known at the patch, and those that are to be filled. */
  final int[] context;

  int contextCount;
  final int[] wanted;
  int wantedCount;

  /** For each place, the sum of squared differences over the context, and the least of them. */
  final int[] errors;

  int leastError;

  private final Window window;
  private final int patchSize;

  Matches(Window window, int patchSize) {
    this.window = window;
    this.patchSize = patchSize;
    shapeSide = patchSize + 2 * FRAME;
    shape = new int[shapeSide * shapeSide][];
    for (int point = 0; point < shape.length; point++) {
      shape[point] = new int[] {point % shapeSide - FRAME, point / shapeSide - FRAME};
    }
    grid = new ShiftedGrid(window, shape, patchSize + FRAME - 1, UNKNOWN);
    context = new int[shape.length];
    wanted = new int[shape.length];
    errors = new int[grid.places()];
  }

  /**
   * Searches for the patch at (x, y) of the block. Under a ragged mask no place may be known over
   * the whole context, and then a thinner one is tried.
   *
   * @return whether there is a candidate
   */
  boolean search(int x, int y) {
    place = grid.place(x, y);
    for (int frame = FRAME; frame > 0; frame--) {
      classifyPoints(x, y, frame);
      Arrays.fill(errors, 0);
      for (int i = 0; i < wantedCount; i++) {
        forbidUnknown(grid.views[wanted[i]], errors);
      }
      for (int i = 0; i < contextCount; i++) {
        addSquares(grid.views[context[i]], contextSample(i), errors);
      }
      leastError = least(errors);
      if (contextCount > 0 && leastError < NO_MATCH) {
        return true;
      }
    }
    return false;
  }

  /** Returns one sample of the patch's own context. */
  int contextSample(int index) {
    return grid.sample(context[index], place);
  }

  private void classifyPoints(int x, int y, int frame) {
    contextCount = 0;
    wantedCount = 0;
    for (int point = 0; point < shape.length; point++) {
      int dx = shape[point][0];
      int dy = shape[point][1];
      int outside = Math.max(-Math.min(dx, dy), Math.max(dx, dy) - patchSize + 1);
      if (grid.isKnown(point, place)) {
        if (outside <= frame) {
          context[contextCount++] = point;
        }
      } else if (outside <= 0 && window.states[window.index(x + dx, y + dy)] == Window.LOST) {
        wanted[wantedCount++] = point;
      }
    }
  }

  private static void forbidUnknown(int[] view, int[] errors) {
    for (int i = 0; i < errors.length; i++) {
      errors[i] += (view[i] & UNKNOWN) << 11;
    }
  }

  private static void addSquares(int[] view, int value, int[] errors) {
    for (int i = 0; i < errors.length; i++) {
      int difference = view[i] - value;
      errors[i] += difference * difference;
    }
  }

  private static int least(int[] errors) {
    int least = Integer.MAX_VALUE;
    for (int error : errors) {
      least = Math.min(least, error);
    }
    return least;
  }
}
