package io.mend264.codec.internal.parse;

import io.mend264.codec.internal.syntax.Rbsp;

/** The buffers that a parser keeps from slice to slice. None carries meaning between slices. */
final class ParserMemory {
  /** How many blocks of a macroblock have a count of levels: 16 of luma, then chroma's. */
  static final int COUNTED_BLOCKS = 48;

  final Rbsp in = new Rbsp();
  final Rbsp[] partitions = {new Rbsp(), new Rbsp()};
  final CabacEngine engine = new CabacEngine(in);
  private char[][] differences = new char[2][0];
  private byte[] levelCounts = {};

  char[][] differences(int macroblocks) {
    if (differences[0].length < 16 * macroblocks) {
      differences = new char[2][16 * macroblocks];
    }
    return differences;
  }

  byte[] levelCounts(int macroblocks) {
    if (levelCounts.length < COUNTED_BLOCKS * macroblocks) {
      levelCounts = new byte[COUNTED_BLOCKS * macroblocks];
    }
    return levelCounts;
  }
}
