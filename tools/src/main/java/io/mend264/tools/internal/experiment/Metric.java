package io.mend264.tools.internal.experiment;

import io.mend264.tools.internal.experiment.RunResult.Score;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The measures of a run, or of a single picture, in the order of the tables' columns. */
enum Metric {
  PSNR,
  PSNR_POOLED,
  PSNR_LOST,
  PSNR_CLEAN,
  SSIM,
  MS_SSIM,
  LOST_SHARE,
  TIME_MS,
  SPATIAL_SHARE,
  TEMPORAL_SHARE;

  /** Stands for the infinite PSNR of equal pictures, so that means stay finite. */
  static final double MAX_PSNR = 100;

  String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the measure over some pictures, or NaN if they do not have it. */
  double of(List<Score> pictures) {
    return switch (this) {
      case PSNR -> mean(pictures, score -> psnr(score.mse()));
      case PSNR_POOLED -> psnr(mean(pictures, Score::mse));
      case PSNR_LOST ->
          psnr(
              mean(pictures, score -> score.lostMse() * score.lostPixels())
                  / mean(pictures, Score::lostPixels));
      case PSNR_CLEAN -> mean(pictures, score -> psnr(score.cleanMse()));
      case SSIM -> mean(pictures, Score::ssim);
      case MS_SSIM -> mean(pictures, Score::msSsim);
      case LOST_SHARE -> mean(pictures, Score::lostPixels) / mean(pictures, Score::pixels);
      case TIME_MS -> mean(pictures, Score::timeMs);
      case SPATIAL_SHARE -> share(pictures, Score::spatialMacroblocks);
      case TEMPORAL_SHARE -> share(pictures, Score::temporalMacroblocks);
    };
  }

  static double psnr(double mse) {
    return Math.min(MAX_PSNR, 10 * Math.log10(255.0 * 255.0 / mse));
  }

  private static double share(List<Score> pictures, Function<Score, @Nullable Double> filled) {
    return mean(pictures, score -> Objects.requireNonNullElse(filled.apply(score), Double.NaN))
        / mean(pictures, Score::lostMacroblocks);
  }

  private static double mean(List<Score> pictures, ToDoubleFunction<Score> measure) {
    return pictures.stream().mapToDouble(measure).average().orElse(Double.NaN);
  }
}
