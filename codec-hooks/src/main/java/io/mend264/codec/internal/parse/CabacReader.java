package io.mend264.codec.internal.parse;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;

/** Syntax elements under CABAC: the choice of contexts of 9.3.3.1. */
final class CabacReader implements ElementReader {
  /** Encoders differ in how many bits they flush after the last bin. */
  private static final int FLUSH_BITS = 24;

  /** Context increments only tell sums of differences apart up to 33, and fields halve them. */
  private static final int DIFFERENCE_CAP = 70;

  private static final int MVD_PREFIX_LIMIT = 9;

  private final Rbsp in;
  private final CabacEngine engine;
  private final Macroblocks macroblocks;
  private final int[] flags;
  private final Motion motion;
  private final Neighbours at;
  private final PictureType type;
  private final boolean fieldPicture;
  private final boolean paired;
  private final boolean flags8x8;
  private final int chromaBlocks;
  private final int qpDeltaLimit;
  private final int levelLimit;

  /** By list and block, the capped sizes of the differences, as {@code y << 8 | x}. */
  private final char[][] differences;

  private boolean lastDeltaNonZero;
  private boolean markedDeltaNonZero;

  CabacReader(ParserMemory memory, CodedPicture picture, SliceHeader header, Neighbours at) {
    this.at = at;
    in = memory.in;
    engine = memory.engine;
    macroblocks = picture.macroblocks;
    flags = macroblocks.flags;
    motion = picture.frame.motion;
    type = header.type;
    Sps sps = header.parameters.sps;
    fieldPicture = header.fieldPic;
    paired = header.mbaff;
    flags8x8 = sps.chromaArrayType == 3;
    chromaBlocks = sps.chromaBlocks();
    qpDeltaLimit = 26 + sps.lumaQpOffset() / 2;
    levelLimit = 1 << (7 + Math.max(sps.lumaDepth, sps.chromaDepth));
    if (header.switching || header.sliceId >= 0) {
      throw new SyntaxException("no profile has CABAC with switching slices or data partitions");
    }
    differences = memory.differences(macroblocks.count());
    int alignment = -in.position() & 7;
    if (in.bits(alignment) != (1 << alignment) - 1) {
      throw new SyntaxException("cabac_alignment_one_bit is 0");
    }
    engine.initialiseContexts(header);
    engine.start();
  }

  @Override
  public boolean skipped() {
    return engine.decision((type == PictureType.B ? 24 : 11) + neighboursWithout(Mb.SKIP)) != 0;
  }

  @Override
  public boolean fieldPair(int fieldNeighbours) {
    return engine.decision(70 + fieldNeighbours) != 0;
  }

  @Override
  public boolean endOfSlice() {
    return engine.terminate();
  }

  @Override
  public void mark() {
    markedDeltaNonZero = lastDeltaNonZero;
    engine.mark();
  }

  @Override
  public void rewind() {
    lastDeltaNonZero = markedDeltaNonZero;
    engine.rewind();
  }

  @Override
  public int position() {
    return engine.position();
  }

  @Override
  public boolean isOverrun() {
    return engine.position() > in.size();
  }

  /** Garbage hardly ever ends a slice just at the picture's end, so data may follow there. */
  @Override
  public boolean isProperEnd(boolean atEndOfPicture) {
    return atEndOfPicture || in.size() - engine.position() < FLUSH_BITS;
  }

  @Override
  public int mbType() {
    if (type == PictureType.P) {
      return CabacTypes.inP(engine);
    }
    return type == PictureType.B
        ? CabacTypes.inB(engine, neighboursWithout(Mb.DIRECT))
        : CabacTypes.inI(engine, neighboursWithout(Mb.INTRA_NXN));
  }

  @Override
  public int subMbType() {
    return type == PictureType.B ? CabacTypes.subInB(engine) : CabacTypes.subInP(engine);
  }

  @Override
  public boolean transformSize8x8() {
    return engine.decision(399 + neighboursWith(Mb.TRANSFORM_8X8)) != 0;
  }

  @Override
  public int intraMode(int predicted) {
    if (engine.decision(68) != 0) {
      return predicted;
    }
    int mode = 0;
    for (int bit = 0; bit < 3; bit++) {
      mode |= engine.decision(69) << bit;
    }
    return mode < predicted ? mode : mode + 1;
  }

  @Override
  public int intraChromaMode() {
    int context = 64 + neighboursWith(3 << Mb.CHROMA_MODE_SHIFT);
    int mode = 0;
    while (mode < 3 && engine.decision(context) != 0) {
      mode++;
      context = 67;
    }
    return mode;
  }

