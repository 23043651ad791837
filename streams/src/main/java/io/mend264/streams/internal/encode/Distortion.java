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
      for (int offset = y * stride; offset < y * stride + width; offset += 4) {
        sum += hadamard(a, atA + offset, b, atB + offset, stride);
      }
    }
    return sum >> 1;
  }

  /** Transforms four columns at once in 16-bit lanes, whose borrows cancel when they are split. */
  private static int hadamard(byte[] a, int atA, byte[] b, int atB, int stride) {
    long row0 = spread(a, atA) - spread(b, atB);
    long row1 = spread(a, atA + stride) - spread(b, atB + stride);
    long row2 = spread(a, atA + 2 * stride) - spread(b, atB + 2 * stride);
    long row3 = spread(a, atA + 3 * stride) - spread(b, atB + 3 * stride);
    return across(row0 + row1 + row2 + row3)
        + across(row0 + row1 - row2 - row3)
        + across(row0 - row1 + row2 - row3)
        + across(row0 - row1 - row2 + row3);
  }

  private static long spread(byte[] plane, int at) {
    long four = (long) EIGHT.get(plane, at) & 0xffff_ffffL;
    return (four | four << 24) & LOW_BYTES;
  }

  /** The last butterfly is |p + q| + |p - q|, which is twice the larger magnitude. */
  private static int across(long lanes) {
    long biased = lanes + 0x1000 * ONES;
    int v0 = (int) biased & 0xffff;
    int v1 = (int) biased >>> 16;
    int v2 = (int) (biased >>> 32) & 0xffff;
    int v3 = (int) (biased >>> 48);
    int sums = Math.max(Math.abs(v0 + v1 - 0x2000), Math.abs(v2 + v3 - 0x2000));
    return 2 * (sums + Math.max(Math.abs(v0 - v1), Math.abs(v2 - v3)));
  }
}
