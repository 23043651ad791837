package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.syntax.Sps;
import org.jcodec.codecs.h264.decode.CoeffTransformer;

/**
 * How a picture's macroblocks divide into 4x4 blocks, and how those are scanned. Blocks are
 * numbered plane by plane, each in raster order.
 */
final class BlockLayout {
  private static final int[] FIELD_4X4 = {0, 4, 1, 8, 12, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
  private static final int[] FIELD_8X8 = {
    0, 8, 16, 1, 9, 24, 32, 17, 2, 25, 40, 48, 56, 33, 10, 3, 18, 41, 49, 57, 26, 11, 4, 19, 34, 42,
    50, 58, 27, 12, 5, 20, 35, 43, 51, 59, 28, 13, 6, 21, 36, 44, 52, 60, 29, 14, 22, 37, 45, 53,
    61, 30, 7, 15, 38, 46, 54, 62, 23, 31, 39, 47, 55, 63
  };
  private static final int[] CHROMA_DC_420 = {0, 1, 2, 3};
  private static final int[] CHROMA_DC_422 = {0, 2, 1, 4, 6, 3, 5, 7};

  final Sps sps;
  final boolean field;

  /** Whether macroblocks come in pairs, as in an MBAFF frame. */
  final boolean pairs;

  final int columns;
  final int rows;
  final int planes;

  /** The planes that are coded as luma is: all three in 4:4:4. */
  final int lumaPlanes;

  /** The blocks of each chroma plane. */
  final int chromaBlocks;

  final int blocks;

  /** The raster position of each place in the scan. */
  final int[] scan4x4;

  final int[] scan8x8;
  final int[] chromaDcScan;

  BlockLayout(Sps sps, boolean field) {
    this.sps = sps;
    this.field = field;
    pairs = sps.mbaff && !field;
    columns = sps.widthInMbs;
    rows = sps.heightInMbs / (field ? 2 : 1);
    planes = sps.chromaArrayType == 0 ? 1 : 3;
    lumaPlanes = sps.chromaArrayType == 3 ? 3 : 1;
    chromaBlocks = planes == 1 ? 0 : 2 << sps.chromaArrayType;
    blocks = Candidate.LUMA_BLOCKS + 2 * chromaBlocks;
    scan4x4 = field ? FIELD_4X4 : CoeffTransformer.zigzag4x4.clone();
    scan8x8 = field ? FIELD_8X8 : CoeffTransformer.zigzag8x8.clone();
    chromaDcScan = sps.chromaArrayType == 2 ? CHROMA_DC_422 : CHROMA_DC_420;
  }

  /** Returns whether chroma has its own prediction modes and residual syntax. */
  boolean subsampled() {
    return planes > lumaPlanes;
  }

  /** Returns a plane's first block. */
  int start(int plane) {
    return plane == 0 ? 0 : Candidate.LUMA_BLOCKS + (plane - 1) * chromaBlocks;
  }

  int planeOf(int block) {
    return block < Candidate.LUMA_BLOCKS ? 0 : block < start(2) ? 1 : 2;
  }

  /** Returns a macroblock's width in a plane's samples. */
  int width(int plane) {
    return plane < lumaPlanes ? 16 : 8;
  }

  int height(int plane) {
    return plane > 0 && sps.chromaArrayType == 1 ? 8 : 16;
  }

  int depth(int plane) {
    return plane == 0 ? sps.lumaDepth : sps.chromaDepth;
  }

  /** Returns RawMbBits, the size of a macroblock's samples. */
  int rawBits() {
    return 256 * sps.lumaDepth + 32 * chromaBlocks * sps.chromaDepth;
  }

  /** Returns the largest vertical vector that the level allows (table A-1), in whole samples. */
  int maxVector() {
    int frameRange = sps.levelIdc <= 11 ? 64 : sps.levelIdc <= 20 ? 128 : 256;
    return frameRange / (field ? 2 : 1) - 1;
  }
}
