package io.mend264.codec.internal.picture;

/**
 * The motion of a frame or field by 8x8 blocks of its own, however its frame was coded. Vectors are
 * true displacements in its own lines: the half line between fields of opposite parity is taken
 * out.
 */
public final class BlockMotion {
  /** The corner block of each quadrant, which touches the neighbouring macroblocks. */
  private static final int[] CORNERS = {0, 3, 12, 15};

  private final FrameBuffer viewed;

  /** The buffer that holds the motion. */
  private final FrameBuffer coded;

  /** The field whose macroblocks are read where an MBAFF frame has field macroblocks. */
  private final int parity;

  /** Creates a view, which follows later changes to the motion. */
  public BlockMotion(FrameBuffer buffer) {
    viewed = buffer.plane(0);
    parity = Math.max(0, viewed.samples.parity);
    coded = viewed.frame().isCodedInParts() ? viewed.frame().field(parity) : viewed.frame();
  }

  /** Returns the time from the block to its reference in a list, or 0 if it has none there. */
  public long timeOffset(int list, int blockX, int blockY) {
    int quadrant = quadrant(blockX, blockY);
    int slot = coded.motion.slot(list, quadrant >> 2, quadrant & 3);
    if (slot < 0) {
      return 0;
    }
    FrameBuffer own = coded.motion.inField[quadrant >> 2] ? coded.field(parity) : coded;
    return coded.motion.slotTimes[slot] - own.time();
  }

  /** Returns the packed vector of a block that has a reference in the list. */
  public int vector(int list, int blockX, int blockY) {
    int quadrant = quadrant(blockX, blockY);
    Motion motion = coded.motion;
    int vector = motion.vectors[list][16 * (quadrant >> 2) + CORNERS[quadrant & 3]];
    if (!coded.layout.hasFields()) {
      return vector;
    }
    int inFrame = Motion.y(vector);
    int slot = motion.slot(list, quadrant >> 2, quadrant & 3);
    if (slot >= 0 && (coded.isField() || motion.inField[quadrant >> 2])) {
      inFrame = 2 * inFrame + 4 * (FrameBuffer.parityOf(motion.slotIds[slot]) - parity);
    }
    return Motion.vector(Motion.x(vector), viewed.isField() ? inFrame / 2 : inFrame);
  }

  /** Returns four times the address of the coded macroblock, plus the quadrant. */
  private int quadrant(int blockX, int blockY) {
    int y =
        viewed.isField() == coded.isField() ? blockY : coded.isField() ? blockY / 2 : 2 * blockY;
    int address = (y >> 1) * coded.columns + (blockX >> 1);
    if (coded.motion.inField[address]) {
      address += (parity - (y >> 1 & 1)) * coded.columns;
      y >>= 1;
    }
    return 4 * address + 2 * (y & 1) + (blockX & 1);
  }
}
