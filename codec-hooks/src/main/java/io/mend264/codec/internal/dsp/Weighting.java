package io.mend264.codec.internal.dsp;

import static io.mend264.codec.internal.dsp.Lanes.LOW;
import static io.mend264.codec.internal.dsp.Lanes.WORDS;

/** Weighted sample prediction (8.4.2.3) on the strips of {@link Interpolator}, in place. */
public final class Weighting {
  private Weighting() {}

  /** Replaces rows of {@code first} with their rounded mean with {@code second}. */
  public static void average(long[] first, long[] second, int from, int rows) {
    for (int i = from; i < from + rows; i++) {
      first[i] = Lanes.average(first[i], second[i]);
    }
  }

  /**
   * Replaces rows of {@code first} with {@code ((first * w0 + second * w1 + half) >> shift) +
   * offset}, clipped. With {@code w1} zero this is prediction from one list.
   */
  public static void blend(
      long[] first, long[] second, int from, int rows, int w0, int w1, int shift, int offset) {
    int half = (1 << shift) >> 1;
    int largest = 255 * (w0 + w1) + half;
    if (w0 < 0 || w1 < 0 || largest > 0xffff || (largest >> shift) + offset > 511) {
      for (int i = from; i < from + rows; i++) {
        first[i] = blendEachSample(first[i], second[i], w0, w1, shift, offset);
      }
      return;
    }
    long rounding = half * WORDS;
    long keep = (0xffff >> shift) * WORDS;
    long bias = (offset + 256) * WORDS;
    for (int i = from; i < from + rows; i++) {
      long a = first[i];
      long b = second[i];
      long even = (a & LOW) * w0 + (b & LOW) * w1 + rounding;
      long odd = (a >>> 8 & LOW) * w0 + (b >>> 8 & LOW) * w1 + rounding;
      first[i] = Lanes.packBiased((even >>> shift & keep) + bias, (odd >>> shift & keep) + bias);
    }
  }

  private static long blendEachSample(long a, long b, int w0, int w1, int shift, int offset) {
    long result = 0;
    for (int bit = 0; bit < 64; bit += 8) {
      int sum = ((int) (a >>> bit) & 0xff) * w0 + ((int) (b >>> bit) & 0xff) * w1;
      result |= (long) Lanes.clip(((sum + ((1 << shift) >> 1)) >> shift) + offset) << bit;
    }
    return result;
  }
}
