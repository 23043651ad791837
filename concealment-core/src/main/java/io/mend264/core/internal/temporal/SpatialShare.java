package io.mend264.core.internal.temporal;

import io.mend264.core.Frame;
import io.mend264.core.LossMap;
import io.mend264.core.Plane;
import java.util.Arrays;

/**
 * Decides how much of each lost macroblock comes from the spatial method, and mixes it in. The
 * evidence is the error that the best motion left at the border, against the border's roughness,
 * which is what a spatial method would miss; and the mismatch of the picture as a whole.
 */
final class SpatialShare {
  private static final float ERROR_FLOOR = 0.5f;
  private static final float ROUGHNESS_FLOOR = 3f;

  /** The log2 ratio of error to roughness at which the two methods are equally good. */
  private static final float BALANCE = 0.7f;

  /** How fast the share rises with that ratio. */
  private static final float SLOPE = 0.5f;

  /** The weight of each lost neighbour's ratio beside a macroblock's own. */
  private static final float NEIGHBOURS = 0.4f;

  /** Between these mismatches the picture goes from the same scene to a new one. */
  private static final float SAME_SCENE = 0.75f;

  private static final float NEW_SCENE = 0.95f;

  /** How far a new scene moves the ratio: only a near-perfect match, as of a logo, survives. */
  private static final float NEW_SCENE_SHIFT = 4f;

  /** Smaller shares are not worth the spatial method's time. */
  private static final float LEAST_SHARE = 0.25f;

  private static final float LEAST_SHARE_WHEN_QUICK = 0.7f;

  private static final int MACROBLOCK_SAMPLES = 384;

  /** The log2 ratio of each lost macroblock; not a number where there is no border. */
  private final float[] ratios;

  private final float[] shares;
  private byte[] saved = new byte[0];
  private int wholly;

  SpatialShare(int macroblocks) {
    ratios = new float[macroblocks];
    shares = new float[macroblocks];
  }

  /** Returns whether a mismatch is so large that no motion is worth a search. */
  static boolean isNewScene(float mismatch) {
    return mismatch >= NEW_SCENE;
  }

  /** Notes the evidence of one lost macroblock; a negative error means that there is none. */
  void note(int address, float error, float roughness) {
    ratios[address] =
        error < 0
            ? Float.NaN
            : FastMath.log2((error + ERROR_FLOOR) / (roughness + ROUGHNESS_FLOOR));
  }

  /** Returns the macroblocks that need the spatial method, once all lost ones are noted. */
  LossMap decide(Scene scene, float mismatch, boolean mayBlend, Effort effort) {
    float newScene = clamp((mismatch - SAME_SCENE) / (NEW_SCENE - SAME_SCENE));
    float least = effort == Effort.THOROUGH ? LEAST_SHARE : LEAST_SHARE_WHEN_QUICK;
    Arrays.fill(shares, 0);
    wholly = 0;
    for (int address = 0; address < shares.length; address++) {
      if (scene.losses().isLost(address)) {
        float ratio = smoothedRatio(scene, address % scene.columns, address / scene.columns);
        float share =
            Float.isNaN(ratios[address])
                ? newScene
                : clamp(0.5f + SLOPE * (ratio + NEW_SCENE_SHIFT * newScene - BALANCE));
        share = mayBlend ? share : Math.round(share);
        shares[address] = share < least ? 0 : share;
        wholly += share == 1 ? 1 : 0;
      }
    }
    return LossMap.of(scene.columns, scene.rows, address -> shares[address] > 0);
  }

  /** Returns how many macroblocks keep nothing of their temporal fill. */
  int whollySpatial() {
    return wholly;
  }

  /** Returns whether a macroblock comes mostly from the spatial method. */
  boolean isMostlySpatial(int address) {
    return shares[address] > 0.5f;
  }

  private float smoothedRatio(Scene scene, int column, int row) {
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
  void save(Frame frame, int spatialCount) {
    int needed = (spatialCount - wholly) * MACROBLOCK_SAMPLES;
    if (saved.length < needed) {
      saved = new byte[Math.max(needed, 2 * saved.length)];
    }
    visit(frame, false);
  }

  /** Mixes what {@link #save} kept with what the spatial method has written since. */
  void mix(Frame frame) {
    visit(frame, true);
  }

  private void visit(Frame frame, boolean mixing) {
    int columns = frame.width() / 16;
    int kept = 0;
    for (int address = 0; address < shares.length; address++) {
      if (shares[address] == 0 || shares[address] == 1) {
        continue;
      }
      int share = Math.round(256 * shares[address]);
      for (int index = 0; index < 3; index++) {
        Plane plane = Scene.plane(frame, index);
        byte[] data = plane.data();
        int size = index == 0 ? 16 : 8;
        int at = plane.offset() + size * (address / columns * plane.stride() + address % columns);
        for (int line = 0; line < size; line++, at += plane.stride(), kept += size) {
          if (!mixing) {
            System.arraycopy(data, at, saved, kept, size);
            continue;
          }
          for (int i = 0; i < size; i++) {
            int sum = (data[at + i] & 255) * share + (saved[kept + i] & 255) * (256 - share);
            data[at + i] = (byte) ((sum + 128) >> 8);
          }
        }
      }
    }
  }
}
