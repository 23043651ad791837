package io.mend264.core.internal.temporal;

import io.mend264.core.Plane;

/** Ordinary motion search: finds a macroblock of one luma plane in another. */
final class BlockSearch extends Descent {
  private final Predictor predictor;
  private final long[] block = new long[32];
  private final long[] predicted = new long[16];
  private Plane reference = Plane.allocate(1, 1);
  private int x;
  private int y;

  BlockSearch(Predictor predictor) {
    this.predictor = predictor;
  }

  /** Takes the macroblock to look for, and forgets the last search. */
  void start(Plane plane, int column, int row, Plane searched) {
    reference = searched;
    x = 16 * column;
    y = 16 * row;
    int origin = plane.offset() + y * plane.stride() + x;
    for (int i = 0; i < 32; i++) {
      block[i] =
          PackedSamples.load(plane.data(), origin + (i & 15) * plane.stride() + (i >> 4) * 8);
    }
    restart();
  }

  /** Returns the sum of absolute differences. */
  @Override
  int cost(int vector) {
    long sums = 0;
    for (int half = 0; half < 2; half++) {
      predictor.luma(reference, x + 8 * half, y, vector, 16, predicted);
      for (int row = 0; row < 16; row++) {
        sums +=
            PackedSamples.pairSums(
                PackedSamples.difference(block[16 * half + row], predicted[row]));
      }
    }
    return PackedSamples.total(sums);
  }

  /** Returns the cost of predicting the macroblock by its own mean. */
  int contrast() {
    long sums = 0;
    for (long word : block) {
      sums += PackedSamples.pairSums(word);
    }
    long mean = ((PackedSamples.total(sums) + 128) >> 8) * 0x0101010101010101L;
    sums = 0;
    for (long word : block) {
      sums += PackedSamples.pairSums(PackedSamples.difference(word, mean));
    }
    return PackedSamples.total(sums);
  }
}
