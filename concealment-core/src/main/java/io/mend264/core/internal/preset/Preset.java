package io.mend264.core.internal.preset;

import io.mend264.core.Concealer;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Workers;
import io.mend264.core.internal.spatial.DamagedPlane;
import io.mend264.core.internal.spatial.Pool;
import org.jspecify.annotations.Nullable;

/**
 * A preset. Each lost block is estimated from received samples alone, so all blocks can run at once
 * and no error is handed from one to the next. The interior of a large hole is just the {@link
 * Membrane}, so a hole costs by its outline and not by its area.
 */
public final class Preset implements Concealer {
  private final Recipe recipe;
  private final Pool<Scratch> pool;

  /** Makes a preset; its networks are read when the first block needs them. */
  public Preset(Recipe recipe) {
    this.recipe = recipe;
    this.pool = new Pool<>(blockSize -> new Scratch(recipe, blockSize));
  }

  @Override
  public String name() {
    return recipe.label;
  }

  @Override
  public String source() {
    return "mend264 preset: " + recipe.summary;
  }

  @Override
  public void conceal(Plane plane, LossMask lost, Workers workers) {
    DamagedPlane damage = new DamagedPlane(plane, lost);
    int[] blocks = damage.lostBlocks();
    if (blocks.length == 0) {
      return;
    }
    Membrane membrane = new Membrane(damage);
    int perJob = recipe.blocksPerJob;
    workers.forEach(
        (blocks.length + perJob - 1) / perJob,
        job -> {
          Scratch scratch = pool.take(lost.blockSize());
          for (int i = job * perJob; i < Math.min(blocks.length, (job + 1) * perJob); i++) {
            damage.store(blocks[i], scratch.estimate(damage, membrane, blocks[i]));
          }
          pool.giveBack(lost.blockSize(), scratch);
        });
  }

  private static final class Scratch {
    private final Drafter drafter;
    private final @Nullable Blend blend;
    private final float[] surface;

    Scratch(Recipe recipe, int blockSize) {
      drafter = new Drafter(recipe, Network.load(recipe.directionalNetwork()), blockSize);
      int methods = drafter.drafts.methods;
      blend =
          methods == 0 ? null : new Blend(Network.load(recipe.blendNetwork()), blockSize, methods);
      surface = new float[blockSize * blockSize];
    }

    float[] estimate(DamagedPlane damage, Membrane membrane, int address) {
      membrane.render(address, surface);
      if (membrane.isInterior(address)) {
        return surface;
      }
      float[] estimate = drafter.directional.estimate;
      if (drafter.draft(damage, address, surface) && blend != null) {
        blend.apply(drafter.drafts, estimate);
      }
      membrane.fade(address, surface, estimate);
      return estimate;
    }
  }
}
