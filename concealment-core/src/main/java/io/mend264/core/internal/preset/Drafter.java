package io.mend264.core.internal.preset;

import io.mend264.core.internal.spatial.DamagedPlane;
import io.mend264.core.internal.spatial.RatedFiller;
import io.mend264.core.internal.spatial.Window;
import java.util.List;

/** Runs a recipe's methods on one block at a time, from received samples alone. For one thread. */
final class Drafter {
  /** Below this contrast the surroundings are flat, and further methods have nothing to add. */
  private static final float LEAST_CONTRAST = 3.5f;

  final Directional directional;
  final Drafts drafts;

  private final Window window;
  private final List<RatedFiller> fillers;

  Drafter(Recipe recipe, Network directionalNetwork, int blockSize) {
    window = new Window(blockSize, Directional.margin(blockSize));
    directional = new Directional(window, recipe.directions, directionalNetwork);
    fillers = recipe.furtherMethods(blockSize);
    drafts = new Drafts(blockSize, fillers.size());
  }

  /**
   * Makes the directional estimate and, where they are worth their time, the drafts.
   *
   * @return whether there are drafts to blend
   */
  boolean draft(DamagedPlane damage, int address, float[] surface) {
    window.load(damage, address, null);
    if (!directional.estimate(surface)
        || fillers.isEmpty()
        || directional.features.contrast < LEAST_CONTRAST) {
      return false;
    }
    drafts.begin(window, directional, surface);
    for (int method = 0; method < fillers.size(); method++) {
      fillers.get(method).window().load(damage, address, null);
      drafts.add(method, fillers.get(method), directional.estimate);
    }
    return true;
  }
}
