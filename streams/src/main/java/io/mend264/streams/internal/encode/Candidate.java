package io.mend264.streams.internal.encode;

import io.mend264.codec.internal.picture.Mb;
import io.mend264.codec.internal.picture.Motion;
import java.util.Arrays;

/** One way to code the current macroblock. Its blocks are numbered as {@link BlockLayout} says. */
final class Candidate {
  static final int LUMA_BLOCKS = 16;

  /** The blocks of quadrant 0, as bits. */
  private static final int QUADRANT = 0x33;

  final BlockLayout layout;

  /** The type and modes, as the decoder's {@link Mb} bits. */
  int flags;

  int qp;

  /** The intra 4x4 or 8x8 modes by raster position, four bits each. */
  long intraModes;

  /** The vector of each quadrant. */
  final int[] vectors = new int[4];

  /** The predicted vector of each quadrant's partition. */
  final int[] predictions = new int[4];

  /**
   * Sixteen levels for each block in scan order, or the samples of I_PCM. Where DC levels form a
   * block of their own, each stands first in the block at its raster position. The levels of an 8x8
   * block are dealt out in turn to its four blocks, as CAVLC sends them.
   */
  final int[] levels;

  /** Each block's TotalCoeff, which leaves out a separate DC level. */
  final byte[] counts;

  Candidate(BlockLayout layout) {
    this.layout = layout;
    levels = new int[16 * layout.blocks];
    counts = new byte[layout.blocks];
  }

  /** Starts afresh, without any residual. */
  void begin(int newFlags, int newQp) {
    flags = newFlags;
    qp = newQp;
    clear(0, layout.blocks);
  }

  /** Starts afresh with another candidate's motion. */
  void beginLike(Candidate other, int newFlags) {
    begin(newFlags, other.qp);
    System.arraycopy(other.vectors, 0, vectors, 0, 4);
    System.arraycopy(other.predictions, 0, predictions, 0, 4);
  }

  void clear(int fromBlock, int toBlock) {
    Arrays.fill(levels, 16 * fromBlock, 16 * toBlock, 0);
    Arrays.fill(counts, fromBlock, toBlock, (byte) 0);
  }

  boolean is(int anyOfFlags) {
    return (flags & anyOfFlags) != 0;
  }

  int lumaMode() {
    return flags >> Mb.LUMA_MODE_SHIFT & 3;
  }

  int chromaMode() {
    return flags >> Mb.CHROMA_MODE_SHIFT & 3;
  }

  /** Returns the quadrants at which partitions start, as bits. */
  int partitionStarts() {
    int upper = is(Mb.SPLIT_COLUMNS) ? 3 : 1;
    return is(Mb.SPLIT_ROWS) ? upper << 2 | upper : upper;
  }

  /** Returns the horizontal (0) or vertical (1) difference of a quadrant's vector. */
  int vectorDifference(int quadrant, int component) {
    return component == 0
        ? Motion.x(vectors[quadrant]) - Motion.x(predictions[quadrant])
        : Motion.y(vectors[quadrant]) - Motion.y(predictions[quadrant]);
  }

  /** Returns the index in {@link #levels} of a place in the 8x8 block that starts at a block. */
  static int indexIn8x8(int block, int place) {
    return 16 * (block + (place & 1) + 2 * (place & 2)) + (place >> 2);
  }

  /** Returns whether a plane's DC levels form a block of their own. */
  boolean separatesDc(int plane) {
    return plane >= layout.lumaPlanes || is(Mb.INTRA_16X16);
  }

  /** Returns whether a plane has a DC block with levels. */
  boolean hasDc(int plane) {
    int any = 0;
    for (int block = layout.start(plane);
        separatesDc(plane) && block < layout.start(plane + 1);
        block++) {
      any |= levels[16 * block];
    }
    return any != 0;
  }

  /** Copies a plane's DC levels in scan order, and returns how many there are. */
  int gatherDc(int plane, int[] out) {
    int[] scan = plane < layout.lumaPlanes ? layout.scan4x4 : layout.chromaDcScan;
    for (int place = 0; place < scan.length; place++) {
      out[place] = levels[16 * (layout.start(plane) + scan[place])];
    }
    return scan.length;
  }

  /** Returns a bit for each of a plane's blocks that has levels; an 8x8 block sets all four. */
  int codedBlocks(int plane) {
    int mask = 0;
    int start = layout.start(plane);
    for (int block = layout.start(plane + 1) - 1; block >= start; block--) {
      mask = mask << 1 | -counts[block] >>> 31;
    }
    if (is(Mb.TRANSFORM_8X8) && plane < layout.lumaPlanes) {
      mask |= mask >> 4;
      return ((mask | mask >> 1) & 0x0505) * QUADRANT;
    }
    return mask;
  }

  boolean hasLevels() {
    return codedBlockPattern() != 0 || (is(Mb.INTRA_16X16) && (hasDc(0) || hasDc(1) || hasDc(2)));
  }

  /** Returns {@code coded_block_pattern}. */
  int codedBlockPattern() {
    int mask = 0;
    for (int plane = 0; plane < layout.lumaPlanes; plane++) {
      mask |= codedBlocks(plane);
    }
    int pattern = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      if ((mask & QUADRANT << Motion.firstBlockOf(quadrant)) != 0) {
        pattern |= is(Mb.INTRA_16X16) ? 15 : 1 << quadrant;
      }
    }
    if (layout.subsampled()) {
      pattern |= (codedBlocks(1) | codedBlocks(2)) != 0 ? 32 : hasDc(1) || hasDc(2) ? 16 : 0;
    }
    return pattern;
  }

  /** Writes the samples of I_PCM, from a byte boundary on. */
  void writeSamples(BitSink out) {
    out.put(0, -out.position() & 7);
    for (int i = 0; i < levels.length; i++) {
      out.put(levels[i], layout.depth(i >> 8));
    }
  }
}
