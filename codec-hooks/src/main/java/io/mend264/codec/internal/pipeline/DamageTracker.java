package io.mend264.codec.internal.pipeline;

import io.mend264.codec.internal.dsp.IntraNxN;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Samples;
import io.mend264.codec.internal.picture.Slice;

/**
 * Follows damage through prediction, a macroblock at a time. The few samples that interpolation and
 * deblocking reach across a macroblock's border are left out: they would spread the mark far faster
 * than any error that can be seen.
 */
final class DamageTracker {
  private DamageTracker() {}

  /**
   * Marks the picture's tainted macroblocks, and returns whether a received one is among them. The
   * references that it uses must be finished.
   */
  static boolean propagate(CodedPicture picture, long usedSlots, boolean damaged) {
    boolean exposed = false;
    for (int slot = 0; slot < picture.references.size(); slot++) {
      exposed |= (usedSlots >> slot & 1) != 0 && picture.references.get(slot).isTainted();
    }
    for (Slice slice : picture.slices) {
      exposed |= (slice.list(0).substituted() | slice.list(1).substituted()) != 0;
    }
    if (!exposed && !damaged) {
      return false;
    }
    Macroblocks macroblocks = picture.macroblocks;
    boolean[] taint = picture.frame.taint;
    boolean inherited = false;
    for (int row = 0, address = 0; row < macroblocks.rows; row++) {
      for (int column = 0; column < macroblocks.columns; column++, address++) {
        boolean present = macroblocks.isPresent(address);
        boolean inherits = present && exposed && inherits(picture, address, column, row);
        taint[address] =
            inherits || !present || (macroblocks.flags[address] & Mb.RESIDUAL_LOST) != 0;
        inherited |= inherits;
      }
    }
    for (int address = 0; macroblocks.isPaired() && address < macroblocks.count(); address++) {
      if (macroblocks.inField[address] && taint[address]) {
        // A field macroblock has lines in both halves of its pair.
        taint[address + (address / macroblocks.columns % 2 == 0 ? 1 : -1) * macroblocks.columns] =
            true;
      }
    }
    if (inherited || damaged) {
      picture.frame.markTainted();
    }
    return inherited;
  }

  private static boolean inherits(CodedPicture picture, int address, int column, int row) {
    int flags = picture.macroblocks.flags[address];
    if ((flags & Mb.INTRA) != 0) {
      // With only one side tainted, an encoder that refreshes the picture predicts from the other.
      int available = flags >> Mb.AVAILABLE_SHIFT;
      boolean left = (available & IntraNxN.LEFT) != 0;
      boolean top = (available & IntraNxN.TOP) != 0;
      boolean[] taint = picture.frame.taint;
      return (left || top)
          && (!left || taint[address - 1])
          && (!top || taint[address - picture.macroblocks.columns]);
    }
    int parity = picture.macroblocks.inField[address] ? row & 1 : Samples.FRAME;
    int top = 16 * (parity == Samples.FRAME ? row : row >> 1);
    int quadrants = (flags & Mb.SPLIT_BOTH) == 0 ? 1 : 4;
    int size = quadrants == 1 ? 16 : 8;
    Motion motion = picture.frame.motion;
    for (int use = 0; use < 2 * quadrants; use++) {
      int list = use & 1;
      int quadrant = use >> 1;
      int slot = motion.slot(list, address, quadrant);
      if (slot < 0) {
        continue;
      }
      int vector = motion.vectors[list][16 * address + Motion.firstBlockOf(quadrant)];
      int x = 16 * column + 8 * (quadrant & 1) + ((Motion.x(vector) + 2) >> 2);
      int y = top + 4 * (quadrant & 2) + ((Motion.y(vector) + 2) >> 2);
      int substituted = picture.sliceOf(address).lists(parity).list(list).substituted();
      if (touchesTaint(picture.reference(slot), x, y, size)
          || (substituted >> motion.index(list, address, quadrant) & 1) != 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean touchesTaint(FrameBuffer reference, int x, int y, int size) {
    if (!reference.isTainted()) {
      return false;
    }
    int left = clamp(x >> 4, reference.columns);
    int right = clamp((x + size - 1) >> 4, reference.columns);
    int top = clamp(y >> 4, reference.rows) * reference.columns;
    int bottom = clamp((y + size - 1) >> 4, reference.rows) * reference.columns;
    boolean[] taint = reference.taint;
    return taint[top + left] || taint[top + right] || taint[bottom + left] || taint[bottom + right];
  }

  private static int clamp(int index, int count) {
    return Math.max(0, Math.min(count - 1, index));
  }
}
