package io.mend264.codec.internal.lookahead;

import io.mend264.codec.DamageReport;
import io.mend264.codec.LossCause;
import io.mend264.codec.PictureType;
import io.mend264.codec.internal.output.OutputPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.repair.TimedFrames;
import io.mend264.core.LossMap;
import io.mend264.core.internal.lookahead.TracedPicture;
import io.mend264.core.internal.temporal.MotionField;
import java.util.Map;

/** Shows the decoder's finished pictures to an error trace. */
final class Tracing {
  /** The name under which reports count the macroblocks that other pictures filled. */
  private static final String TEMPORAL = "adaptive";

  private Tracing() {}

  /** Returns a view that is valid until the picture is closed. */
  static TracedPicture of(OutputPicture picture) {
    FrameBuffer buffer = picture.buffer();
    DamageReport damage = picture.damage();
    LossMap lost = damage.concealed();
    return new TracedPicture(
        buffer.samples.frame(),
        buffer.time(),
        TimedFrames.motion(buffer),
        lost,
        tainted(buffer),
        isWithoutPast(damage, lost));
  }

  private static LossMap tainted(FrameBuffer buffer) {
    return LossMap.of(buffer.columns, buffer.rows, at -> buffer.isTainted() && buffer.taint[at]);
  }

  /** What look-ahead has filled already is no longer fog. */
  private static boolean isWithoutPast(DamageReport damage, LossMap lost) {
    LossMap unreferenced = damage.causes().get(LossCause.MISSING_REFERENCE);
    Map<String, Double> filled = damage.macroblocksByMethod();
    double count = withoutPast(lost, filled, unreferenced == null ? 0 : unreferenced.lostCount());
    return 2 * (count - filled.getOrDefault(Advisor.METHOD, 0.0)) > lost.lostCount();
  }

  /**
   * Returns how many of the lost macroblocks no earlier picture helped to fill.
   *
   * @param unreferenced how many were lost for want of any reference, whose grey stand-in is no
   *     help
   */
  static double withoutPast(LossMap lost, Map<String, Double> filled, int unreferenced) {
    return Math.max(unreferenced, lost.lostCount() - filled.getOrDefault(TEMPORAL, 0.0));
  }

  /** Returns whether a frame, or at least its first field, is coded without prediction. */
  static boolean isIntra(OutputPicture picture) {
    return picture.type() == PictureType.I
        || (picture.facts().isField()
            && !picture.slices().isEmpty()
            && picture.slices().get(0).type() == PictureType.I);
  }

  /** Returns whether a picture belongs to the chain along which errors travel on. */
  static boolean isInChain(OutputPicture picture) {
    if (!picture.isReference() || picture.type() == PictureType.I) {
      return picture.isReference();
    }
    FrameBuffer buffer = picture.buffer();
    MotionField motion = TimedFrames.motion(buffer);
    for (int y = 0; picture.type() != PictureType.P && y < 2 * buffer.rows; y += 2) {
      for (int x = 0; x < 2 * buffer.columns; x += 2) {
        if (motion.timeOffset(0, x, y) > 0 || motion.timeOffset(1, x, y) > 0) {
          return false;
        }
      }
    }
    return true;
  }
}
