package io.mend264.codec.internal.parse;

import static io.mend264.codec.internal.parse.ParserMemory.COUNTED_BLOCKS;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.syntax.MacroblockOrder;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.Sps;
import io.mend264.codec.internal.syntax.SyntaxException;
import java.util.Arrays;
import org.jcodec.codecs.h264.H264Const;

/** Syntax elements under CAVLC: Exp-Golomb codes (9.1) and the prediction of level counts. */
class CavlcReader implements ElementReader {
  /** The most data of a recorder's own that may follow a picture's last slice. */
  private static final int MAX_TRAILER_BITS = 8 * 512;

  private static final int NO_RUN = -1;

  private final Rbsp in;
  private final Macroblocks macroblocks;
  private final Neighbours at;
  private final PictureType type;
  private final MacroblockOrder order;
  private final int firstIntraType;
  private final boolean fieldPicture;
  private final int chromaBlocks;
  private final int qpDeltaLimit;
  private final CavlcLevels levels;

  /** TotalCoeff by macroblock and block; valid where the macroblock's coded mask is not zero. */
  private final byte[] counts;

  /** The skipped macroblocks still to come, or {@link #NO_RUN} if the next run is unread. */
  private int skipRun = NO_RUN;

  private int markedSkipRun;
  private int markedPosition;

  CavlcReader(ParserMemory memory, CodedPicture picture, SliceHeader header, Neighbours at) {
    this.at = at;
    in = memory.in;
    macroblocks = picture.macroblocks;
    type = header.type;
    order = header.order();
    Sps sps = header.parameters.sps;
    firstIntraType = MbTypes.firstIntra(header);
    fieldPicture = header.fieldPic;
    chromaBlocks = sps.chromaBlocks();
    qpDeltaLimit = 26 + sps.lumaQpOffset() / 2;
    levels = new CavlcLevels(in, macroblocks, Math.max(sps.lumaDepth, sps.chromaDepth));
    counts = memory.levelCounts(macroblocks.count());
  }

  @Override
  public boolean skipped() {
    if (skipRun == NO_RUN) {
      skipRun = in.ue("mb_skip_run", macroblocks.count() - order.rank(at.address()));
    }
    return skipRun-- > 0;
  }

  @Override
  public boolean fieldPair(int fieldNeighbours) {
    return in.flag();
  }

  @Override
  public boolean endOfSlice() {
    if (skipRun > 0) {
      return false;
    }
    return !in.hasMoreData() || (at.address() == macroblocks.count() - 1 && isAtTrailer());
  }

  private boolean isAtTrailer() {
    return in.isAtTrailingBits() && in.size() - in.position() <= MAX_TRAILER_BITS;
  }

  @Override
  public void mark() {
    markedSkipRun = skipRun;
    markedPosition = in.position();
  }

  @Override
  public void rewind() {
    skipRun = markedSkipRun;
    in.seek(markedPosition);
  }

  @Override
  public int position() {
    return in.position();
  }

  @Override
  public boolean isOverrun() {
    return in.isOverrun();
  }

  @Override
  public boolean isProperEnd(boolean atEndOfPicture) {
    return atEndOfPicture || !in.isCutShort();
  }

  @Override
  public int mbType() {

    return in.ue("mb_type", firstIntraType + MbTypes.I_PCM);
  }

  @Override
  public int subMbType() {
    return in.ue("sub_mb_type", type == PictureType.B ? 12 : 3);
  }

  @Override
  public boolean transformSize8x8() {
    return in.flag();
  }

  @Override
  public int intraMode(int predicted) {
    if (in.flag()) {
      return predicted;
    }
    int mode = in.bits(3);
    return mode < predicted ? mode : mode + 1;
  }

  @Override
  public int intraChromaMode() {
    return in.ue("intra_chroma_pred_mode", 3);
  }

  @Override
  public int referenceIndex(int list, int position, int count) {
    return count == 2 ? 1 - in.bits(1) : in.ue("ref_idx", count - 1);
  }

  @Override
  public void beginVectors(int mbType) {
    // Nothing under CAVLC depends on earlier differences.
  }

  @Override
  public int vectorDifference(int list, int position, int width, int height) {
    int x = in.se("mvd", Short.MIN_VALUE, Short.MAX_VALUE);
    return Motion.vector(x, in.se("mvd", Short.MIN_VALUE, Short.MAX_VALUE));
  }

