package io.mend264.core.internal.spatial;

import io.mend264.core.Concealer;
import io.mend264.core.LossMask;
import io.mend264.core.Plane;
import io.mend264.core.Workers;

/** The method {@code none}: it paints losses mid-grey, to show where they are. */
public final class Grey implements Concealer {
  /** The sample value where nothing better is known. */
  public static final int LEVEL = 128;

  @Override
  public String name() {
    return "none";
  }

  @Override
  public String source() {
    return "no concealment: losses are left grey";
  }

  @Override
  public void conceal(Plane plane, LossMask lost, Workers workers) {
    DamagedPlane damage = new DamagedPlane(plane, lost);
    for (int address : damage.lostBlocks()) {
      damage.fill(address, LEVEL);
    }
  }
}
