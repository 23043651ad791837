package io.mend264.core.internal.temporal;

import io.mend264.core.SampleFrame;
import io.mend264.core.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Fills every lost macroblock of one picture from other pictures. One with a received neighbour is
 * matched at that border. One without follows the dense forecast, if there is one.
 */
final class TemporalFill {
  private final DamagedScene scene;
  private final @Nullable DenseForecast dense;
  private final SampleFrame prediction;
  private final MotionForecast forecast;
  private final RowWorkers rowWorkers;

  /**
   * Prepares the fill.
   *
   * @param scratch a frame like the target, for the dense forecast's prediction
   */
  TemporalFill(
      DamagedScene damaged,
      MotionField following,
      @Nullable DenseForecast dense,
      SampleFrame scratch,
      Workers workers) {
    this.scene = dense == null ? damaged : damaged.withPrediction(scratch);
    this.dense = dense;
    this.prediction = scratch;
    this.forecast = new MotionForecast(scene, following, dense);
    this.rowWorkers = new RowWorkers(scene, workers);
  }

  /** Writes the macroblocks, notes how well each matched, and stores its vector to source 0. */
  void run(BudgetPacer pace, SpatialShare share, int[] vectors) {
    if (dense != null) {
      rowWorkers.forEachRow((tools, row) -> warpRow(row, tools.warper, dense));
    }
    rowWorkers.forEachRow((tools, row) -> fillRow(row, tools, pace, share, vectors));
  }

  /**
   * Predicts the ring around the losses too, which matching reads in luma, and filtering at
   * corners.
   */
  private void warpRow(int row, Warper warper, DenseForecast known) {
    for (int column = 0; column < scene.columns; column++) {
      int planes = scene.isLost(column, row) ? 3 : 0;
      for (int i = 0; i < 9 && planes < 3; i++) {
        int otherColumn = column + i % 3 - 1;
        int otherRow = row + i / 3 - 1;
        if (scene.isLost(otherColumn, otherRow)) {
          planes = scene.touchesReceived(otherColumn, otherRow) ? 1 : 3;
        }
      }
      if (planes > 0) {
        warper.predict(scene, known, column, row, planes, prediction);
      }
    }
  }

  private void fillRow(
      int row, RowScratch tools, BudgetPacer pace, SpatialShare share, int[] vectors) {
    MacroblockConcealer matcher = tools.matcher;
    long previous = Hypothesis.NONE;
    for (int column = 0; column < scene.columns; column++) {
      int address = row * scene.columns + column;
      if (!scene.losses().isLost(address)) {
        continue;
      }
      if (dense != null && !scene.touchesReceived(column, row)) {
        float spreadX = dense.spread(column, row, false);
        float spreadY = dense.spread(column, row, true);
        tools.filter.apply(prediction, scene.target.samples(), column, row, spreadX, spreadY);
        vectors[address] = forecast.vector(column, row);
        share.note(address, -1, 0);
        continue;
      }
      SearchLevel level = pace.next();
      long found =
          pace.isOverdue()
              ? matcher.move(column, row, forecast)
              : matcher.mend(column, row, forecast, previous, level);
      previous = found == forecast.warped() ? scene.along(forecast.vector(column, row)) : found;
      vectors[address] = scene.towardsNearest(previous);
      share.note(address, matcher.borderError(), matcher.borderRoughness());
    }
  }
}
