package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.Parameters;
import io.mend264.codec.internal.syntax.SyntaxException;
import java.util.Arrays;

/**
 * An intact slice after entropy decoding, which depends on no other picture. Its motion does,
 * through direct prediction, so that is kept as syntax elements and derived when the slice is put
 * into its picture.
 */
public final class ParsedSlice {
  /** The flags of an inter macroblock that do not follow from its motion. */
  private static final int OTHER_FLAGS = Mb.TRANSFORM_8X8 | Mb.SWITCHING | Mb.LOSSLESS;

  private final Parameters parameters;

  /** The slice's macroblocks in their order, as one row. */
  private final Macroblocks own;

  private final int[] levels;
  private final int firstLevel;
  private final int[] motionElements;

  /** Copies a slice out of a picture whose levels from {@code firstLevel} on are the slice's. */
  ParsedSlice(Macroblocks parsed, Slice slice, int firstLevel, int[] motionElements) {
    this.firstLevel = firstLevel;
    this.motionElements = motionElements;
    parameters = slice.header.parameters;
    levels = Arrays.copyOfRange(parsed.levels(), firstLevel, parsed.levelCount());
    own = new Macroblocks(slice.macroblocks(), 1);
    int address = slice.header.firstMb;
    for (int i = 0; i < own.count(); i++, address = slice.order.next(address)) {
      own.copy(i, parsed, address, 0);
      own.flags[i] = parsed.flags[address];
      own.inField[i] = parsed.inField[address];
    }
  }

  /**
   * Does to a picture what parsing the slice would, or returns false and leaves that to the parser.
   */
  public boolean putInto(CodedPicture picture, Slice slice) {
    Macroblocks macroblocks = picture.macroblocks;
    if (!parameters.isSameAs(slice.header.parameters)
        || !slice.findsRoom(macroblocks, own.count())) {
      return false;
    }
    int before = macroblocks.levelCount();
    try {
      derive(picture, slice, before - firstLevel);
    } catch (SyntaxException needsTrueReferences) {
      int address = slice.header.firstMb;
      for (int i = 0; i < own.count(); i++, address = slice.order.next(address)) {
        macroblocks.slice[address] = Macroblocks.ABSENT;
        macroblocks.inField[address] = false;
        picture.frame.motion.inField[address] = false;
      }
      return false;
    }
    macroblocks.addLevels(levels);
    slice.setMacroblocks(own.count());
    return true;
  }

  private void derive(CodedPicture picture, Slice slice, int levelShift) {
    Macroblocks macroblocks = picture.macroblocks;
    Neighbours at = new Neighbours();
    Playback playback = new Playback(motionElements);
    InterParser[] inter = InterParser.byParity(playback, picture, slice, at);
    int address = slice.header.firstMb;
    for (int i = 0; i < own.count(); i++, address = slice.order.next(address)) {
      int flags = own.flags[i];
      if (macroblocks.isPaired()) {
        macroblocks.inField[address] = own.inField[i];
        picture.frame.motion.inField[address] = own.inField[i];
      }
      if ((flags & Mb.INTRA) != 0) {
        picture.frame.motion.clear(address);
        macroblocks.flags[address] = flags;
      } else {
        at.moveTo(macroblocks, address, slice.number);
        if ((flags & Mb.SKIP) != 0) {
          inter[at.parity() + 1].deriveSkipped();
        } else {
          inter[at.parity() + 1].parse(
              (flags & Mb.HAS_MVD) == 0 ? MbTypes.B_DIRECT : playback.peek());
        }
        macroblocks.flags[address] |= flags & OTHER_FLAGS;
      }
      macroblocks.copy(address, own, i, levelShift);
      macroblocks.slice[address] = slice.number;
    }
  }

  private static final class Playback implements MotionElements {
    private final int[] values;
    private int next;

    Playback(int[] values) {
      this.values = values;
    }

    int peek() {
      return values[next];
    }

    @Override
    public void beginVectors(int mbType) {
      next++;
    }

    @Override
    public int subMbType() {
      return values[next++];
    }

    @Override
    public int referenceIndex(int list, int position, int count) {
      return values[next++];
    }

    @Override
    public int vectorDifference(int list, int position, int width, int height) {
      return values[next++];
    }
  }
}
