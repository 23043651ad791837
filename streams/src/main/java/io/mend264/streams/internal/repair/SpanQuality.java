package io.mend264.streams.internal.repair;

import io.mend264.codec.NalUnit;
import io.mend264.streams.internal.encode.SpanEncoder;
import java.util.function.IntFunction;

/**
 * Chooses the quantiser of each re-encoded picture. Reproducing decoded video, its artefacts
 * included, takes more bits than the source spent, so the aim slides with the cost: the more a
 * picture exceeds the source's usual size, the more error it may have, down to a floor at which the
 * error is still invisible. A source that can afford it gets far better than that.
 */
final class SpanQuality {
  /** No picture is further than this from the concealed one, as PSNR over all planes. */
  static final double FLOOR_DB = 43;

  private static final double LOWEST_AIM_DB = 44.5;

  /** The aim for a picture of the source's usual size, and its fall with each doubling. */
  private static final double AIM_AT_EQUAL_SIZE_DB = 51;

  private static final double DB_PER_DOUBLING = 3.2;
  private static final double DB_PER_QP = 0.6;

  /** The share of a miss, in QP for each dB, that the next picture makes up for. */
  private static final double GAIN = 0.4;

  private static final int FIRST_QP = 21;
  private static final int FINEST_QP = 4;

  /** A still scene meets any aim at any quantiser, and must not drive it up without end. */
  private static final int COARSEST_QP = 28;

  /** The pictures that follow an intra picture inherit its precision. */
  private static final int INTRA_QP_OFFSET = -2;

  private static final int AVERAGED_FRAMES = 128;

  private double qp = FIRST_QP;
  private double usualBytes = 1;
  private int observed;

  /** Returns the PSNR of a mean squared error on the scale of 8-bit samples. */
  static double decibels(double meanSquaredError) {
    return 10 * StrictMath.log10(255.0 * 255 / Math.max(meanSquaredError, 1e-3));
  }

  /** Takes note of the size of an undamaged frame of the source. */
  void observe(long bytes) {
    observed = Math.min(observed + 1, AVERAGED_FRAMES);
    usualBytes += (bytes - usualBytes) / observed;
  }

  /** Returns the first attempt that is not below the floor. */
  SpanEncoder.Coded encode(boolean intra, IntFunction<SpanEncoder.Coded> attempt) {
    while (true) {
      int chosen = (int) Math.round(qp) + (intra ? INTRA_QP_OFFSET : 0);
      SpanEncoder.Coded coded = attempt.apply(chosen);
      double db = decibels(coded.meanSquaredError());
      if (db >= FLOOR_DB || qp <= FINEST_QP) {
        if (!intra && observed > 0) {
          adapt(db, coded.slices().stream().mapToLong(NalUnit::size).sum());
        }
        return coded;
      }
      qp = Math.max(FINEST_QP, qp - (LOWEST_AIM_DB - db) / DB_PER_QP);
    }
  }

  private void adapt(double db, long bytes) {
    double doublings = StrictMath.log(bytes / usualBytes) / StrictMath.log(2);
    double aim = Math.max(LOWEST_AIM_DB, AIM_AT_EQUAL_SIZE_DB - DB_PER_DOUBLING * doublings);
    double step = GAIN * (doublings < 0 ? Math.min(db - aim, doublings) : db - aim);
    qp = Math.max(FINEST_QP, Math.min(COARSEST_QP, qp + Math.max(-1, Math.min(1, step))));
  }
}
