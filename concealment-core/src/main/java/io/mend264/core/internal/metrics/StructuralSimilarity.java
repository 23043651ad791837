package io.mend264.core.internal.metrics;

import io.mend264.core.SamplePlane;
import java.util.Arrays;

/** SSIM and MS-SSIM. Windows are filtered a row at a time, in loops that the JIT vectorises. */
public final class StructuralSimilarity {
  private static final int WINDOW = 11;
  private static final double SIGMA = 1.5;
  private static final float C1 = 0.01f * 255 * 0.01f * 255;
  private static final float C2 = 0.03f * 255 * 0.03f * 255;
  private static final double[] SCALE_WEIGHTS = {0.0448, 0.2856, 0.3001, 0.2363, 0.1333};

  /** Samples are centred on zero, so that a float keeps the variances' small differences. */
  private static final int CENTRE = 128;

  /** The local means of a, b, (a + b) squared and (a - b) squared are all that SSIM needs. */
  private static final int MOMENTS = 4;

  private StructuralSimilarity() {}

  /** Returns the mean SSIM of two planes of one size. */
  public static double singleScale(SamplePlane a, SamplePlane b) {
    return measure(Samples.of(a), Samples.of(b)).similarity();
  }

  /** Returns the MS-SSIM of two planes of one size. */
  public static double multiScale(SamplePlane a, SamplePlane b) {
    int side = Math.min(a.width(), a.height());
    int scales = 1;
    while (scales < SCALE_WEIGHTS.length && side >> scales >= WINDOW) {
      scales++;
    }
    double stretch =
        Arrays.stream(SCALE_WEIGHTS).sum() / Arrays.stream(SCALE_WEIGHTS, 0, scales).sum();
    Samples first = Samples.of(a);
    Samples second = Samples.of(b);
    double product = 1;
    for (int scale = 0; scale < scales; scale++) {
      Means means = measure(first, second);
      boolean coarsest = scale == scales - 1;
      double term = coarsest ? means.similarity() : means.contrastStructure();
      product *= Math.pow(Math.max(term, 0), SCALE_WEIGHTS[scale] * stretch);
      if (!coarsest) {
        first = first.halved();
        second = second.halved();
      }
    }
    return product;
  }

  private static Means measure(Samples a, Samples b) {
    int width = a.width;
    int window = Math.min(WINDOW, (Math.min(width, a.rows.length) - 1) | 1);
    int columns = width - window + 1;
    float[] taps = gaussian(window);
    float[][] raw = new float[MOMENTS][width];
    float[][][] recent = new float[window][MOMENTS][columns];
    float[][] local = new float[MOMENTS][columns];
    float[] shifted = new float[columns];
    double similarity = 0;
    double contrastStructure = 0;
    for (int y = 0; y < a.rows.length; y++) {
      rawMoments(a.rows[y], b.rows[y], raw);
      for (int moment = 0; moment < MOMENTS; moment++) {
        filterRow(raw[moment], taps, shifted, recent[y % window][moment]);
      }
      if (y < window - 1) {
        continue;
      }
      for (int moment = 0; moment < MOMENTS; moment++) {
        Arrays.fill(local[moment], 0);
        for (int tap = 0; tap < window; tap++) {
          addScaled(recent[(y + 1 + tap) % window][moment], taps[tap], local[moment]);
        }
      }
      Means row = sumRow(local[0], local[1], local[2], local[3]);
      similarity += row.similarity();
      contrastStructure += row.contrastStructure();
    }
    double windows = (double) columns * (a.rows.length - window + 1);
    return new Means(similarity / windows, contrastStructure / windows);
  }

  private static void rawMoments(float[] a, float[] b, float[][] moments) {
    moments[0] = a;
    moments[1] = b;
    float[] sumSquared = moments[2];
    float[] differenceSquared = moments[3];
    for (int x = 0; x < a.length; x++) {
      sumSquared[x] = (a[x] + b[x]) * (a[x] + b[x]);
      differenceSquared[x] = (a[x] - b[x]) * (a[x] - b[x]);
    }
  }

  /** The JIT vectorises only loops whose arrays share one index, hence the shifted copies. */
  private static void filterRow(float[] row, float[] taps, float[] shifted, float[] filtered) {
    Arrays.fill(filtered, 0);
    for (int tap = 0; tap < taps.length; tap++) {
      System.arraycopy(row, tap, shifted, 0, shifted.length);
      addScaled(shifted, taps[tap], filtered);
    }
  }

  private static void addScaled(float[] source, float weight, float[] sum) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] += source[x] * weight;
    }
  }

  /**
   * With s = var(a + b) and d = var(a - b), twice the covariance is (s - d) / 2 and the variances
   * sum to (s + d) / 2. Equal planes have d = 0 without rounding, so they score exactly 1.
   */
  private static Means sumRow(
      float[] meanA, float[] meanB, float[] sumSquared, float[] differenceSquared) {
    double similarity = 0;
    double contrastStructure = 0;
    for (int x = 0; x < meanA.length; x++) {
      float sum = meanA[x] + meanB[x];
      float difference = meanA[x] - meanB[x];
      float s = sumSquared[x] - sum * sum + 2 * C2;
      float d = differenceSquared[x] - difference * difference;
      float structure = (s - d) / (s + d);
      float brightness = (sum + 2 * CENTRE) * (sum + 2 * CENTRE) + 2 * C1;
      float offset = difference * difference;
      contrastStructure += structure;
      similarity += structure * ((brightness - offset) / (brightness + offset));
    }
    return new Means(similarity, contrastStructure);
  }

  private static float[] gaussian(int window) {
    double[] weights = new double[window];
    Arrays.setAll(weights, tap -> Math.exp(-0.5 * Math.pow((tap - (window >> 1)) / SIGMA, 2)));
    double sum = Arrays.stream(weights).sum();
    float[] taps = new float[window];
    for (int tap = 0; tap < window; tap++) {
      taps[tap] = (float) (weights[tap] / sum);
    }
    return taps;
  }

  private record Means(double similarity, double contrastStructure) {}

  /** One scale of a plane, centred on zero. */
  private static final class Samples {
    final int width;
    final float[][] rows;

    Samples(int width, int height) {
      this.width = width;
      this.rows = new float[height][width];
    }

    static Samples of(SamplePlane plane) {
      Samples samples = new Samples(plane.width(), plane.height());
      byte[] bytes = plane.bytes();
      short[] shorts = plane.shorts();
      float scale = 255f / plane.maxValue();
      for (int y = 0; y < plane.height(); y++) {
        float[] row = samples.rows[y];
        int start = plane.offset() + y * plane.stride();
        if (plane.isWide()) {
          for (int x = 0; x < row.length; x++) {
            row[x] = shorts[start + x] * scale - CENTRE;
          }
        } else {
          for (int x = 0; x < row.length; x++) {
            row[x] = (bytes[start + x] & 0xff) - CENTRE;
          }
        }
      }
      return samples;
    }

    /** Averages 2x2 blocks; an odd last row or column is left out. */
    Samples halved() {
      Samples half = new Samples(width / 2, rows.length / 2);
      for (int y = 0; y < half.rows.length; y++) {
        float[] upper = rows[2 * y];
        float[] lower = rows[2 * y + 1];
        for (int x = 0; x < half.width; x++) {
          half.rows[y][x] = (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1]) / 4;
        }
      }
      return half;
    }
  }
}