  @Override
  public int codedBlockPattern() {
    boolean intra = (macroblocks.flags[at.address()] & Mb.INTRA) != 0;
    boolean lumaOnly = chromaBlocks == 0 || chromaBlocks == 16;
    int code = in.ue("coded_block_pattern", lumaOnly ? 15 : 47);
    if (lumaOnly) {
      return intra
          ? H264Const.coded_block_pattern_intra_monochrome[code]
          : H264Const.coded_block_pattern_inter_monochrome[code];
    }
    return intra
        ? H264Const.CODED_BLOCK_PATTERN_INTRA_COLOR[code]
        : H264Const.CODED_BLOCK_PATTERN_INTER_COLOR[code];
  }

  @Override
  public int qpDelta() {
    return in.se("mb_qp_delta", -qpDeltaLimit, qpDeltaLimit - 1);
  }

  @Override
  public void noResidual() {
    // The macroblock's coded mask is zero, which stands for all its counts.
  }

  @Override
  public void beginResidual() {
    fillCounts(0);
  }

  /** Takes levels and I_PCM samples from another unit than the rest. */
  final void readLevelsFrom(Rbsp partition) {
    levels.readFrom(partition);
  }

  @Override
  public Rbsp beginPcm() {
    Rbsp source = levels.source();
    SyntaxException.check("pcm_alignment_zero_bit", source.bits(-source.position() & 7), 0, 0);
    return source;
  }

  @Override
  public void endPcm() {
    fillCounts(16);
  }

  private void fillCounts(int count) {
    int first = COUNTED_BLOCKS * at.address();
    Arrays.fill(counts, first, first + 16 + 2 * chromaBlocks, (byte) count);
  }

  private boolean isField() {
    return fieldPicture || at.isField();
  }

  @Override
  public boolean dcBlock(int plane) {
    if (plane == 0 || chromaBlocks == 16) {
      return levels.read(
              predictIn(plane, 0), BlockKind.of(isField(), plane, BlockKind.DC), 0, 256 * plane)
          != 0;
    }
    int start = 256 + 16 * chromaBlocks * (plane - 1);
    return levels.read(0, BlockKind.chromaDc(isField(), chromaBlocks), 0, start) != 0;
  }

  @Override
  public boolean block4x4(int plane, int shape, int position, long coded) {
    int index = 16 * plane + position;
    BlockKind kind = BlockKind.of(isField(), plane, shape);
    return keep(index, levels.read(predictIn(plane, position), kind, 0, 16 * index));
  }

  @Override
  public boolean block8x8(int plane, int quadrant, long coded) {
    BlockKind kind = BlockKind.of(isField(), plane, BlockKind.LARGE);
    boolean any = false;
    for (int part = 0; part < 4; part++) {
      int position = Neighbours.blockInOrder(4 * quadrant + part);
      int total = levels.read(predictIn(plane, position), kind, part, 256 * plane + 64 * quadrant);
      any |= keep(16 * plane + position, total);
    }
    return any;
  }

  @Override
  public boolean chromaBlock(int block, long coded) {
    int index = 16 + block;
    int position = block & (chromaBlocks - 1);
    int left = count(at.leftChromaBlock(position, chromaBlocks), index - position);
    int top = count(at.topChromaBlock(position, chromaBlocks), index - position);
    return keep(
        index, levels.read(predict(left, top), BlockKind.chromaAc(isField()), 0, 16 * index));
  }

  private boolean keep(int block, int total) {
    counts[COUNTED_BLOCKS * at.address() + block] = (byte) total;
    return total != 0;
  }

  private int predictIn(int plane, int position) {
    return predict(
        count(at.leftBlock(position), 16 * plane), count(at.topBlock(position), 16 * plane));
  }

  /**
   * Returns the number of levels in a block, or -1 if it is not available.
   *
   * @param first the index of its plane's first block
   */
  int count(int block, int first) {
    if (block < 0) {
      return -1;
    }
    int macroblock = block >> 4;
    boolean valid = macroblock == at.address() || macroblocks.coded[macroblock] != 0;
    return valid ? counts[COUNTED_BLOCKS * macroblock + first + (block & 15)] : 0;
  }

  private static int predict(int left, int top) {
    return (left | top) >= 0 ? (left + top + 1) >> 1 : Math.max(0, Math.max(left, top));
  }
}
