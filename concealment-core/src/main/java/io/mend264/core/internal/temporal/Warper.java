package io.mend264.core.internal.temporal;

import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import java.util.Arrays;

/**
 * Predicts macroblocks along a dense field, each sample with its own displacement, by cubic
 * interpolation. Holds scratch space: one thread at a time.
 */
final class Warper {
  /** How far a sample's displacement may differ from that of its macroblock's centre. */
  private static final int SPREAD = 24;

  /** Up to this range of displacements in a block, in samples, it is filtered in two passes. */
  private static final int SEPARABLE = 3;

  private static final int FARTHEST = 1 << 13;
  private static final int PHASE_BITS = 5;
  private static final int PHASES = 1 << PHASE_BITS;
  private static final int SIDE = 16 + 2 * SPREAD + 6;
  private static final float[] TAPS = taps(-0.7f);

  private final float[] source = new float[SIDE * SIDE];
  private final float[] half = new float[16 * (16 + SEPARABLE + 3)];
  private final float[] sums = new float[256];
  private final float[] nodesX = new float[25];
  private final float[] nodesY = new float[25];
  private final Axis across = new Axis();
  private final Axis down = new Axis();

  /** Keys's cubic convolution kernel. */
  private static float[] taps(float a) {
    float[] taps = new float[4 * PHASES];
    for (int i = 0; i < taps.length; i++) {
      float d = Math.abs(i % 4 - 1 - (float) (i >> 2) / PHASES);
      taps[i] = d <= 1 ? ((a + 2) * d - (a + 3)) * d * d + 1 : a * (((d - 5) * d + 8) * d - 4);
    }
    return taps;
  }

  /** Writes the first planes of one macroblock of {@code out} as a forecast has it. */
  void predict(
      DamagedScene scene,
      DenseForecast forecast,
      int column,
      int row,
      int planes,
      SampleFrame out) {
    FlowField flow = forecast.flow();
    for (int node = 0; node < 25; node++) {
      int x = 16 * column + 4 * (node % 5);
      int y = 16 * row + 4 * (node / 5);
      nodesX[node] = flow.at(flow.dx, x, y);
      nodesY[node] = flow.at(flow.dy, x, y);
    }
    float second = scene.isBetween() ? scene.shareOfSecond(0, 1) / 64f : 0;
    for (int index = 0; index < planes; index++) {
      BlockShape block = BlockShape.of(out, index, column, row);
      Arrays.fill(sums, 0);
      if (index == 0) {
        addLight(forecast, block);
      }
      for (int side = 0; side < (second > 0 ? 2 : 1); side++) {
        float factor = (float) scene.offset(side) / scene.offset(0);
        if (index < 2 || second > 0) {
          across.locate(nodesX, factor * block.width() / 16, block);
          down.locate(nodesY, factor * block.height() / 16, block);
        }
        add(scene.sourceSamples(side, index), block, side == 0 ? 1 - second : second);
      }
      block.store(sums);
    }
  }

  private void addLight(DenseForecast forecast, BlockShape block) {
    int step = 1 << (block.plane().bitDepth() - 8);
    float topLeft = step * forecast.light(block.x(), block.y());
    float topRight = step * forecast.light(block.x() + 16, block.y());
    float downLeft = (step * forecast.light(block.x(), block.y() + 16) - topLeft) / 16;
    float downRight = (step * forecast.light(block.x() + 16, block.y() + 16) - topRight) / 16;
    for (int y = 0; y < 16; y++) {
      float value = topLeft + y * downLeft;
      float slope = (topRight + y * downRight - value) / 16;
      for (int x = 0; x < 16; x++, value += slope) {
        sums[16 * y + x] = value;
      }
    }
  }

  private void add(SamplePlane plane, BlockShape block, float weight) {
    int stride = block.width() + across.range + 3;
    int left = block.x() + across.least - 1;
    int top = block.y() + down.least - 1;
    SampleTiles.load(plane, left, top, stride, block.height() + down.range + 3, source);
    if (down.range <= SEPARABLE && across.range <= SEPARABLE) {
      addSeparably(block.width(), block.height(), stride, weight);
      return;
    }
    for (int y = 0, i = 0; y < block.height(); y++) {
      for (int x = 0; x < block.width(); x++, i++) {
        sums[i] += weight * interpolate(y * stride + x, stride, across.phases[i], down.phases[i]);
      }
    }
  }

