package io.mend264.codec.internal.parse;

import io.mend264.codec.LossCause;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.picture.Slice;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Parses slice data (7.3.4) into a picture's macroblocks and motion. It touches no samples. Damage
 * ends a slice: the macroblocks read so far stay, and the slice records the fault.
 */
public final class SliceParser {
  final ParserMemory memory = new ParserMemory();

  /**
   * Parses a slice that has been added to the picture. For a B slice, the motion of the first
   * picture in list 1 must be final.
   */
  public void parse(CodedPicture picture, Slice slice) {
    memory.in.load(slice.unit);
    parseLoaded(picture, slice, false);
  }

  /** Parses a slice with one bit of its payload inverted. */
  public void parse(CodedPicture picture, Slice slice, int flippedBit) {
    memory.in.load(slice.unit).flip(flippedBit);
    parseLoaded(picture, slice, false);
  }

  /**
   * Parses a slice, and returns it in a form that another picture can take, unless it is faulty.
   */
  public @Nullable ParsedSlice parseToKeep(CodedPicture picture, Slice slice) {
    int firstLevel = picture.macroblocks.levelCount();
    memory.in.load(slice.unit);
    MotionRecorder recorder = parseLoaded(picture, slice, true);
    return recorder == null || slice.isFaulty()
        ? null
        : new ParsedSlice(picture.macroblocks, slice, firstLevel, recorder.values());
  }

  ElementReader openReader(CodedPicture picture, Slice slice, Neighbours at) {
    if (slice.header.parameters.pps.cabac) {
      return new CabacReader(memory, picture, slice.header, at);
    }
    return slice.header.sliceId >= 0
        ? new PartitionReader(memory, picture, slice.source, at)
        : new CavlcReader(memory, picture, slice.header, at);
  }

  private @Nullable MotionRecorder parseLoaded(
      CodedPicture picture, Slice slice, boolean recording) {
    Rbsp in = memory.in;
    in.seek(slice.header.dataPosition);
    Neighbours at = new Neighbours();
    ElementReader reader = null;
    MotionRecorder recorder = null;
    int address = slice.header.firstMb;
    try {
      reader = openReader(picture, slice, at);
      recorder = recording ? new MotionRecorder(reader) : null;
      MacroblockParser parser =
          new MacroblockParser(reader, recorder != null ? recorder : reader, picture, slice, at);
      while (address >= 0) {
        address = parseMacroblock(picture, slice, reader, parser, address);
      }
    } catch (SyntaxException e) {
      if (reader != null && reader.isOverrun()) {
        failTruncated(slice);
      } else {
        slice.fail(LossCause.CORRUPT_SLICE, String.valueOf(e.getMessage()));
      }
    }
    if (slice.header.mbaff && slice.macroblocks() % 2 != 0) {
      dropHalfPair(picture, slice);
    }
    return recorder;
  }

  /** Half a pair is of no use: if it is a field macroblock, it has only every other line. */
  private static void dropHalfPair(CodedPicture picture, Slice slice) {
    int upper = slice.header.firstMb;
    for (int i = 1; i < slice.macroblocks(); i++) {
      upper = slice.order.next(upper);
    }
    picture.discard(upper, LossCause.MISSING_SLICE);
    slice.setMacroblocks(slice.macroblocks() - 1);
  }

  /** Returns the next macroblock's address, or -1 after the last. */
  private static int parseMacroblock(
      CodedPicture picture,
      Slice slice,
      ElementReader reader,
      MacroblockParser parser,
      int address) {
    Macroblocks macroblocks = picture.macroblocks;
    if (macroblocks.isPresent(address)) {
      takeOver(picture, address);
    }

    macroblocks.bitPosition[address] = reader.position();
    boolean ends = parser.parse(address);
    if (reader.isOverrun()) {
      failTruncated(slice);
      return -1;
    }
    macroblocks.slice[address] = slice.number;
    slice.setMacroblocks(slice.macroblocks() + 1);
    int next = slice.order.next(address);
    boolean atEnd = next == macroblocks.count();
    if (ends || atEnd) {
      if (!ends) {
        throw new SyntaxException("the slice runs past the end of the picture");
      }
      if (!reader.isProperEnd(atEnd)) {
        throw new SyntaxException("the slice ends before its data does");
      }
      return -1;
    }
    return next;
  }

  /** A faulty slice may have run on into macroblocks that are not its own. */
  private static void takeOver(CodedPicture picture, int address) {
    Slice owner = picture.sliceOf(address);
    if (!owner.isFaulty()) {
      throw new SyntaxException("the slice runs into another");
    }
    picture.discardFrom(owner, address, LossCause.MISSING_SLICE);
  }

  private static void failTruncated(Slice slice) {
    slice.fail(LossCause.TRUNCATED_SLICE, "the data ends inside a macroblock");
  }
}
