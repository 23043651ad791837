package io.mend264.core.internal.temporal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Arithmetic on words: eight samples of a row in one {@code long}, the leftmost in the low byte.
 * Where sums need room, the even and the odd samples are handled apart, in four 16-bit lanes each.
 * The JIT does not vectorise loops as short as a block's row, so this does it by hand.
 */
public final class PackedSamples {
  /** The low byte of each lane. */
  static final long LANES = 0x00ff00ff00ff00ffL;

  /** One in each lane. */
  public static final long ONES = 0x0001000100010001L;

  private static final VarHandle VIEW =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private PackedSamples() {}

  /** Reads eight samples. */
  public static long load(byte[] data, int index) {
    return (long) VIEW.get(data, index);
  }

  static void store(byte[] data, int index, long word) {
    VIEW.set(data, index, word);
  }

  /** Returns the even samples as lanes. */
  public static long even(long word) {
    return word & LANES;
  }

  /** Returns the odd samples as lanes. */
  public static long odd(long word) {
    return word >>> 8 & LANES;
  }

  /** Returns the mean of each two samples, rounded up. */
  static long average(long a, long b) {
    return (a | b) - ((a ^ b) >>> 1 & 0x7f7f7f7f7f7f7f7fL);
  }

  /** Returns the absolute difference of each two samples. */
  static long difference(long a, long b) {
    long top = 0x8080808080808080L;
    // The top bit of each byte of "borrow" is set where a < b.
    long borrow = ((~a & b) | (~(a ^ b) & ~((a | top) - (b & ~top)))) & top;
    long swap = (a ^ b) & ((borrow >>> 7) * 255);
    return (a ^ swap) - (b ^ swap);
  }

  /** Returns the sum of the absolute differences of all eight samples. */
  static int distance(long a, long b) {
    return total(pairSums(difference(a, b)));
  }

  /** Adds neighbouring samples, giving four lanes. */
  static long pairSums(long word) {
    return even(word) + odd(word);
  }

  /** Returns the sum of four lanes, which must stay below 65536. */
  static int total(long lanes) {
    return (int) ((lanes * ONES) >>> 48);
  }

  /** Applies the half-sample filter (1, -5, 20, 20, -5, 1) / 32 to each lane, with clipping. */
  static long halfSample(long a, long b, long c, long d, long e, long f) {
    // A bias of 256 keeps lanes positive: afterwards bit 8 means in range, and bit 9 too bright.
    long biased = (a + f + 20 * (c + d) + (256 * 32 + 16) * ONES - 5 * (b + e)) >>> 5;
    return (biased & ((biased >>> 8 & ONES) * 255)) | ((biased >>> 9 & ONES) * 255);
  }
}
