package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import java.util.Arrays;

/**
 * One way to code the current macroblock. Its 24 blocks are the luma blocks in raster order, then
 * four of Cb and four of Cr.
 */
final class Candidate {
  static final int LUMA_BLOCKS = 16;
  static final int BLOCKS = 24;

  /** The raster position of each place in the zigzag scan. */
  static final int[] ZIGZAG = {0, 1, 4, 8, 5, 2, 3, 6, 9, 12, 13, 10, 7, 11, 14, 15};

  /** The type and modes, as the decoder's {@link Mb} bits. */
  int flags;

  int qp;

  /** The intra 4x4 modes by raster position, four bits each. */
  long intraModes;

  /** The vector of each quadrant. */
  final int[] vectors = new int[4];

  /** The predicted vector of each partition, at its first quadrant. */
  final int[] predictions = new int[4];

  /**
   * Sixteen levels for each block in scan order, or the samples of I_PCM. Where DC levels form a
   * block of their own, each stands first in the block at its raster position.
   */
  final int[] levels = new int[16 * BLOCKS];

  /** Each block's TotalCoeff, which leaves out a separate DC level. */
  final byte[] counts = new byte[BLOCKS];

  /** Starts afresh, without any residual. */
  void begin(int newFlags, int newQp) {
    flags = newFlags;
    qp = newQp;
    clear(0, BLOCKS);
  }

  void clear(int fromBlock, int toBlock) {
    Arrays.fill(levels, 16 * fromBlock, 16 * toBlock, 0);
    Arrays.fill(counts, fromBlock, toBlock, (byte) 0);
  }

  boolean is(int anyOfFlags) {
    return (flags & anyOfFlags) != 0;
  }

  /** Returns the quadrants at which partitions start, as bits. */
  int partitionStarts() {
    int upper = is(Mb.SPLIT_COLUMNS) ? 3 : 1;
    return is(Mb.SPLIT_ROWS) ? upper << 2 | upper : upper;
  }

  /** Returns the blocks that have levels, as the decoder's coded mask. */
  int codedMask() {
    int mask = 0;
    for (int block = 0; block < BLOCKS; block++) {
      mask |= (-counts[block] >>> 31) << block;
    }
    for (int block = is(Mb.INTRA_16X16) ? 0 : LUMA_BLOCKS; block < BLOCKS; block++) {
      if (levels[16 * block] != 0) {
        mask |= 1 << (Mb.CODED_DC_SHIFT + Math.max(0, block / 4 - 3));
      }
    }
    return mask;
  }

  /** Returns {@code coded_block_pattern}. */
  int codedBlockPattern() {
    int mask = codedMask();
    int luma = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      if ((mask & Mb.CODED_QUADRANT << (4 * (quadrant & 2) + 2 * (quadrant & 1))) != 0) {
        luma |= is(Mb.INTRA_16X16) ? 15 : 1 << quadrant;
      }
    }
    boolean chromaAc = (mask >> Mb.CODED_CHROMA_AC_SHIFT & 0xff) != 0;
    return luma | (chromaAc ? 32 : (mask & Mb.CODED_CHROMA) != 0 ? 16 : 0);
  }
}
