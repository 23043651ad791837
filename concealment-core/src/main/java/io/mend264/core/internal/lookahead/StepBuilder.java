package io.mend264.core.internal.lookahead;

import io.mend264.core.Plane;
import io.mend264.core.Workers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out the {@link TraceStep} between two pictures.
 *
 * <p>Where the later picture is predicted from a tainted block, it holds that block's error, and
 * the coded vector links the two. Elsewhere the block's path is estimated. If it leads to intact
 * intra data, the difference along it is an observation of the error.
 */
final class StepBuilder {
  /** A picture with a smaller share of predicted blocks may begin another scene. */
  private static final float CONTINUOUS = 0.5f;

  /** A picture with a smaller share of predicted blocks is intra by the encoder's plan. */
  private static final float INTRA = 0.02f;

  /** How much of a block the later picture must be predicted from, for a link. */
  private static final float LINKED = 0.3f;

  /** How much of a block must land on intact intra data, for an observation. */
  private static final float RENEWED = 0.2f;

  /** The share of a correction that is kept along each kind of path. */
  private static final float KEPT_LINKED = 0.98f;

  private static final float KEPT_UNLINKED = 0.6f;
  private static final float KEPT_LEAVING = 0.9f;

  /** The share of an observation that is kept of a block that has mostly left the picture. */
  private static final float SEEN_LEAVING = 0.4f;

  /** How far matching is trusted in a block without error, and the variance that halves that. */
  private static final float MATCH_WEIGHT = 0.75f;

  private static final float MATCH_VARIANCE = 16;

  /** The scale of the noise in an observation; see {@link #gain}. */
  private static final float NOISE = 36;

  private static final float UNPLANNED_NOISE = 7.5f;
  private static final float LEAST_GAIN = 0.1f;

  /** A picture with what has been worked out about it. */
  record Known(TracedPicture picture, BlockVectors velocities, ErrorVariance variance) {}

  private final Known earlier;
  private final Known later;
  private final BlockVectors coded;
  private final BlockVectors after;
  private final float predictedShare;
  private final float span;
  private final int columns;
  private final int rows;
  private final TraceStep step;

  /** Takes the two pictures, and the one after them if there is one. */
  StepBuilder(Known earlier, Known later, @Nullable Known third) {
    this.earlier = earlier;
    this.later = later;
    long time = earlier.picture.time();
    span = later.picture.time() - time;
    columns = earlier.picture.columns();
    rows = earlier.picture.rows();
    predictedShare = later.velocities.knownShare();
    coded = later.velocities.movedBy(-span, LINKED);
    after =
        third == null || predictedShare >= CONTINUOUS
            ? new BlockVectors(0, 0)
            : third.velocities.movedBy((float) (time - third.picture.time()), LINKED);
    step = new TraceStep(time, later.picture.time(), columns, rows);
  }

  /** Returns the step, which carries nothing back across a change of scene. */
  TraceStep build(Workers workers) {
    if (earlier.picture.tainted().isEmpty()) {
      return step;
    }
    SceneMatch match =
        predictedShare >= CONTINUOUS
            ? SceneMatch.CONTINUOUS
            : SceneMatch.of(
                earlier.picture.tainted(), newSearch(), newPrior(SceneMatch.CONTINUOUS));
    if (match.sameScene()) {
      workers.forEach(rows / 2, row -> new RowBuilder(match).build(row));
    } else {
      step.markCut();
    }
    return step;
  }

  private FlowSearch newSearch() {
    return new FlowSearch(earlier.picture.frame().luma(), later.picture.frame().luma());
  }

  private FlowPrior newPrior(SceneMatch match) {
    return new FlowPrior(coded, earlier.velocities, after, span, match);
  }

  /**
   * Returns how much of a block at a place in the later picture, in blocks, is intact intra data.
   */
  private float renewedShare(float x, float y) {
    int left = (int) Math.floor(x);
    int top = (int) Math.floor(y);
    float share = 0;
    for (int i = 0; i < 4; i++) {
      int column = BlockSampler.clamp(left + (i & 1), columns);
      int row = BlockSampler.clamp(top + (i >> 1), rows);
      if (!later.velocities.known[row * columns + column]
          && !later.picture.tainted().isLost(column / 2, row / 2)) {
        share += (1 - Math.abs(x - left - (i & 1))) * (1 - Math.abs(y - top - (i >> 1)));
      }
    }
    return share;
  }

