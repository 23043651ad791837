package io.mend264.codec.internal.parse;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Slice;

/**
 * Settles for each pair of an MBAFF frame whether it is a field pair, and which half is skipped.
 */
final class PairParser {
  private final ElementReader reader;
  private final Macroblocks macroblocks;
  private final Motion motion;
  private final Neighbours at;
  private final int slice;
  private final boolean maySkip;
  private Lower lower = Lower.UNREAD;
  private Lower markedLower = Lower.UNREAD;

  /** What is known of the lower macroblock when the upper one is parsed. */
  private enum Lower {
    UNREAD,
    SKIPPED,
    CODED
  }

  PairParser(ElementReader reader, CodedPicture picture, Slice slice, Neighbours at) {
    this.reader = reader;
    this.at = at;
    this.slice = slice.number;
    macroblocks = picture.macroblocks;
    motion = picture.frame.motion;
    maySkip = slice.header.type != PictureType.I;
  }

  void mark() {
    markedLower = lower;
  }

  void rewind() {
    lower = markedLower;
  }

  /** Moves to a macroblock, reads what comes before its type, and returns whether it is skipped. */
  boolean begin(int address) {
    at.moveTo(macroblocks, address, slice);
    if ((at.row() & 1) != 0) {
      return lower == Lower.UNREAD ? maySkip && reader.skipped() : lower == Lower.SKIPPED;
    }
    int leftPair = at.left();
    int topPair = at.topPair(macroblocks, slice);
    boolean leftIsField = leftPair >= 0 && macroblocks.inField[leftPair];
    boolean topIsField = topPair >= 0 && macroblocks.inField[topPair];
    // Until the flag is read, and if it never is, a pair is like its neighbour (7.3.4).
    setField(address, leftPair >= 0 ? leftIsField : topIsField);
    boolean skipped = maySkip && reader.skipped();
    lower = Lower.UNREAD;
    if (skipped) {
      // A skipped macroblock's motion depends on the flag, which the lower one may still bring.
      macroblocks.flags[address] = Mb.SKIP;
      at.moveTo(macroblocks, address + macroblocks.columns, slice);
      lower = reader.skipped() ? Lower.SKIPPED : Lower.CODED;
      at.moveTo(macroblocks, address, slice);
    }
    if (lower != Lower.SKIPPED) {
      setField(address, reader.fieldPair((leftIsField ? 1 : 0) + (topIsField ? 1 : 0)));
    }
    return skipped;
  }

  private void setField(int upper, boolean field) {
    for (int address = upper;
        address <= upper + macroblocks.columns;
        address += macroblocks.columns) {
      macroblocks.inField[address] = field;
      motion.inField[address] = field;
    }
    if (field != at.isField()) {
      at.moveTo(macroblocks, upper, slice);
    }
  }
}
