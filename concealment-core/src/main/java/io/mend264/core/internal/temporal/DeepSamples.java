package io.mend264.core.internal.temporal;

import io.mend264.core.Concealer;
import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.SampleFrame;
import io.mend264.core.SamplePlane;
import io.mend264.core.Workers;

/**
 * Lets methods that are written for 8-bit 4:2:0 work on any format, changing only lost samples.
 *
 * <p>A method sees rounded samples. Of all the deep values that round to its result, a lost sample
 * gets the one nearest to the interpolation of the received samples at full depth. So the method
 * decides the upper eight bits, and smooth areas show no steps.
 */
final class DeepSamples {
  private DeepSamples() {}

  /** Has a spatial method fill the lost macroblocks of one plane. */
  static void conceal(Concealer method, SamplePlane plane, LossMap losses, Workers workers) {
    LossMask mask = mask(plane, losses);
    Plane narrow = plane.isWide() ? Plane.allocate(plane.width(), plane.height()) : plane.asPlane();
    if (plane.isWide()) {
      plane.copyTo(SamplePlane.of(narrow));
    }
    PlugIns.run(method.name(), () -> method.conceal(narrow, mask, workers));
    if (plane.isWide()) {
      widen(narrow, plane, mask);
    }
  }

  /** Copies the lost macroblocks of an 8-bit 4:2:0 frame into one of another format. */
  static void takeBack(Frame from, SampleFrame to, LossMap losses) {
    for (int index = 0; index < 3; index++) {
      SamplePlane plane = DamagedScene.plane(to, index);
      widen(from.planes().get(index), plane, mask(plane, losses));
    }
  }

  /** Methods take square blocks, so a macroblock's chroma in 4:2:2 is two of them. */
  private static LossMask mask(SamplePlane plane, LossMap losses) {
    int columns = losses.columns();
    int size = plane.width() / columns;
    LossMap blocks =
        plane.height() == size * losses.rows()
            ? losses
            : LossMap.of(
                columns, 2 * losses.rows(), at -> losses.isLost(at % columns, at / columns / 2));
    return LossMask.ofBlocks(blocks, size, plane.width(), plane.height());
  }

  private static void widen(Plane narrow, SamplePlane plane, LossMask mask) {
    LossMap blocks = mask.blocks();
    int size = mask.blockSize();
    for (int column = 0; column < blocks.columns(); column++) {
      for (int row = 0; row < blocks.rows(); row++) {
        int first = row;
        while (row < blocks.rows() && blocks.isLost(column, row)) {
          row++;
        }
        for (int x = size * column; row > first && x < size * (column + 1); x++) {
          widenRun(narrow, plane, x, size * first, size * row);
        }
      }
    }
  }

  /** Fills the lost samples of a column from {@code top} to before {@code bottom}. */
  private static void widenRun(Plane narrow, SamplePlane plane, int x, int top, int bottom) {
    int step = 1 << (plane.bitDepth() - 8);
    int above = top > 0 ? plane.get(x, top - 1) : -1;
    int below = bottom < plane.height() ? plane.get(x, bottom) : above;
    above = above < 0 ? below : above;
    int narrowX = x * narrow.width() / plane.width();
    for (int y = top; y < bottom; y++) {
      int centre = step * narrow.get(narrowX, y * narrow.height() / plane.height());
      int smooth = above + Math.round((below - above) * (y - top + 1f) / (bottom - top + 1));
      // The brightest 8-bit value also stands for all that was clipped to it.
      int highest = centre == 255 * step ? plane.maxValue() : centre + (step - 1) / 2;
      boolean isNear = above >= 0 && Math.abs(smooth - centre) <= 2 * step;
      plane.set(x, y, isNear ? Math.max(centre - step / 2, Math.min(highest, smooth)) : centre);
    }
  }
}
