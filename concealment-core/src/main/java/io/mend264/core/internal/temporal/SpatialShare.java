package io.mend264.core.internal.temporal;

import io.mend264.core.LossMap;
import io.mend264.core.SamplePlane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decides how much of each lost macroblock comes from the spatial method, and mixes it in. The
 * evidence is the error that the best motion left at the border, against the border's roughness,
 * which is what a spatial method would miss; and the mismatch of the picture as a whole.
 */
final class SpatialShare {
  private static final float ERROR_FLOOR = 0.5f;
  private static final float ROUGHNESS_FLOOR = 1.5f;

  /** The log2 ratio of error to roughness at which the two methods are equally good. */
  private static final float BALANCE = -0.2f;

  /** How fast the share rises with that ratio. */
  private static final float SLOPE = 0.4f;

  /** The weight of each lost neighbour's ratio beside a macroblock's own. */
  private static final float NEIGHBOURS = 0.4f;

  /** Between these mismatches the picture goes from the same scene to a new one. */
  private static final float SAME_SCENE = 0.75f;

  private static final float NEW_SCENE = 0.95f;

  /** How far a new scene moves the ratio: only a near-perfect match, as of a logo, survives. */
  private static final float NEW_SCENE_SHIFT = 4f;

  /** Smaller shares are not worth the spatial method's time. */
  private static final float LEAST_SHARE = 0.25f;

  /** In large pictures only a clear failure of motion is: this log2 ratio. */
  private static final float LEAST_RATIO_WHEN_QUICK = 1.5f;

  /** Or a visible one: this much of the mean error at the border is left to the spatial method. */
  private static final float LEAST_ERROR_WHEN_QUICK = 3f;

  /** The log2 ratio of each lost macroblock; not a number where there is no border. */
  private final float[] ratios;

  private final float[] errors;
  private final float[] shares;
  private final List<SamplePlane> saved = new ArrayList<>();
  private int wholly;

  SpatialShare(int macroblocks) {
    ratios = new float[macroblocks];
    errors = new float[macroblocks];
    shares = new float[macroblocks];
  }

  /** Returns whether a mismatch is so large that no motion is worth a search. */
  static boolean isNewScene(float mismatch) {
    return mismatch >= NEW_SCENE;
  }

  /** Notes the evidence of one lost macroblock; a negative error means that there is none. */
  void note(int address, float error, float roughness) {
    errors[address] = error;
    ratios[address] =
        error < 0
            ? Float.NaN
            : FastMath.log2((error + ERROR_FLOOR) / (roughness + ROUGHNESS_FLOOR));
  }

  /** Returns the macroblocks that need the spatial method, once all lost ones are noted. */
  LossMap decide(DamagedScene scene, float mismatch, boolean mayBlend, SearchLevel level) {
    float newScene = clamp((mismatch - SAME_SCENE) / (NEW_SCENE - SAME_SCENE));

    Arrays.fill(shares, 0);
    wholly = 0;
    for (int address = 0; address < shares.length; address++) {
      if (scene.losses().isLost(address)) {
        float share = newScene;
        if (!Float.isNaN(ratios[address])) {
          float ratio =
              smoothedRatio(scene, address % scene.columns, address / scene.columns)
                  + NEW_SCENE_SHIFT * newScene;
          share = clamp(0.5f + SLOPE * (ratio - BALANCE));
          boolean worthwhile =
              level == SearchLevel.THOROUGH
                  || ratio >= LEAST_RATIO_WHEN_QUICK
                  || share * errors[address] >= LEAST_ERROR_WHEN_QUICK;
          share = worthwhile ? share : 0;
        }
        share = mayBlend ? share : Math.round(share);
        shares[address] = share < LEAST_SHARE ? 0 : share;
        wholly += share == 1 ? 1 : 0;
      }
    }
    return LossMap.of(scene.columns, scene.rows, address -> shares[address] > 0);
  }

  /** Returns how many macroblocks keep nothing of their temporal fill. */
  int whollySpatial() {
    return wholly;
  }

  /** Returns the sum of all macroblocks' shares. */
  double total() {
    double sum = 0;
    for (float share : shares) {
      sum += share;
    }
    return sum;
  }

  /** Returns whether a macroblock comes mostly from the spatial method. */
  boolean isMostlySpatial(int address) {
    return shares[address] > 0.5f;
  }

  private float smoothedRatio(DamagedScene scene, int column, int row) {
    float sum = 0;
    float total = 0;
    for (int i = 0; i < 9; i++) {
      int otherColumn = column + i % 3 - 1;
      int otherRow = row + i / 3 - 1;
      if (scene.isLost(otherColumn, otherRow)) {
        float ratio = ratios[otherRow * scene.columns + otherColumn];
        float weight = Float.isNaN(ratio) ? 0 : i == 4 ? 1 : NEIGHBOURS;
        sum += weight == 0 ? 0 : weight * ratio;
        total += weight;
      }
    }
    return sum / total;
  }

  private static float clamp(float share) {
    return Math.max(0, Math.min(1, share));
  }

  /** Keeps the temporal fill of the macroblocks that will be mixed. */
  void save(DamagedScene scene) {
    saved.clear();
    for (int address = 0; address < shares.length; address++) {
      for (int index = 0; index < 3 && isMixed(address); index++) {
        saved.add(block(scene, index, address).view().copy());
      }
    }
  }

  /** Mixes what {@link #save} kept with what the spatial method has written since. */
  void mix(DamagedScene scene) {
    float[] corners = new float[4];
    float[] temporal = new float[256];
    float[] mixed = new float[256];
    int kept = 0;
    for (int address = 0; address < shares.length; address++) {
      if (!isMixed(address)) {
        continue;
      }
      int column = address % scene.columns;
      int row = address / scene.columns;
      for (int corner = 0; corner < 4; corner++) {
        corners[corner] = shareAtCorner(scene, column + (corner & 1), row + (corner >> 1));
      }
      for (int index = 0; index < 3; index++) {
        BlockShape block = block(scene, index, address);
        block.load(mixed);
        SampleTiles.load(saved.get(kept++), 0, 0, block.width(), block.height(), temporal);
        mixBlock(block, corners, temporal, mixed);
        block.store(mixed);
      }
    }
    saved.clear();
  }

  private boolean isMixed(int address) {
    return shares[address] > 0 && shares[address] < 1;
  }

  private static BlockShape block(DamagedScene scene, int index, int address) {
    return BlockShape.of(
        scene.target.samples(), index, address % scene.columns, address / scene.columns);
  }

  /** Shares are interpolated between corners, so that the mix shows no block edges. */
  private float shareAtCorner(DamagedScene scene, int column, int row) {
    float sum = 0;
    int count = 0;
    for (int i = 0; i < 4; i++) {
      if (scene.isLost(column - (i & 1), row - (i >> 1))) {
        sum += shares[(row - (i >> 1)) * scene.columns + column - (i & 1)];
        count++;
      }
    }
    return sum / count;
  }

  private static void mixBlock(BlockShape block, float[] corners, float[] temporal, float[] mixed) {
    for (int line = 0, at = 0; line < block.height(); line++) {
      float down = (line + 0.5f) / block.height();
      float left = corners[0] + down * (corners[2] - corners[0]);
      float right = corners[1] + down * (corners[3] - corners[1]);
      for (int i = 0; i < block.width(); i++, at++) {
        float share = left + (i + 0.5f) / block.width() * (right - left);
        mixed[at] = temporal[at] + share * (mixed[at] - temporal[at]);
      }
    }
  }
}
