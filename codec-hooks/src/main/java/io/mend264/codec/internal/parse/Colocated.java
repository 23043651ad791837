package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.FrameBuffer;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Samples;

/**
 * Finds the colocated block of direct prediction (8.4.1.2.1), for the frame macroblocks of a slice
 * or for those of one field.
 */
final class Colocated {
  /** The corner block of each quadrant, which stands for it under direct 8x8 inference. */
  static final int[] CORNERS = {0, 3, 12, 15};

  /** The motion of the picture that was coded where the first entry of list 1 is. */
  final Motion motion;

  private final Neighbours at;
  private final int columns;
  private final boolean interlaced;
  private final boolean currentIsFieldPicture;
  private final boolean currentIsField;
  private final boolean codedAsField;

  /** The field to take where the colocated frame has two: the current one's, or else the nearer. */
  private final int parity;

  private boolean foundField;

  /**
   * Creates a finder.
   *
   * @param first the first entry of list 1: a field for field macroblocks, and otherwise a frame
   * @param parity the parity of the current field, or for a frame that of the nearer field
   */
  Colocated(CodedPicture picture, FrameBuffer first, int parity, Neighbours at) {
    this.at = at;
    this.parity = parity;
    columns = first.columns;
    interlaced = first.layout.hasFields();
    currentIsFieldPicture = picture.frame.isField();
    currentIsField = first.isField();
    codedAsField = first.frame().isCodedInParts();
    FrameBuffer field = currentIsField || !codedAsField ? first : first.field(parity);
    motion = (codedAsField ? field : first.frame()).motion;
  }

  /** Returns the block that stands for the current macroblock's block at a raster position. */
  int find(int position) {
    if (!interlaced) {
      return 16 * at.address() + position;
    }
    int pair = currentIsFieldPicture ? at.row() : at.row() >> 1;
    int upper = 2 * pair * columns + at.column();
    foundField = codedAsField || motion.inField[upper];
    int half = position >> 3;
    if (!foundField) {
      return currentIsField
          ? 16 * (upper + half * columns) + 8 * half + (position & 3)
          : 16 * at.address() + position;
    }
    int address = codedAsField ? pair * columns + at.column() : upper + parity * columns;
    return 16 * address
        + (currentIsField ? position : 8 * (at.row() & 1) + 4 * half + (position & 3));
  }

  /** Converts a vertical component of the block last found to the current macroblock's lines. */
  int scaleVertically(int y) {
    return foundField == currentIsField ? y : foundField ? 2 * y : y / 2;
  }

  /** Returns the id of the picture that stands for a colocated block's reference (8.4.1.2.3). */
  long referenceId(int slot) {
    long id = motion.slotIds[slot];
    if (!currentIsField) {
      return FrameBuffer.idOf(id, Samples.FRAME);
    }
    return FrameBuffer.parityOf(id) == Samples.FRAME ? FrameBuffer.idOf(id, parity) : id;
  }
}