  /** Where the field is smooth, a line's horizontal displacements do for the lines beside it. */
  private void addSeparably(int width, int height, int stride, float weight) {
    float[] in = source;
    for (int line = 0; line < height + down.range + 3; line++) {
      int nearest = width * Math.max(0, Math.min(height - 1, line - 1 - (down.range + 1) / 2));
      for (int x = 0; x < width; x++) {
        int phases = across.phases[nearest + x];
        int at = line * stride + x + (phases >> PHASE_BITS);
        int tap = 4 * (phases & (PHASES - 1));
        half[line * width + x] =
            TAPS[tap] * in[at]
                + TAPS[tap + 1] * in[at + 1]
                + (TAPS[tap + 2] * in[at + 2] + TAPS[tap + 3] * in[at + 3]);
      }
    }
    for (int i = 0; i < width * height; i++) {
      int phases = down.phases[i];
      int at = i + width * (phases >> PHASE_BITS);
      int tap = 4 * (phases & (PHASES - 1));
      sums[i] +=
          weight
              * (TAPS[tap] * half[at]
                  + TAPS[tap + 1] * half[at + width]
                  + (TAPS[tap + 2] * half[at + 2 * width] + TAPS[tap + 3] * half[at + 3 * width]));
    }
  }

  private float interpolate(int start, int stride, int phasesX, int phasesY) {
    float[] in = source;
    int at = start + (phasesY >> PHASE_BITS) * stride + (phasesX >> PHASE_BITS);
    int x = 4 * (phasesX & (PHASES - 1));
    int y = 4 * (phasesY & (PHASES - 1));
    float a = TAPS[x];
    float b = TAPS[x + 1];
    float c = TAPS[x + 2];
    float d = TAPS[x + 3];
    float sum = TAPS[y] * (a * in[at] + b * in[at + 1] + (c * in[at + 2] + d * in[at + 3]));
    at += stride;
    sum += TAPS[y + 1] * (a * in[at] + b * in[at + 1] + (c * in[at + 2] + d * in[at + 3]));
    at += stride;
    sum += TAPS[y + 2] * (a * in[at] + b * in[at + 1] + (c * in[at + 2] + d * in[at + 3]));
    at += stride;
    return sum + TAPS[y + 3] * (a * in[at] + b * in[at + 1] + (c * in[at + 2] + d * in[at + 3]));
  }

  /** One component of the displacements of a block's samples. */
  private static final class Axis {
    /** The least displacement in whole samples, and how many more the greatest has. */
    int least;

    int range;

    /** Each sample's displacement beyond the least. */
    final int[] phases = new int[256];

    private final int[] nodes = new int[25];

    void locate(float[] displacements, float factor, BlockShape block) {
      float centre = Math.max(-FARTHEST, Math.min(FARTHEST, factor * displacements[12]));
      int low = Integer.MAX_VALUE;
      int high = Integer.MIN_VALUE;
      for (int node = 0; node < 25; node++) {
        float own = factor * displacements[node];
        own =
            own > centre + SPREAD ? centre + SPREAD : own > centre - SPREAD ? own : centre - SPREAD;
        nodes[node] = Math.round(own * PHASES);
        low = Math.min(low, nodes[node]);
        high = Math.max(high, nodes[node]);
      }
      least = low >> PHASE_BITS;
      range = (high >> PHASE_BITS) - least;
      // Positions between nodes are counted in eighths of their distance.
      int stepX = 32 / block.width();
      int stepY = 32 / block.height();
      int bias = 32 - 64 * (least << PHASE_BITS);
      for (int y = stepY / 2, i = 0; y < 32; y += stepY) {
        int first = 5 * (y >> 3);
        int left = nodes[first] * (8 - (y & 7)) + nodes[first + 5] * (y & 7);
        for (int node = first + 1; node < first + 5; node++) {
          int right = nodes[node] * (8 - (y & 7)) + nodes[node + 5] * (y & 7);
          for (int x = stepX / 2; x < 8; x += stepX) {
            phases[i++] = (8 * left + x * (right - left) + bias) >> 6;
          }
          left = right;
        }
      }
    }
  }
}
