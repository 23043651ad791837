package io.mend264.codec.internal.reconstruct;

import io.mend264.codec.internal.dsp.Surface;
import io.mend264.core.Plane;
import io.mend264.core.SamplePlane;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the upper and lower margins that fields lack, by copying the lines of a block that
 * reaches out of one.
 */
final class FieldBorders {
  private static final int BEFORE = 2;
  private static final int AFTER = 3;
  private static final int STRIDE = 32;

  /** Room for the copy, and for what kernels read beyond the samples that they use. */
  private static final int SIZE = STRIDE * 24;

  private final @Nullable Surface[] copies = new Surface[3];

  /**
   * Returns a copy whose origin is the block's first sample. It lasts until the slot's next use.
   */
  Surface copy(Surface field, int slot, int left, int top, int height) {
    Surface copy = copies[slot];
    if (copy == null || copy.depth != field.depth) {
      int origin = BEFORE * STRIDE + BEFORE;
      copy =
          new Surface(
              field.wide
                  ? SamplePlane.wrap(new short[SIZE], field.depth, origin, STRIDE, 16, 16)
                  : SamplePlane.of(Plane.wrap(new byte[SIZE], origin, STRIDE, 16, 16)));
      copies[slot] = copy;
    }
    for (int y = -BEFORE; y < height + AFTER; y++) {
      int line = Math.max(0, Math.min(field.height - 1, top + y));
      field.copy(field.at(left - BEFORE, line), copy, copy.at(-BEFORE, y), BEFORE + 16 + AFTER);
    }
    return copy;
  }
}
