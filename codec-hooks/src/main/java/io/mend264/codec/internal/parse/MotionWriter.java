package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.ReferenceLists;
import io.mend264.codec.internal.syntax.SyntaxException;

/** Stores the current macroblock's motion, after checking that its references exist. */
final class MotionWriter {
  /** A field macroblock spans its pair, and its filter taps are twice as far apart. */
  private static final int FIELD_REACH = 4 * (16 + 12);

  private final Motion motion;
  private final int[] lowestVector;
  private final Neighbours at;
  private final int[][] slots;
  private final boolean inField;

  MotionWriter(CodedPicture picture, ReferenceLists lists, boolean inField, Neighbours at) {
    this.inField = inField;
    this.at = at;
    motion = picture.frame.motion;
    lowestVector = picture.macroblocks.lowestVector;
    slots = new int[][] {lists.list(0).slots(), lists.list(1).slots()};
  }

  /** Sets the whole macroblock's motion in a list; a negative index leaves the list unused. */
  void setWhole(int list, int index, int vector) {
    if (index < 0) {
      motion.setReference(list, at.address(), -1, -1);
    } else {
      motion.setReference(list, at.address(), index, slot(list, index));
      motion.setVector(list, at.address(), vector);
      noteReach(vector);
    }
  }

  /** Sets a quadrant's reference; a negative index leaves the list unused. */
  void setReference(int list, int quadrant, int index) {
    int slot = index < 0 ? -1 : slot(list, index);
    motion.setReference(list, at.address(), quadrant, Math.max(-1, index), slot);
  }

  /** Sets the vector of a partition whose size is given in blocks. */
  void setVector(int list, int position, int width, int height, int vector) {
    motion.setVector(list, 16 * at.address() + position, width, height, vector);
    noteReach(vector);
  }

  private void noteReach(int vector) {
    int reach =
        inField
            ? Motion.vector(
                0, Math.min(Short.MAX_VALUE, 2 * Math.max(0, Motion.y(vector)) + FIELD_REACH))
            : vector;
    lowestVector[at.row()] = Math.max(lowestVector[at.row()], reach);
  }

  private int slot(int list, int index) {
    int slot = slots[list][index];
    if (slot < 0) {
      throw new SyntaxException("ref_idx names no reference picture");
    }
    return slot;
  }
}