  @Override
  public int referenceIndex(int list, int position, int count) {
    int context =
        54 + pastFirst(list, at.leftBlock(position)) + 2 * pastFirst(list, at.topBlock(position));
    int index = 0;
    while (engine.decision(context) != 0) {
      context = index == 0 ? 58 : 59;
      SyntaxException.check("ref_idx", ++index, 0, count - 1);
    }
    return index;
  }

  private int pastFirst(int list, int block) {
    if (block < 0) {
      return 0;
    }
    int quadrant = Motion.quadrantOf(block);
    boolean direct = (flags[block >> 4] >> (Mb.DIRECT_QUADRANTS_SHIFT + quadrant) & 1) != 0;
    int lastOfFirst = paired && !at.isField() && macroblocks.inField[block >> 4] ? 1 : 0;
    return !direct && motion.index(list, block >> 4, quadrant) > lastOfFirst ? 1 : 0;
  }

  @Override
  public void beginVectors(int mbType) {
    int first = 16 * at.address();
    for (int i = 0; i < 16; i++) {
      differences[0][first + i] = 0;
      differences[1][first + i] = 0;
    }
  }

  @Override
  public int vectorDifference(int list, int position, int width, int height) {
    char[] sizes = differences[list];
    int sums = sizeAt(sizes, at.leftBlock(position)) + sizeAt(sizes, at.topBlock(position));
    int x = differenceComponent(40, sums & 0xff);
    int y = differenceComponent(47, sums >> 8);
    if ((x | y) != 0) {
      char size =
          (char)
              (Math.min(Math.abs(y), DIFFERENCE_CAP) << 8 | Math.min(Math.abs(x), DIFFERENCE_CAP));
      // Only a partition's right column and bottom row are ever looked at again.
      int corner = 16 * at.address() + position + 4 * (height - 1) + width - 1;
      for (int i = 0; i < 4; i++) {
        sizes[corner - Math.min(i, width - 1)] = size;
        sizes[corner - 4 * Math.min(i, height - 1)] = size;
      }
    }
    return Motion.vector(x, y);
  }

  private int sizeAt(char[] sizes, int block) {
    if (block < 0 || (flags[block >> 4] & Mb.HAS_MVD) == 0) {
      return 0;
    }
    int size = sizes[block];
    if (paired && macroblocks.inField[block >> 4] != at.isField()) {
      return (at.isField() ? size >> 9 : size >> 8 << 1) << 8 | (size & 0xff);
    }
    return size;
  }

  private int differenceComponent(int context, int sum) {
    if (engine.decision(context + (sum < 3 ? 0 : sum <= 32 ? 1 : 2)) == 0) {
      return 0;
    }
    int magnitude = 1;
    while (engine.decision(context + Math.min(2 + magnitude, 6)) != 0) {
      if (++magnitude == MVD_PREFIX_LIMIT) {
        magnitude = SyntaxException.check("mvd", magnitude + engine.expGolomb(3), 0, 1 << 15);
        break;
      }
    }
    return engine.signed(magnitude);
  }

