package io.mend264.codec.internal.parse;

import static io.mend264.codec.internal.parse.ParserMemory.COUNTED_BLOCKS;

import io.mend264.codec.PictureType;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import io.mend264.codec.internal.picture.Neighbours;
import io.mend264.codec.internal.syntax.Rbsp;
import io.mend264.codec.internal.syntax.SliceHeader;
import io.mend264.codec.internal.syntax.SyntaxException;
import java.util.Arrays;
import org.jcodec.codecs.h264.H264Const;

/** Syntax elements under CAVLC: Exp-Golomb codes (9.1) and the prediction of level counts. */
final class CavlcReader implements ElementReader {
  /** The most data of a recorder's own that may follow a picture's last slice. */
  private static final int MAX_TRAILER_BITS = 8 * 512;

  private static final int NO_RUN = -1;

  private final Rbsp in;
  private final Macroblocks macroblocks;
  private final Neighbours at;
  private final PictureType type;
  private final boolean monochrome;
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
    monochrome = picture.monochrome;
    levels = new CavlcLevels(in, macroblocks);
    counts = memory.levelCounts(macroblocks.count());
  }

  @Override
  public boolean skipped() {
    if (skipRun == NO_RUN) {
      skipRun = in.ue("mb_skip_run", macroblocks.count() - at.address());
    }
    return skipRun-- > 0;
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
    int firstIntra =
        type == PictureType.I
            ? 0
            : type == PictureType.P ? MbTypes.FIRST_INTRA_IN_P : MbTypes.FIRST_INTRA_IN_B;
    return in.ue("mb_type", firstIntra + MbTypes.I_PCM);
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
  public void beginVectors() {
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
    int code = in.ue("coded_block_pattern", monochrome ? 15 : 47);
    if (monochrome) {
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
    fillCounts(0);
    return in.se("mb_qp_delta", -26, 25);
  }

  @Override
  public void noResidual() {
    // The macroblock's coded mask is zero, which stands for all its counts.
  }

  @Override
  public void beginPcm() {
    SyntaxException.check("pcm_alignment_zero_bit", in.bits(-in.position() & 7), 0, 0);
  }

  @Override
  public void endPcm() {
    fillCounts(16);
  }

  private void fillCounts(int count) {
    int first = COUNTED_BLOCKS * at.address();
    Arrays.fill(counts, first, first + COUNTED_BLOCKS, (byte) count);
  }

  @Override
  public boolean dcBlock(int plane) {
    if (plane == 0) {
      return levels.read(predictLuma(0), BlockKind.LUMA_DC, 0, 0) != 0;
    }
    return levels.read(CavlcLevels.CHROMA_DC, BlockKind.CHROMA_DC, 0, 192 + 64 * plane) != 0;
  }

  @Override
  public boolean lumaBlock(BlockKind kind, int position, int coded) {
    return keep(position, levels.read(predictLuma(position), kind, 0, 16 * position));
  }

  @Override
  public boolean lumaBlock8x8(int quadrant) {
    boolean any = false;
    for (int part = 0; part < 4; part++) {
      int position = Neighbours.blockInOrder(4 * quadrant + part);
      int total = levels.read(predictLuma(position), BlockKind.LUMA_8X8, part, 64 * quadrant);
      any |= keep(position, total);
    }
    return any;
  }

  @Override
  public boolean chromaBlock(int block, int coded) {
    int index = 16 + block;
    int left = count((block & 1) != 0 ? at.address() : at.left(), index ^ 1);
    int top = count((block & 2) != 0 ? at.address() : at.top(), index ^ 2);
    return keep(index, levels.read(predict(left, top), BlockKind.CHROMA_AC, 0, 16 * index));
  }

  private boolean keep(int block, int total) {
    counts[COUNTED_BLOCKS * at.address() + block] = (byte) total;
    return total != 0;
  }

  private int predictLuma(int position) {
    int left = at.leftBlock(position);
    int top = at.topBlock(position);
    return predict(count(left >> 4, left & 15), count(top >> 4, top & 15));
  }

  /** Returns -1 for a macroblock that is not available. */
  private int count(int macroblock, int block) {
    if (macroblock < 0) {
      return -1;
    }
    boolean valid = macroblock == at.address() || macroblocks.coded[macroblock] != 0;
    return valid ? counts[COUNTED_BLOCKS * macroblock + block] : 0;
  }

  private static int predict(int left, int top) {
    return (left | top) >= 0 ? (left + top + 1) >> 1 : Math.max(0, Math.max(left, top));
  }
}
