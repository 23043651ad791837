package io.mend264.tools.internal.experiment;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one run measured.
 *
 * @param formatVersion the version of the file that holds it
 * @param streamBytes the size of the undamaged stream
 * @param nominalRate the rate that the loss model aims for, or NaN
 * @param packetsExposed the packets that could have been lost
 * @param packetsLost those that were
 * @param pictures a score for each picture of the input
 * @param crop a detail to look at, kept for the first seed only
 */
record RunResult(
    int formatVersion,
    long streamBytes,
    double nominalRate,
    long packetsExposed,
    long packetsLost,
    List<Score> pictures,
    @Nullable Crop crop) {

  /**
   * One picture's luma against the input's.
   *
   * @param type I, P, MISSING if the decoder made it up, or FROZEN if it gave none
   * @param lostMacroblocks how many were concealed
   * @param lostPixels how many pixels of the input they cover
   * @param pixels how many the picture has
   * @param mse the mean squared error of the whole picture
   * @param lostMse that of the lost pixels, or 0 without any
   * @param cleanMse that of the whole picture in the undamaged stream
   * @param ssim the structural similarity
   * @param msSsim the multi-scale structural similarity
   * @param timeMs the processor time spent decoding and concealing
   * @param spatialMacroblocks how many the spatial method filled; null in release 0.1.0's files
   * @param temporalMacroblocks the same for the temporal method
   */
  record Score(
      String type,
      int lostMacroblocks,
      long lostPixels,
      long pixels,
      double mse,
      double lostMse,
      double cleanMse,
      double ssim,
      double msSsim,
      double timeMs,
      @Nullable Double spatialMacroblocks,
      @Nullable Double temporalMacroblocks) {}

  /** Says that a method threw in a run, which therefore has no result. */
  record Failure(int formatVersion, String cause) {}

  /** A square of one picture as Base64 PNGs: the input, the input with its losses, the result. */
  record Crop(
      int picture, int x, int y, String original, String damaged, String result, double psnr) {}
}
