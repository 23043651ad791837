package io.mend264.codec.internal.dsp;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Arithmetic on eight samples held in one {@code long}, the leftmost in the lowest byte. Where
 * eight bits are too few, the even and the odd samples each take a {@code long} of 16-bit lanes.
 */
public final class Lanes {
  /** One in each byte. */
  public static final long BYTES = 0x0101010101010101L;

  /** One in each 16-bit lane. */
  static final long WORDS = 0x0001000100010001L;

  /** The low byte of each 16-bit lane. */
  static final long LOW = 0xff * WORDS;

  /** The top bit of each 16-bit lane. */
  static final long SIGNS = WORDS << 15;

  private static final long BIT_8 = 0x100 * WORDS;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private Lanes() {}

  /** Reads eight samples. */
  public static long load8(byte[] samples, int at) {
    return (long) LONGS.get(samples, at);
  }

  /** Reads four samples. */
  public static int load4(byte[] samples, int at) {
    return (int) INTS.get(samples, at);
  }

  /** Writes eight samples. */
  public static void store8(byte[] samples, int at, long value) {
    LONGS.set(samples, at, value);
  }

  /** Writes four samples. */
  public static void store4(byte[] samples, int at, int value) {
    INTS.set(samples, at, value);
  }

  /** Returns {@code (a + b + 1) >> 1} in each byte. */
  static long average(long a, long b) {
    return (a | b) - (((a ^ b) >>> 1) & (0x7f * BYTES));
  }

  /** Returns {@code (a + 2 * b + c + 2) >> 2} in each byte. */
  static long lowPass(long a, long b, long c) {
    return average((a & c) + (((a ^ c) >>> 1) & (0x7f * BYTES)), b);
  }

  /**
   * Clips and interleaves two sets of lanes. The low ten bits of a lane hold its value plus 256,
   * which must be under 768: bit 8 is then set exactly when the value needs no clipping.
   */
  static long packBiased(long even, long odd) {
    if ((even & odd & BIT_8) == BIT_8) {
      return (even & LOW) | (odd & LOW) << 8;
    }
    return clipBiased(even) | clipBiased(odd) << 8;
  }

  /** Clips lanes that are biased as for {@link #packBiased}. */
  static long clipBiased(long lanes) {
    long inRange = lanes & BIT_8;
    long above = (lanes >>> 1) & BIT_8;
    return (lanes & (inRange - (inRange >>> 8))) | (above - (above >>> 8));
  }

  /** Turns the top bits of lanes into masks of the 15 bits below them. */
  static long mask(long signs) {
    return signs - (signs >>> 15);
  }

  /** Clips one value to a sample's range. */
  static int clip(int value) {
    return Math.min(255, Math.max(0, value));
  }
}
