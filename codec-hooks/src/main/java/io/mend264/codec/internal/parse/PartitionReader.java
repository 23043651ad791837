package io.mend264.codec.internal.parse;

import io.mend264.codec.NalUnit;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.syntax.CodedSlice;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.SyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a slice in data partitions: the levels of intra macroblocks from B, those of inter
 * macroblocks from C, and all else from A. Where B or C is missing or damaged, A is still read to
 * its end. The other one is read until a code table depends on a count of levels that was lost.
 */
final class PartitionReader extends CavlcReader {
  private static final int USABLE = 0;
  private static final int LOST = 1;
  private static final int DAMAGED = 2;

  private final Macroblocks macroblocks;
  private final Neighbours at;
  private final boolean constrained;
  private final Rbsp[] partitions;
  private final int[] states = new int[2];
  private final int[] markedStates = new int[2];
  private final int[] markedPositions = new int[2];
  private final int chromaBlocks;
  private int current;

  PartitionReader(ParserMemory memory, CodedPicture picture, CodedSlice slice, Neighbours at) {
    super(memory, picture, slice.header(), at);
    this.at = at;
    macroblocks = picture.macroblocks;
    constrained = slice.header().parameters.pps.constrainedIntraPred;
    chromaBlocks = slice.header().parameters.sps.chromaBlocks();
    partitions = memory.partitions;
    states[0] = open(partitions[0], slice.partitionB(), slice.header());
    states[1] = open(partitions[1], slice.partitionC(), slice.header());
  }

  private static int open(Rbsp in, @Nullable NalUnit unit, SliceHeader header) {
    if (unit == null) {
      return LOST;
    }
    try {
      header.skipPartitionHeader(in.load(unit));
      return USABLE;
    } catch (SyntaxException damaged) {
      return DAMAGED;
    }
  }

  @Override
  public void mark() {
    super.mark();
    for (int i = 0; i < 2; i++) {
      markedStates[i] = states[i];
      markedPositions[i] = partitions[i].position();
    }
  }

  @Override
  public void rewind() {
    super.rewind();
    for (int i = 0; i < 2; i++) {
      states[i] = markedStates[i];
      partitions[i].seek(markedPositions[i]);
    }
  }

  @Override
  public boolean isProperEnd(boolean atEndOfPicture) {
    for (int i = 0; i < 2; i++) {
      if (states[i] == USABLE && partitions[i].hasMoreData()) {
        return false;
      }
    }
    return super.isProperEnd(atEndOfPicture);
  }

  @Override
  public boolean hasDamagedPartition() {
    return states[0] == DAMAGED || states[1] == DAMAGED;
  }

  @Override
  public void beginResidual() {
    current = (macroblocks.flags[at.address()] & Mb.INTRA) != 0 ? 0 : 1;
    if (states[current] != USABLE) {
      throw new SyntaxException("a data partition is missing");
    }
    readLevelsFrom(partitions[current]);
    super.beginResidual();
  }

  @Override
  public void endResidual() {
    if (partitions[current].isOverrun()) {
      throw new SyntaxException("a data partition ends inside a macroblock");
    }
  }

  @Override
  public boolean abandonResidual() {
    if (states[current] == USABLE) {
      states[current] = DAMAGED;
    }
    return true;
  }

  @Override
  int count(int block, int first) {
    int macroblock = block >> 4;
    if (block >= 0 && macroblock != at.address()) {
      int flags = macroblocks.flags[macroblock];
      if (constrained && current == 0 && (flags & Mb.INTRA) == 0) {
        return 0;
      }
      if ((flags & Mb.RESIDUAL_LOST) != 0 && mayHaveLevels(block, first)) {
        states[current] = LOST;
        throw new SyntaxException("a count of levels is in a missing data partition");
      }
    }
    return super.count(block, first);
  }

  private boolean mayHaveLevels(int block, int first) {
    int cbp = macroblocks.cbp[block >> 4];
    return (first == 0 || chromaBlocks == 16)
        ? (cbp >> Motion.quadrantOf(block) & 1) != 0
        : cbp >= 32;
  }
}
