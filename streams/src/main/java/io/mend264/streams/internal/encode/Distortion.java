package io.mend264.streams.internal.encode;

import io.mend264.core.SamplePlane;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Measures of the difference between two blocks of samples, in planes of one stride. */
final class Distortion {
  private static final VarHandle EIGHT =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0001_0001_0001_0001L;
  private static final long SIGNS = ONES << 15;
  private static final long EVEN_LANES = 0x0000_ffff_0000_ffffL;
  private static final long LOW_BYTES = 0xff * ONES;

  private Distortion() {}

  /** Returns the sum of squared differences of the blocks at one index of two planes. */
  static int squared(byte[] a, byte[] b, int at, int stride, int width, int height) {
    int sum = 0;
    for (int start = at; start < at + height * stride; start += stride) {
      for (int i = start; i < start + width; i++) {
        int difference = (a[i] & 0xff) - (b[i] & 0xff);
        sum += difference * difference;
      }
    }
    return sum;
  }

  /** Does the same for deeper samples. */
  static long squared(short[] a, short[] b, int at, int stride, int width, int height) {
    long sum = 0;
    for (int start = at; start < at + height * stride; start += stride) {
      for (int i = start; i < start + width; i++) {
        int difference = a[i] - b[i];
        sum += (long) difference * difference;
      }
    }
    return sum;
  }

  /** Returns the sum of squared differences of two planes of one size and depth. */
  static long squared(SamplePlane a, SamplePlane b) {
    long sum = 0;
    for (int y = 0; y < a.height(); y++) {
      int atA = a.offset() + y * a.stride();
      int atB = b.offset() + y * b.stride();
      for (int x = 0; x < a.width(); x++) {
        long difference = (long) sample(a, atA + x) - sample(b, atB + x);
        sum += difference * difference;
      }
    }
    return sum;
  }

  static int sample(SamplePlane plane, int at) {
    return plane.isWide() ? plane.shorts()[at] : plane.bytes()[at] & 0xff;
  }

  /** Returns the sum of absolute differences of blocks up to 16x16 whose width is 8 or 16. */
  static int absolute(byte[] a, int atA, byte[] b, int atB, int stride, int width, int height) {
    long sums = 0;
    for (int strip = 0; strip < width; strip += 8) {
      for (int y = 0; y < height; y++) {
        int offset = strip + y * stride;
        long first = (long) EIGHT.get(a, atA + offset);
        long second = (long) EIGHT.get(b, atB + offset);
        sums += distances(first & LOW_BYTES, second & LOW_BYTES);
        sums += distances(first >>> 8 & LOW_BYTES, second >>> 8 & LOW_BYTES);
      }
    }
    // 256 differences of 255 still fit the top lane, where the product gathers all four.
    return (int) ((sums * ONES) >>> 48);
  }

  /** Bit 8 of each lane of the biased difference is clear where the difference is negative. */
  private static long distances(long a, long b) {
    long biased = (a | ONES << 8) - b;
    long negative = ~biased >>> 8 & ONES;
    return ((biased & LOW_BYTES) ^ (negative * 0xff)) + negative;
  }

  /** Returns half the sum of absolute Hadamard-transformed differences, over 4x4 blocks. */
  static int transformed(byte[] a, int atA, byte[] b, int atB, int stride, int width, int height) {
    int sum = 0;
    for (int y = 0; y < height; y += 4) {
      for (int offset = y * stride; offset < y * stride + width; offset += 8) {
        long halves = hadamard(a, atA + offset, b, atB + offset, stride);
        sum += (int) halves + (width > 4 ? (int) (halves >>> 32) : 0);
      }
    }
    return sum;
  }

  /**
   * Returns the half sums of two 4x4 blocks side by side, in the low and the high word. A 16-bit
   * lane holds the sum or the difference of two columns; a negative one borrows from the lane
   * above.
   */
  private static long hadamard(byte[] a, int atA, byte[] b, int atB, int stride) {
    long a0 = (long) EIGHT.get(a, atA);
    long b0 = (long) EIGHT.get(b, atB);
    long a1 = (long) EIGHT.get(a, atA + stride);
    long b1 = (long) EIGHT.get(b, atB + stride);
    long a2 = (long) EIGHT.get(a, atA + 2 * stride);
    long b2 = (long) EIGHT.get(b, atB + 2 * stride);
    long a3 = (long) EIGHT.get(a, atA + 3 * stride);
    long b3 = (long) EIGHT.get(b, atB + 3 * stride);
    long even0 = (a0 & LOW_BYTES) - (b0 & LOW_BYTES);
    long even1 = (a1 & LOW_BYTES) - (b1 & LOW_BYTES);
    long even2 = (a2 & LOW_BYTES) - (b2 & LOW_BYTES);
    long even3 = (a3 & LOW_BYTES) - (b3 & LOW_BYTES);
    long odd0 = (a0 >>> 8 & LOW_BYTES) - (b0 >>> 8 & LOW_BYTES);
    long odd1 = (a1 >>> 8 & LOW_BYTES) - (b1 >>> 8 & LOW_BYTES);
    long odd2 = (a2 >>> 8 & LOW_BYTES) - (b2 >>> 8 & LOW_BYTES);
    long odd3 = (a3 >>> 8 & LOW_BYTES) - (b3 >>> 8 & LOW_BYTES);
    long sums =
        across(even0 + even1 + even2 + even3, odd0 + odd1 + odd2 + odd3)
            + across(even0 + even1 - even2 - even3, odd0 + odd1 - odd2 - odd3)
            + across(even0 - even1 + even2 - even3, odd0 - odd1 + odd2 - odd3)
            + across(even0 - even1 - even2 + even3, odd0 - odd1 - odd2 + odd3);
    return (sums & EVEN_LANES) + (sums >>> 16 & EVEN_LANES);
  }

  /** The last butterfly is |p + q| + |p - q|, which is twice the larger magnitude. */
  private static long across(long even, long odd) {
    long sums = magnitudes(even + odd);
    long differences = magnitudes(even - odd);
    long p = (sums & EVEN_LANES) | (differences & EVEN_LANES) << 16;
    long q = (sums >>> 16 & EVEN_LANES) | (differences & ~EVEN_LANES);
    long excess = (p | SIGNS) - q;
    long larger = excess & SIGNS;
    return q + (excess & (larger - (larger >>> 15)));
  }

  private static long magnitudes(long lanes) {
    long biased = lanes + SIGNS;
    long negative = ~biased >>> 15 & ONES;
    return (biased ^ SIGNS ^ (negative * 0xffff)) + negative;
  }
}
