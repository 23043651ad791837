package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;

/**
 * A rough stand-in for {@link Border} when there is no time to match. It looks only at the steps
 * that a filled macroblock makes with the received lines above and below it.
 */
final class EdgeSteps {
  private final DamagedScene scene;
  private final Plane luma;
  private int edges;
  private int steps;
  private int stepsOutside;

  EdgeSteps(DamagedScene scene) {
    this.scene = scene;
    this.luma = scene.target.luma();
  }

  void look(int column, int row) {
    edges = 0;
    steps = 0;
    stepsOutside = 0;
    int top = luma.offset() + 16 * (row * luma.stride() + column);
    if (scene.isReceived(column, row - 1)) {
      addEdge(top, -luma.stride());
    }
    if (scene.isReceived(column, row + 1)) {
      addEdge(top + 15 * luma.stride(), luma.stride());
    }
  }

  private void addEdge(int inside, int outwards) {
    edges++;
    for (int at = inside; at < inside + 16; at += 8) {
      long outside = PackedSamples.load(luma.data(), at + outwards);
      steps += PackedSamples.distance(PackedSamples.load(luma.data(), at), outside);
      stepsOutside +=
          PackedSamples.distance(outside, PackedSamples.load(luma.data(), at + 2 * outwards));
    }
  }

  /** Returns the mean step beyond what the picture has anyway, or -1 if there is no such edge. */
  float error() {
    return edges == 0 ? -1 : Math.max(0, steps - stepsOutside) / (16f * edges);
  }

  /** Returns the mean step between the two nearest received lines. */
  float roughness() {
    return edges == 0 ? 0 : stepsOutside / (16f * edges);
  }
}
