package io.mend264.core.internal.lookahead;

import java.util.Arrays;

/**
 * Where a macroblock is expected to be in the next picture, by the coded vectors beside it, before
 * it and after it. It is worked out for one macroblock at a time, on one thread.
 */
final class FlowPrior {
  /** The likely error of the surest vector, in samples. */
  static final float LEAST_DOUBT = 0.3f;

  private static final float DOUBT_PER_SAMPLE = 0.1f;

  /** The further doubt where there is only one witness, and where there is none. */
  private static final float ONE_SIDED = 1;

  private static final float UNKNOWN = 4;
  private static final int WIDEST_RADIUS = 5;

  /** The expected vector and its likely error, in samples. */
  float x;

  float y;
  float doubt;

  /** The witnesses' own vectors. */
  final float[] candidatesX = new float[4];

  final float[] candidatesY = new float[4];
  int count;

  private final BlockVectors beside;
  private final BlockVectors before;
  private final BlockVectors after;
  private final float span;
  private final SceneMatch match;
  private final float[] xs = new float[4 * (WIDEST_RADIUS + 1) * (WIDEST_RADIUS + 1)];
  private final float[] ys = new float[xs.length];

  /** Takes velocities on the earlier picture's grid, and the time to the later one. */
  FlowPrior(
      BlockVectors beside, BlockVectors before, BlockVectors after, float span, SceneMatch match) {
    this.match = match;
    this.beside = beside;
    this.before = before;
    this.after = after;
    this.span = span;
  }

  void moveTo(int column, int row) {
    count = 0;
    boolean near = false;
    for (int radius = 1; radius <= WIDEST_RADIUS && count == 0; radius += WIDEST_RADIUS - 1) {
      near = addMedian(beside, column, row, radius);
      addMedian(before, column, row, radius);
      addMedian(after, column, row, radius);
    }
    int other = near ? 0 : Math.max(0, count - 1);
    x = count == 0 ? 0 : (candidatesX[0] + candidatesX[other]) / 2;
    y = count == 0 ? 0 : (candidatesY[0] + candidatesY[other]) / 2;
    if (!near) {
      x += match.shakeX();
      y += match.shakeY();
    }
    float spread = count == 0 ? UNKNOWN : count == 1 ? ONE_SIDED : 0;
    for (int i = 1; i < count; i++) {
      float distance =
          Math.abs(candidatesX[i] - candidatesX[0]) + Math.abs(candidatesY[i] - candidatesY[0]);
      spread = Math.max(spread, distance / 2);
    }
    doubt = LEAST_DOUBT + spread + DOUBT_PER_SAMPLE * (Math.abs(x) + Math.abs(y));
  }

  /** Adds a vector that is worth a try, but is no witness. */
  void suggest(float vectorX, float vectorY) {
    candidatesX[count] = vectorX;
    candidatesY[count++] = vectorY;
  }

  private boolean addMedian(BlockVectors field, int column, int row, int radius) {
    int known = 0;
    int endY = Math.min(field.rows, 2 * row + 2 + radius);
    int endX = Math.min(field.columns, 2 * column + 2 + radius);
    for (int blockY = Math.max(0, 2 * row - radius); blockY < endY; blockY++) {
      for (int blockX = Math.max(0, 2 * column - radius); blockX < endX; blockX++) {
        int block = blockY * field.columns + blockX;
        if (field.known[block]) {
          xs[known] = field.x[block];
          ys[known++] = field.y[block];
        }
      }
    }
    if (known < 3) {
      return false;
    }
    suggest(span * median(xs, known), span * median(ys, known));
    return true;
  }

  static float median(float[] values, int length) {
    Arrays.sort(values, 0, length);
    return (values[length / 2] + values[(length - 1) / 2]) / 2;
  }
}