  /**
   * Returns the share of an observed difference that is taken to be the earlier picture's error,
   * and not a change of the scene or a wrong path. The odds rise with the error that was expected
   * and with the one that is seen, and fall with the doubt about the path and with the texture that
   * a wrong path would misplace. A lone intra block is often one that the encoder could not
   * predict, so there only long odds count.
   */
  private float gain(float expected, float seen, float texture, float doubt) {
    float odds =
        (float) Math.sqrt(expected * Math.sqrt(seen / Math.sqrt(texture + 1)) / doubt) / NOISE;
    if (predictedShare >= INTRA) {
      odds *= odds / UNPLANNED_NOISE;
    }
    return odds / (1 + odds);
  }

  /** The work on one row of macroblocks. */
  private final class RowBuilder {
    private final FlowSearch search = newSearch();
    private final FlowPrior prior;
    private final BlockSampler sampler = new BlockSampler();
    private final int[] difference = new int[Correction.BLOCK_SAMPLES];

    RowBuilder(SceneMatch match) {
      prior = newPrior(match);
    }

    void build(int row) {
      for (int column = 0; column < columns / 2; column++) {
        if (earlier.picture.tainted().isLost(column, row)) {
          buildMacroblock(column, row);
        }
      }
    }

    private void buildMacroblock(int left, int top) {
      boolean searched = false;
      for (int i = 0; i < 4; i++) {
        int column = 2 * left + (i & 1);
        int row = 2 * top + (i >> 1);
        int block = row * columns + column;
        if (coded.known[block]) {
          step.link(block, span * coded.x[block], span * coded.y[block]);
        } else {
          if (!searched) {
            prior.moveTo(left, top);
            prior.suggest(search.bestX / 4f, search.bestY / 4f);
            search.search(
                left,
                top,
                prior,
                0,
                MATCH_WEIGHT / (1 + earlier.variance.total[block] / MATCH_VARIANCE));
            searched = true;
          }
          step.link(block, search.bestX / 4f, search.bestY / 4f);
        }
        follow(column, row, block);
      }
    }

    private void follow(int column, int row, int block) {
      float x = step.targetX(column, row) / (8f * BlockSampler.PHASES);
      float y = step.targetY(column, row) / (8f * BlockSampler.PHASES);
      boolean leaves = x < -0.5f || y < -0.5f || x > columns - 0.5f || y > rows - 0.5f;
      boolean renewed = renewedShare(x, y) >= RENEWED;
      // Next to fog, even a correction from nearly the right place is an improvement.
      float ofPath =
          earlier.variance.isFog(block) ? 1 : coded.known[block] ? KEPT_LINKED : KEPT_UNLINKED;
      step.setShare(
          block,
          (leaves ? KEPT_LEAVING : ofPath) * later.variance.inheritedShare(x, y),
          leaves || (!coded.known[block] && !renewed));
      if (!renewed) {
        return;
      }
      subtract(column, row);
      float texture =
          ErrorVariance.texture(
              later.picture.frame().luma(),
              BlockSampler.clamp(Math.round(x), columns),
              BlockSampler.clamp(Math.round(y), rows));
      float doubt = coded.known[block] ? FlowPrior.LEAST_DOUBT : prior.doubt;
      float gain =
          (leaves ? SEEN_LEAVING : 1)
              * gain(
                  earlier.variance.total[block],
                  Correction.energy(difference, 0, difference.length)
                      / (64f * Correction.UNIT * Correction.UNIT),
                  texture,
                  doubt);
      if (gain > LEAST_GAIN) {
        int weight = Math.round(gain * (1 << Correction.WEIGHT_BITS));
        for (int i = 0; i < difference.length; i++) {
          difference[i] = difference[i] * weight / (1 << Correction.WEIGHT_BITS);
        }
        step.observe(column, row, difference);
      }
    }

    private void subtract(int column, int row) {
      List<Plane> own = earlier.picture.frame().planes();
      List<Plane> next = later.picture.frame().planes();
      for (int plane = 0, i = 0; plane < 3; plane++) {
        int side = Correction.side(plane);
        int shift = plane == 0 ? 0 : 1;
        int[] moved =
            sampler.read(
                next.get(plane),
                step.targetX(column, row) >> shift,
                step.targetY(column, row) >> shift,
                side);
        Plane from = own.get(plane);
        for (int y = 0; y < side; y++) {
          int at = from.offset() + (row * side + y) * from.stride() + column * side;
          for (int x = 0; x < side; x++) {
            difference[i++] = moved[y * side + x] - Correction.UNIT * (from.data()[at + x] & 0xff);
          }
        }
      }
    }
  }
}