  @Override
  public int codedBlockPattern() {
    int left =
        at.left() < 0 ? 15 : at.isMixedLeft() ? mixedLeftPattern() : macroblocks.cbp[at.left()];
    int top = at.top() < 0 ? 15 : macroblocks.cbp[at.top()];
    int cbp = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int a = ((quadrant & 1) == 0 ? left : cbp) >> (quadrant ^ 1) & 1;
      int b = (quadrant < 2 ? top : cbp) >> (quadrant ^ 2) & 1;
      cbp |= engine.decision(76 - a - 2 * b) << quadrant;
    }
    if ((chromaBlocks & 15) != 0
        && engine.decision(77 + (left >= 16 ? 1 : 0) + (top >= 16 ? 2 : 0)) != 0) {
      cbp |= 16 << engine.decision(81 + (left >> 5) + 2 * (top >> 5));
    }
    return cbp;
  }

  /** Returns the pattern that one macroblock would have in place of the two to the left. */
  private int mixedLeftPattern() {
    int pattern = macroblocks.cbp[at.left()] & ~15;
    for (int quadrant = 1; quadrant < 4; quadrant += 2) {
      int block = at.leftBlock(4 * (quadrant - 1));
      pattern |= (macroblocks.cbp[block >> 4] >> Motion.quadrantOf(block) & 1) << quadrant;
    }
    return pattern;
  }

  @Override
  public int qpDelta() {
    int context = lastDeltaNonZero ? 61 : 60;
    int code = 0;
    while (engine.decision(context) != 0) {
      context = code == 0 ? 62 : 63;
      SyntaxException.check("the code of mb_qp_delta", ++code, 0, 2 * qpDeltaLimit);
    }
    lastDeltaNonZero = code != 0;
    int delta = (code & 1) != 0 ? (code + 1) >> 1 : -(code >> 1);
    return SyntaxException.check("mb_qp_delta", delta, -qpDeltaLimit, qpDeltaLimit - 1);
  }

  @Override
  public void noResidual() {
    lastDeltaNonZero = false;
  }

  @Override
  public Rbsp beginPcm() {
    in.seek((engine.position() + 7) & ~7);
    return in;
  }

  @Override
  public void endPcm() {
    lastDeltaNonZero = false;
    engine.start();
  }

  @Override
  public boolean dcBlock(int plane) {
    int bit = Mb.CODED_DC_SHIFT + plane;
    boolean full = plane == 0 || chromaBlocks == 16;
    BlockKind kind =
        full
            ? BlockKind.of(isField(), plane, BlockKind.DC)
            : BlockKind.chromaDc(isField(), chromaBlocks);
    int start = plane == 0 ? 0 : 256 + 16 * chromaBlocks * (plane - 1);
    return block(kind, codedIn(at.left()) >> bit, codedIn(at.top()) >> bit, start);
  }

  @Override
  public boolean block4x4(int plane, int shape, int position, long coded) {
    int first = 16 * plane;
    long left = flagOf(at.leftBlock(position), first, coded);
    long top = flagOf(at.topBlock(position), first, coded);
    return block(BlockKind.of(isField(), plane, shape), left, top, 16 * (first + position));
  }

  @Override
  public boolean block8x8(int plane, int quadrant, long coded) {
    BlockKind kind = BlockKind.of(isField(), plane, BlockKind.LARGE);
    int start = 256 * plane + 64 * quadrant;
    if (!flags8x8) {
      CabacLevels.read(engine, kind, macroblocks, start, levelLimit);
      return true;
    }
    int position = Motion.firstBlockOf(quadrant);
    return block(
        kind,
        flagOf8x8(at.leftBlock(position), plane, coded),
        flagOf8x8(at.topBlock(position), plane, coded),
        start);
  }

  @Override
  public boolean chromaBlock(int block, long coded) {
    int position = block & (chromaBlocks - 1);
    int first = Mb.CODED_CHROMA_AC_SHIFT + block - position;
    long left = flagOf(at.leftChromaBlock(position, chromaBlocks), first, coded);
    long top = flagOf(at.topChromaBlock(position, chromaBlocks), first, coded);
    return block(BlockKind.chromaAc(isField()), left, top, 16 * (first + position));
  }

  private boolean isField() {
    return fieldPicture || at.isField();
  }

  /** Reads a block whose neighbours' {@code coded_block_flag}s are the lowest bits given. */
  private boolean block(BlockKind kind, long left, long top, int start) {
    if (engine.decision(kind.codedContext + ((int) left & 1) + 2 * ((int) top & 1)) == 0) {
      return false;
    }
    CabacLevels.read(engine, kind, macroblocks, start, levelLimit);
    return true;
  }

  private long flagOf(int block, int firstOfPlane, long codedSoFar) {
    long coded = block >> 4 == at.address() ? codedSoFar : codedIn(block >> 4);
    return coded >> (firstOfPlane + (block & 15));
  }

  private long flagOf8x8(int block, int plane, long codedSoFar) {
    boolean small = block >= 0 && (flags[block >> 4] & (Mb.TRANSFORM_8X8 | Mb.PCM)) == 0;
    return small ? 0 : flagOf(block, 16 * plane, codedSoFar);
  }

  private long codedIn(int neighbour) {
    if (neighbour >= 0) {
      return macroblocks.coded[neighbour];
    }
    return (flags[at.address()] & Mb.INTRA) != 0 ? Mb.CODED_ALL : 0;
  }

  private int neighboursWith(int mask) {
    return (at.left() >= 0 && (flags[at.left()] & mask) != 0 ? 1 : 0)
        + (at.top() >= 0 && (flags[at.top()] & mask) != 0 ? 1 : 0);
  }

  private int neighboursWithout(int mask) {
    return (at.left() >= 0 && (flags[at.left()] & mask) == 0 ? 1 : 0)
        + (at.top() >= 0 && (flags[at.top()] & mask) == 0 ? 1 : 0);
  }
}
