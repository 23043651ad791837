package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.parse.BlockKind;
import io.mend264.codec.internal.syntax.Sps;
import java.util.Arrays;

/**
 * How a picture's macroblocks divide into 4x4 blocks, and how those are scanned. Blocks are
 * numbered plane by plane, each in raster order.
 */
final class BlockLayout {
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
    scan4x4 = BlockKind.of(field, 0, BlockKind.SMALL).scan;
    scan8x8 = BlockKind.of(field, 0, BlockKind.LARGE).scan;
    chromaDcScan =
        Arrays.stream(BlockKind.chromaDc(field, chromaBlocks).scan).map(at -> at / 16).toArray();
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

  /** Returns the kind of a plane's blocks of one of {@link BlockKind}'s shapes. */
  BlockKind kind(int plane, int shape) {
    if (plane < lumaPlanes) {
      return BlockKind.of(field, plane, shape);
    }
    return shape == BlockKind.DC
        ? BlockKind.chromaDc(field, chromaBlocks)
        : BlockKind.chromaAc(field);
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
