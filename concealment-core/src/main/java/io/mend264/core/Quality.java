package io.mend264.core;

import io.mend264.core.internal.metrics.SquaredError;
import io.mend264.core.internal.metrics.StructuralSimilarity;

/**
 * Full-reference quality metrics on 8-bit planes. Each is symmetric in its two planes, and throws
 * {@link IllegalArgumentException} if their sizes differ. Safe to call from any thread.
 */
public final class Quality {
  private static final double PEAK_SQUARED = 255.0 * 255.0;

  private Quality() {}

  /** Returns the mean squared error. */
  public static double mse(Plane a, Plane b) {
    requireSize(a, b.width(), b.height());
    return SquaredError.mean(SamplePlane.of(a), SamplePlane.of(b));
  }

  /** Returns the mean squared error over the lost samples, or NaN if none is lost. */
  public static double mse(Plane a, Plane b, LossMask lost) {
    requireSize(a, b.width(), b.height());
    requireSize(a, lost.width(), lost.height());
    return SquaredError.mean(SamplePlane.of(a), SamplePlane.of(b), lost);
  }

  /** Returns the peak signal-to-noise ratio in dB for a mean squared error; infinite for 0. */
  public static double psnr(double mse) {
    return 10 * Math.log10(PEAK_SQUARED / mse);
  }

  /** Returns the peak signal-to-noise ratio in dB; infinite for equal planes. */
  public static double psnr(Plane a, Plane b) {
    return psnr(mse(a, b));
  }

  /** Returns the peak signal-to-noise ratio in dB over the lost samples, or NaN if none is lost. */
  public static double psnr(Plane a, Plane b, LossMask lost) {
    return psnr(mse(a, b, lost));
  }

  /**
   * Returns the structural similarity of Wang, Bovik, Sheikh and Simoncelli (2004): the mean over
   * every 11x11 Gaussian window (sigma 1.5) that lies inside the plane. A plane with a side under
   * 11 samples gets the largest odd window that fits.
   */
  public static double ssim(Plane a, Plane b) {
    requireSize(a, b.width(), b.height());
    return StructuralSimilarity.singleScale(SamplePlane.of(a), SamplePlane.of(b));
  }

  /**
   * Returns the multi-scale structural similarity of Wang, Simoncelli and Bovik (2003), from 0 to
   * 1. Its five scales need sides of 176 samples; a smaller plane gets the scales that fit, with
   * their weights scaled to the same sum.
   */
  public static double msSsim(Plane a, Plane b) {
    requireSize(a, b.width(), b.height());
    return StructuralSimilarity.multiScale(SamplePlane.of(a), SamplePlane.of(b));
  }

  private static void requireSize(Plane plane, int width, int height) {
    if (plane.width() != width || plane.height() != height) {
      throw new IllegalArgumentException(
          "cannot compare %dx%d samples with %dx%d"
              .formatted(plane.width(), plane.height(), width, height));
    }
  }
}
