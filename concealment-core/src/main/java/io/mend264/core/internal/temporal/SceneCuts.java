package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;

/** Tells whether pictures show the same scene, by searching for a sample of their macroblocks. */
final class SceneCuts {
  /** The mismatch from which two sources are not used together. */
  private static final float CUT = 0.95f;

  /** Added to a macroblock's contrast, so that noise in a flat one is no mismatch. */
  private static final float NOISE = 512f;

  private static final float WORST = 1.5f;
  private static final int PROBES = 40;

  private SceneCuts() {}

  /** Returns the scene, unpaired if there is a cut between sources 0 and 1. */
  static DamagedScene withoutOtherScenes(DamagedScene scene, BlockSearch search) {
    if (!scene.hasPartner() || mismatch(scene, search, 0, 1) < CUT) {
      return scene;
    }
    boolean partnerFits =
        scene.isBetween() && mismatch(scene, search, -1, 1) < mismatch(scene, search, -1, 0);
    return scene.withOnly(partnerFits ? 1 : 0);
  }

  /**
   * Returns how badly the received part of the target matches its sources: near 0 within a scene,
   * above 1 across a cut, and 0 if the encoder predicted most of it or nothing was received.
   */
  static float targetMismatch(DamagedScene scene, BlockSearch search) {
    int received = 0;
    int intra = 0;
    int step = 1 + scene.columns * scene.rows / 256;
    for (int address = 0; address < scene.columns * scene.rows; address += step) {
      int column = address % scene.columns;
      int row = address / scene.columns;
      if (scene.isReceived(column, row)) {
        received++;
        intra += scene.coded(2 * column, 2 * row) == Hypothesis.NONE ? 1 : 0;
      }
    }
    if (2 * intra < received) {
      return 0;
    }
    float nearest = mismatch(scene, search, -1, 0);
    return scene.isBetween() ? Math.min(nearest, mismatch(scene, search, -1, 1)) : nearest;
  }

  /** Compares source {@code from}, or the target if that is -1, with source {@code to}. */
  private static float mismatch(DamagedScene scene, BlockSearch search, int from, int to) {
    Plane plane = from < 0 ? scene.target.luma() : scene.sourcePlane(from, 0);
    float speed = (scene.offset(to) - (from < 0 ? 0f : scene.offset(from))) / scene.offset(0);
    int total = scene.columns * scene.rows;
    int usable = from < 0 ? total - scene.losses().lostCount() : total;
    int step = usable / PROBES | 1;
    int seen = 0;
    int probes = 0;
    int previous = 0;
    float sum = 0;
    for (int address = 0; address < total; address++) {
      if ((from < 0 && scene.losses().isLost(address)) || seen++ % step != step / 2) {
        continue;
      }
      int column = address % scene.columns;
      int row = address / scene.columns;
      search.start(plane, column, row, scene.sourcePlane(to, 0));
      search.offer(0);
      search.offer(previous);
      search.offer(MotionVectors.scale(scene.carried(column, row), speed));
      float contrast = search.contrast() + NOISE;
      if (search.bestCost() > contrast / 4) {
        search.descend(32, 2);
      }
      previous = search.best();
      sum += Math.min(WORST, search.bestCost() / contrast);
      probes++;
    }
    return probes == 0 ? 0 : sum / probes;
  }
}
