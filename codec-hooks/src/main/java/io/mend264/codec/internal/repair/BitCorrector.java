package io.mend264.codec.internal.repair;

import io.mend264.codec.internal.parse.FlipSearch;
import io.mend264.codec.internal.parse.SliceParser;
import io.mend264.codec.internal.picture.CodedPicture;
import io.mend264.codec.internal.picture.Macroblocks;
import io.mend264.codec.internal.picture.Slice;
import java.util.Arrays;

/**
 * Finds a single flipped bit in a faulty slice by trial, likeliest bits first. The work is counted
 * in parsed bits, not in time, so results are repeatable. The allowance shrinks with each failure,
 * as a link that drops bytes seldom flips bits, and a success restores it.
 */
final class BitCorrector {
  /** About a fifth of a second. */
  private static final float FULL_ALLOWANCE = 24e6f;

  private static final float LEAST_ALLOWANCE = 0.5e6f;
  private static final float AFTER_FAILURE = 0.6f;

  /** CABAC has read this far ahead, so a bit may spoil a macroblock that starts after it. */
  private static final int READ_AHEAD = 10;

  /** Bits that are less likely than this are not tried. */
  private static final float LEAST_PROBABILITY = 2e-6f;

  private static final int FIRST_ROUND = 64;
  private static final int MAX_BITS = 1 << 20;

  private final SliceParser parser;
  private final ScratchPicture scratch = new ScratchPicture();
  private float allowance = FULL_ALLOWANCE;

  BitCorrector(SliceParser parser) {
    this.parser = parser;
  }

  /** Returns the bit to invert, or {@link FlipSearch#NOT_FOUND}. */
  int find(CodedPicture picture, Slice slice, SliceEvidence evidence, double[] onsets) {
    int[] ranked = rankBits(picture.macroblocks, evidence, onsets);
    int endAddress = endAddress(picture.macroblocks, slice);
    long left = (long) allowance;
    for (int from = 0; from < ranked.length && left > 0; from = 2 * from + FIRST_ROUND) {
      int[] round =
          Arrays.copyOfRange(ranked, from, Math.min(ranked.length, 2 * from + FIRST_ROUND));
      Arrays.sort(round);
      FlipSearch search = new FlipSearch(parser, scratch.like(picture), slice, endAddress);
      int bit = search.find(round, left);
      if (bit != FlipSearch.NOT_FOUND) {
        allowance = FULL_ALLOWANCE;
        return bit;
      }
      left -= search.work();
    }
    allowance = Math.max(LEAST_ALLOWANCE, allowance * AFTER_FAILURE);
    return FlipSearch.NOT_FOUND;
  }

  private static int endAddress(Macroblocks macroblocks, Slice slice) {
    int address = slice.header.firstMb;
    while (address < macroblocks.count()
        && (!macroblocks.isPresent(address) || macroblocks.slice[address] == slice.number)) {
      address = slice.order.next(address);
    }
    return address;
  }

  /** Spreads each macroblock's probability over its bits, and sorts the bits by it. */
  private static int[] rankBits(Macroblocks macroblocks, SliceEvidence evidence, double[] onsets) {
    int count = evidence.count();
    // The macroblock that failed may be much longer than those before it.
    int end = evidence.startBit(macroblocks, count) + 256;
    int first = Math.max(end - MAX_BITS, evidence.startBit(macroblocks, 0));
    float[] density = new float[end - first];
    for (int index = 0; index <= count; index++) {
      int from = Math.max(first, evidence.startBit(macroblocks, index) - READ_AHEAD);
      int to = index == count ? end : evidence.startBit(macroblocks, index + 1);
      for (int bit = from; bit < to; bit++) {
        density[bit - first] += (float) onsets[index] / (to - from);
      }
    }
    long[] keys = new long[density.length];
    int kept = 0;
    for (int i = 0; i < density.length; i++) {
      if (density[i] >= LEAST_PROBABILITY) {
        // Positive floats sort as their bit patterns do.
        keys[kept++] = (long) -Float.floatToRawIntBits(density[i]) << 32 | (first + i);
      }
    }
    Arrays.sort(keys, 0, kept);
    int[] ranked = new int[kept];
    Arrays.setAll(ranked, i -> (int) keys[i]);
    return ranked;
  }
}
