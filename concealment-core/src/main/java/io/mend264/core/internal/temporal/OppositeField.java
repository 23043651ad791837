package io.mend264.core.internal.temporal;

import io.mend264.core.LossMap;
import io.mend264.core.SampleFrame;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Mixes the nearest field of the opposite parity into a concealed field. It is nearer in time than
 * any of the same parity, but its lines lie between the lost ones. So it is the better source where
 * things change and have little vertical detail. The change is seen by predicting it from its own
 * predecessor along the recovered motion.
 */
final class OppositeField {
  /** The error of interpolating between lines, as a share of their second difference. */
  private static final float INTERPOLATION = 0.5f;

  private static final float NOISE = 1f;

  /** Smaller shares are left out, so that a still scene stays exact. */
  private static final float LEAST_SHARE = 0.1f;

  private final TimedFrame target;
  private final TimedFrame nearest;
  private final @Nullable TimedFrame before;

  /** From a lost line to the same place in the other field, in quarters of a line. */
  private final int lineOffset;

  private final WidePredictor predictor = new WidePredictor();
  private final float[] other = new float[256];
  private final float[] own = new float[256];

  /**
   * Chooses the sources.
   *
   * @param parity 0 if the target is a top field, and 1 if it is a bottom field
   * @param fields those of the opposite parity; at least one
   */
  OppositeField(TimedFrame target, int parity, List<TimedFrame> fields) {
    List<TimedFrame> sorted = DamagedScene.nearestFirst(target.time(), fields);
    this.target = target;
    this.nearest = sorted.get(0);
    this.before = sorted.size() > 1 ? sorted.get(1) : null;
    this.lineOffset = parity == 0 ? -2 : 2;
  }

  /**
   * Improves the lost macroblocks, and returns the sum of the shares that were mixed in.
   *
   * @param vectors each macroblock's motion over {@code span}, or {@link
   *     PictureConcealer#NO_VECTOR}
   */
  double mix(LossMap losses, int[] vectors, int span) {
    double total = 0;
    for (int address = 0; address < vectors.length; address++) {
      if (!losses.isLost(address)) {
        continue;
      }
      int column = address % losses.columns();
      int row = address / losses.columns();
      boolean moved = vectors[address] != PictureConcealer.NO_VECTOR;
      int vector = moved ? vectors[address] : 0;
      float share = share(column, row, vector, span);
      if (share >= LEAST_SHARE) {
        blend(column, row, along(nearest, vector, span), share);
        total += share;
      }
    }
    return total;
  }

  private int along(TimedFrame field, int vector, int span) {
    return vector == 0
        ? 0
        : MotionVectors.scale(vector, ((float) field.time() - target.time()) / span);
  }

  private float share(int column, int row, int vector, int span) {
    if (before == null) {
      return span == 0 ? 1 : 0;
    }
    BlockShape block = BlockShape.of(target.samples(), 0, column, row);
    // Whole lines in the nearest field keep its detail as it is.
    int toNearest = along(nearest, vector, span);
    int rest = toNearest & 0x00030003;
    Arrays.fill(other, 0);
    Arrays.fill(own, 0);
    predictor.add(nearest.samples().luma(), block, toNearest - rest, 1, other);
    int toBefore = MotionVectors.subtract(along(before, vector, span), rest);
    predictor.add(before.samples().luma(), block, toBefore, 1, own);
    float change = 0;
    float detail = 0;
    for (int i = 16; i < 240; i++) {
      float bend = other[i] - (other[i - 16] + other[i + 16]) / 2;
      change += (other[i] - own[i]) * (other[i] - own[i]);
      detail += bend * bend;
    }
    float noise = 224 * NOISE * (1 << (2 * (block.plane().bitDepth() - 8)));
    return change / (change + INTERPOLATION * INTERPOLATION * detail + noise);
  }

  private void blend(int column, int row, int vector, float share) {
    SampleFrame frame = target.samples();
    for (int index = 0; index < 3; index++) {
      BlockShape block = BlockShape.of(frame, index, column, row);
      block.load(own);
      for (int i = 0; i < block.area(); i++) {
        own[i] *= 1 - share;
      }
      int shifted =
          MotionVectors.add(vector, MotionVectors.of(0, lineOffset * 16 / block.height()));
      predictor.add(DamagedScene.plane(nearest.samples(), index), block, shifted, share, own);
      block.store(own);
    }
  }
}
