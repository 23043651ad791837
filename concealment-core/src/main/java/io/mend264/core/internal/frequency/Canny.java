package io.mend264.core.internal.frequency;

import io.mend264.core.internal.spatial.Window;
import java.util.Arrays;

/**
 * Canny's edge detector on the received samples of a window. Smoothing averages received samples
 * only, so the rim of a loss is no edge. The thresholds adapt as MATLAB's do: 70 % of the samples
 * are below the upper one, and the lower one is 0.4 of that.
 */
final class Canny {
  /** A binomial kernel with a deviation of 1.2 samples. */
  private static final float[] KERNEL = {1, 6, 15, 20, 15, 6, 1};

  private static final float KERNEL_SUM = 64;
  private static final float SHARE_BELOW_UPPER = 0.7f;
  private static final float LOWER_TO_UPPER = 0.4f;

  /** The least upper threshold, in sample values per sample: flat windows have no edges. */
  private static final float LEAST_UPPER = 2;

  private static final int HISTOGRAM_STEPS_PER_UNIT = 4;

  final float[] gradientX;
  final float[] gradientY;
  final float[] magnitudes;

  /** The indices of the edge samples, of which there are {@link #count}. */
  final int[] points;

  int count;

  private final Window window;
  private final int side;
  private final float[] smooth;
  private final float[] coverage;
  private final float[] scratch;
  private final boolean[] weak;
  private final int[] histogram = new int[256 * HISTOGRAM_STEPS_PER_UNIT];

  Canny(Window window) {
    this.window = window;
    side = window.side;
    gradientX = new float[side * side];
    gradientY = new float[side * side];
    magnitudes = new float[side * side];
    points = new int[side * side];
    smooth = new float[side * side];
    coverage = new float[side * side];
    scratch = new float[side * side];
    weak = new boolean[side * side];
  }

  void detect() {
    for (int i = 0; i < smooth.length; i++) {
      coverage[i] = window.states[i] == Window.RECEIVED ? 1 : 0;
      smooth[i] = coverage[i] * window.samples[i];
    }
    blur(smooth);
    blur(coverage);
    for (int i = 0; i < smooth.length; i++) {
      smooth[i] /= Math.max(coverage[i], 1);
    }
    float upper = differentiate();
    count = 0;
    for (int i = 0; i < smooth.length; i++) {
      boolean ridge = magnitudes[i] >= LOWER_TO_UPPER * upper && isRidge(i);
      weak[i] = ridge && magnitudes[i] < upper;
      if (ridge && !weak[i]) {
        points[count++] = i;
      }
    }
    followWeakEdges();
  }

  private void blur(float[] values) {
    blurLines(values, scratch);
    blurLines(scratch, values);
  }

  /** Blurs each row and writes it as a column. */
  private void blurLines(float[] from, float[] to) {
    int radius = KERNEL.length / 2;
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        float sum = 0;
        for (int at = Math.max(0, x - radius); at <= Math.min(side - 1, x + radius); at++) {
          sum += KERNEL[at - x + radius] * from[y * side + at];
        }
        to[x * side + y] = sum;
      }
    }
  }

  /** Takes the gradients, which stay zero on the window's border, and returns the threshold. */
  private float differentiate() {
    Arrays.fill(magnitudes, 0);
    Arrays.fill(histogram, 0);
    int received = 0;
    for (int y = 1; y < side - 1; y++) {
      for (int i = y * side + 1; i < (y + 1) * side - 1; i++) {
        if (window.states[i] == Window.RECEIVED) {
          float dx = (smooth[i + 1] - smooth[i - 1]) / 2;
          float dy = (smooth[i + side] - smooth[i - side]) / 2;
          gradientX[i] = dx;
          gradientY[i] = dy;
          magnitudes[i] = (float) Math.sqrt(dx * dx + dy * dy);
          histogram[(int) (magnitudes[i] * HISTOGRAM_STEPS_PER_UNIT)]++;
          received++;
        }
      }
    }
    int step = 0;
    for (int below = 0; below < SHARE_BELOW_UPPER * received; step++) {
      below += histogram[step];
    }
    return Math.max(LEAST_UPPER, (float) step / HISTOGRAM_STEPS_PER_UNIT);
  }

  private boolean isRidge(int i) {
    int step = stepAlong(gradientX, i) + stepAlong(gradientY, i) * side;
    return magnitudes[i] >= magnitudes[i - step] && magnitudes[i] > magnitudes[i + step];
  }

  /** Rounds the gradient to the nearest of eight directions; 0.3827 is the sine of 22.5°. */
  private int stepAlong(float[] gradient, int i) {
    return Math.abs(gradient[i]) > 0.3827f * magnitudes[i] ? (int) Math.signum(gradient[i]) : 0;
  }

  /** Returns how far the crest lies beyond an edge sample, along its gradient. */
  float crestOffset(int i) {
    int dx = stepAlong(gradientX, i);
    int dy = stepAlong(gradientY, i);
    float behind = magnitudes[i - dx - dy * side];
    float ahead = magnitudes[i + dx + dy * side];
    float steps = (ahead - behind) / (2 * (2 * magnitudes[i] - ahead - behind));
    return steps * (dx * gradientX[i] + dy * gradientY[i]) / magnitudes[i];
  }

  /** Returns whether a loss is too far from a sample to pull the edge there aside. */
  boolean isUnbiased(int i) {
    return coverage[i] > 0.95f * KERNEL_SUM * KERNEL_SUM;
  }

  private void followWeakEdges() {
    for (int head = 0; head < count; head++) {
      for (int dy = -1; dy <= 1; dy++) {
        for (int dx = -1; dx <= 1; dx++) {
          int neighbour = points[head] + dy * side + dx;
          if (weak[neighbour]) {
            weak[neighbour] = false;
            points[count++] = neighbour;
          }
        }
      }
    }
  }
}
