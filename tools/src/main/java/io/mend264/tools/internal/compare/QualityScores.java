package io.mend264.tools.internal.compare;

import com.google.gson.stream.JsonWriter;
import io.mend264.core.LossMask;
import io.mend264.core.Quality;
import io.mend264.core.SampleFrame;
import io.mend264.core.internal.metrics.SquaredError;
import io.mend264.core.internal.metrics.StructuralSimilarity;
import io.mend264.tools.internal.common.Messages;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The metrics of one picture, or their sums over several. Errors are on the scale of 8 bits, and
 * are averaged before they become decibels, so that one perfect picture does not make a video's
 * PSNR infinite.
 *
 * @param pictures how many pictures are summed
 * @param luma the sum of the pictures' mean squared errors in luma
 * @param cb the same for Cb
 * @param cr the same for Cr
 * @param lostError the squared error of luma, summed over the lost pixels
 * @param lostPixels the number of lost pixels
 * @param ssim the sum of the pictures' luma SSIM
 * @param msSsim the sum of the pictures' luma MS-SSIM
 */
record QualityScores(
    long pictures,
    double luma,
    double cb,
    double cr,
    double lostError,
    long lostPixels,
    double ssim,
    double msSsim) {
  static final QualityScores NONE = new QualityScores(0, 0, 0, 0, 0, 0, 0, 0);

  static QualityScores measure(SampleFrame a, SampleFrame b, @Nullable LossMask lost) {
    long lostPixels = lost == null ? 0 : count(lost);
    return new QualityScores(
        1,
        SquaredError.mean(a.luma(), b.luma()),
        SquaredError.mean(a.cb(), b.cb()),
        SquaredError.mean(a.cr(), b.cr()),
        lost == null || lostPixels == 0
            ? 0
            : SquaredError.mean(a.luma(), b.luma(), lost) * (double) lostPixels,
        lostPixels,
        StructuralSimilarity.singleScale(a.luma(), b.luma()),
        StructuralSimilarity.multiScale(a.luma(), b.luma()));
  }

  QualityScores plus(QualityScores other) {
    return new QualityScores(
        pictures + other.pictures,
        luma + other.luma,
        cb + other.cb,
        cr + other.cr,
        lostError + other.lostError,
        lostPixels + other.lostPixels,
        ssim + other.ssim,
        msSsim + other.msSsim);
  }

  static String heading(boolean masked) {
    return line(
        "picture", "PSNR-Y", "PSNR-Cb", "PSNR-Cr", "SSIM", "MS-SSIM", masked ? "PSNR-lost" : "");
  }

  String row(String label, boolean masked) {
    return line(
        label,
        Messages.decimal(Quality.psnr(mean(luma)), 3),
        Messages.decimal(Quality.psnr(mean(cb)), 3),
        Messages.decimal(Quality.psnr(mean(cr)), 3),
        Messages.decimal(mean(ssim), 5),
        Messages.decimal(mean(msSsim), 5),
        masked ? Messages.decimal(Quality.psnr(lostError / (double) lostPixels), 3) : "");
  }

  void writeTo(JsonWriter json, boolean masked) throws IOException {
    writeError(json, "y", mean(luma));
    writeError(json, "cb", mean(cb));
    writeError(json, "cr", mean(cr));
    if (masked) {
      writeError(json, "lost", lostError / (double) lostPixels);
    }
    json.name("ssim").value(finite(mean(ssim)));
    json.name("ms_ssim").value(finite(mean(msSsim)));
  }

  private double mean(double sum) {
    return sum / (double) pictures;
  }

  private static void writeError(JsonWriter json, String part, double mse) throws IOException {
    json.name("mse_" + part).value(finite(mse));
    json.name("psnr_" + part).value(finite(Quality.psnr(mse)));
  }

  /** JSON has no infinity and no NaN. */
  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static String line(Object... cells) {
    return String.format(Locale.ROOT, "%7s %8s %8s %8s %8s %8s %10s", cells).stripTrailing();
  }

  private static long count(LossMask lost) {
    long count = 0;
    for (int y = 0; y < lost.height(); y++) {
      for (int x = 0; x < lost.width(); x++) {
        count += lost.isLost(x, y) ? 1 : 0;
      }
    }
    return count;
  }
}
