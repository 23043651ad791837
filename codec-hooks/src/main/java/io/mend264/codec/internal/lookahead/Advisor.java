package io.mend264.codec.internal.lookahead;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Hindsight;
import io.mend264.core.LossMap;
import io.mend264.core.Workers;
import io.mend264.core.internal.temporal.MotionField;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Decides which scouts a damaged picture is worth, and hands their findings to concealment. Like
 * concealment, it works on one picture at a time, in decoding order.
 */
final class Advisor {
  /** The method's name in reports. */
  static final String METHOD = "look-ahead";

  /** Losses are filled from later intra data if at least this share of them has no usable past. */
  private static final double WITHOUT_PAST = 0.3;

  /** Nor is it worth a second decoding for a smaller share of the picture. */
  private static final double LEAST_AREA = 0.01;

  /** Scouts decode at most this many pictures for each of the stream's, after a head start. */
  private static final int MOST_WORK = 2;

  private final Scouts scouts;
  private final Workers workers;
  private final MotionScout motionScout;
  private long scoutedPictures;

  Advisor(Scouts scouts, Workers workers) {
    this.scouts = scouts;
    this.workers = workers;
    motionScout = new MotionScout(scouts);
  }

  /**
   * Returns what can be learnt about a picture at or soon after a landmark. Nothing is done yet.
   */
  Hindsight about(CodedPicture picture, Landmark landmark) {
    return new Hindsight() {
      @Override
      public MotionField motion() {
        return motionScout.motionOf(picture, landmark);
      }

      @Override
      public Map<String, Double> improve(LossMap lost, Map<String, Double> filled) {
        double withoutPast = Tracing.withoutPast(lost, filled, unreferenced(picture));
        if (!isWorthBackfill(picture, lost, withoutPast)
            || scoutedPictures
                > MOST_WORK * (landmark.place().entry().pictures + TapeEntry.REACH_PICTURES)) {
          return filled;
        }
        rest();
        Backfill backfill =
            new Backfill(picture.frame, lost, 2 * withoutPast > lost.lostCount(), workers);
        double changed = backfill.run(scouts.decoding(landmark), landmark.place().entry());
        scoutedPictures += backfill.pictures();
        return changed == 0 ? filled : share(filled, changed, lost.lostCount());
      }
    };
  }

  private static int unreferenced(CodedPicture picture) {
    int count = 0;
    for (int address = 0; address < picture.macroblocks.count(); address++) {
      count += picture.causeOf(address) == LossCause.MISSING_REFERENCE ? 1 : 0;
    }
    return count;
  }

  private static boolean isWorthBackfill(CodedPicture picture, LossMap lost, double withoutPast) {
    boolean reference =
        picture.slices.isEmpty()
            ? !picture.recent.isEmpty()
            : picture.slices.get(0).header.reference;

    return reference
        && !picture.frame.layout.separatePlanes()
        && withoutPast >= WITHOUT_PAST * lost.lostCount()
        && withoutPast >= LEAST_AREA * lost.columns() * lost.rows();
  }

  /** Gives look-ahead the macroblocks that it changed, out of the other methods' shares. */
  private static Map<String, Double> share(Map<String, Double> filled, double changed, int lost) {
    Map<String, Double> shares = new LinkedHashMap<>();
    if (changed < lost) {
      filled.forEach((method, count) -> shares.put(method, count * (1 - changed / lost)));
    }
    shares.put(METHOD, changed);
    return shares;
  }

  /** Gives up all memory until the next picture. */
  void rest() {
    motionScout.rest();
  }
}
