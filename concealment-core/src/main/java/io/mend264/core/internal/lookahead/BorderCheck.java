package io.mend264.core.internal.lookahead;

import io.mend264.core.LossMap;
import io.mend264.core.Plane;

/**
 * Tests a correction where something is known of the truth: a right one joins the received samples
 * above and below a hole as smoothly as those join their own neighbours. Any larger step there is
 * noise that the correction picked up on a wrong path, and its interior holds that noise too.
 */
public final class BorderCheck {
  /**
   * Up to the first share of noise in its energy a correction is taken whole; from the second on,
   * not at all.
   */
  private static final float HARMLESS = 0.3f;

  private static final float USELESS = 0.9f;

  private final Plane luma;
  private final Correction correction;
  private double excess;
  private long borderSamples;
  private double energy;
  private long lostSamples;

  private BorderCheck(Plane luma, Correction correction) {
    this.luma = luma;
    this.correction = correction;
  }

  /** Returns the share of a correction that is worth applying to a picture's losses, up to 1. */
  public static float share(Plane luma, LossMap lost, Correction correction) {
    BorderCheck check = new BorderCheck(luma, correction);
    for (int row = 0; row < lost.rows(); row++) {
      for (int column = 0; column < lost.columns(); column++) {
        if (lost.isLost(column, row)) {
          check.addInterior(16 * column, 16 * row);
          if (row > 0 && !lost.isLost(column, row - 1)) {
            check.addBorder(16 * column, 16 * row, -1);
          }
          if (row + 1 < lost.rows() && !lost.isLost(column, row + 1)) {
            check.addBorder(16 * column, 16 * row + 15, 1);
          }
        }
      }
    }
    return check.verdict();
  }

  private void addInterior(int left, int top) {
    for (int y = top + 1; y < top + 16; y += 4) {
      for (int x = left + 1; x < left + 16; x += 4, lostSamples++) {
        float change = correction.luma(x, y);
        energy += change * change;
      }
    }
  }

  private void addBorder(int left, int y, int outwards) {
    for (int x = left; x < left + 16; x++, borderSamples++) {
      int received = luma.get(x, y + outwards);
      float step = luma.get(x, y) + correction.luma(x, y) - received;
      int usual = received - luma.get(x, y + 2 * outwards);
      excess += step * step - usual * usual;
    }
  }

  private float verdict() {
    if (borderSamples == 0 || energy == 0) {
      return 1;
    }
    double noiseShare = (excess / borderSamples) / (energy / lostSamples);
    return (float) Math.max(0, Math.min(1, (USELESS - noiseShare) / (USELESS - HARMLESS)));
  }
}
