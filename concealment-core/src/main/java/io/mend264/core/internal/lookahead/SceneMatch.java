package io.mend264.core.internal.lookahead;

import io.mend264.core.LossMap;
import java.math.BigInteger;

/**
 * How two pictures relate as wholes, though the first may be largely wrong.
 *
 * <p>Even a fog that stands for a lost picture gathers the scene's fine detail, from the residuals
 * that are added to it. So a sample of its macroblocks is sought in the second picture, each at its
 * own place and at a wrong one. In one scene the own place mostly wins; across a cut, half the
 * time. A logo or a caption that outlasts a cut has too few macroblocks to carry the vote.
 *
 * @param sameScene false also where there is too little detail to tell
 * @param shakeX how far intact macroblocks moved beyond what was expected, in samples; a camera
 *     that shakes does so in the damaged ones too
 * @param shakeY the same downwards
 */
record SceneMatch(boolean sameScene, float shakeX, float shakeY) {
  /** For pictures of which one is mostly predicted from the other. */
  static final SceneMatch CONTINUOUS = new SceneMatch(true, 0, 0);

  private static final int SAMPLE = 300;
  private static final int WRONG_PLACE_MACROBLOCKS = 5;
  private static final float MATCH_WEIGHT = 6;
  private static final float LEAST_WINS = 0.62f;

  /** How many standard deviations the wins must be above chance. */
  private static final float SIGNIFICANCE = 3;

  /** The correlation from which a macroblock's vector is believed, and how many such it takes. */
  private static final float GOOD_MATCH = 0.4f;

  private static final int LEAST_WITNESSES = 12;

  static SceneMatch of(LossMap tainted, FlowSearch search, FlowPrior prior) {
    int columns = tainted.columns();
    int macroblocks = columns * tainted.rows();
    int wrongPlace = Math.min(WRONG_PLACE_MACROBLOCKS, columns / 2);
    float[] straysX = new float[SAMPLE];
    float[] straysY = new float[SAMPLE];
    int witnesses = 0;
    int votes = 0;
    int wins = 0;
    long stride = scatteringStride(macroblocks);
    for (int i = 0; i < macroblocks && votes < SAMPLE; i++) {
      int address = (int) (i * stride % macroblocks);
      int column = address % columns;
      int row = address / columns;
      if (!search.hasDetail(column, row)) {
        continue;
      }
      prior.moveTo(column, row);
      search.search(column, row, prior, 0, MATCH_WEIGHT);
      float own = search.detailCorrelation();
      if (own > GOOD_MATCH && !tainted.isLost(address)) {
        straysX[witnesses] = search.bestX / 4f - prior.x;
        straysY[witnesses++] = search.bestY / 4f - prior.y;
      }
      search.search(column, row, prior, wrongPlace, MATCH_WEIGHT);
      votes++;
      wins += own > search.detailCorrelation() ? 1 : 0;
    }
    boolean same = wins >= LEAST_WINS * votes && 2 * wins - votes > SIGNIFICANCE * Math.sqrt(votes);
    return witnesses < LEAST_WITNESSES
        ? new SceneMatch(same, 0, 0)
        : new SceneMatch(
            same, FlowPrior.median(straysX, witnesses), FlowPrior.median(straysY, witnesses));
  }

  /** Steps of the golden section that share no factor with a count visit all of it, well spread. */
  private static long scatteringStride(int count) {
    long stride = count * 618L / 1000 + 1;
    while (BigInteger.valueOf(stride).gcd(BigInteger.valueOf(count)).intValue() > 1) {
      stride++;
    }
    return stride;
  }
}
