package io.mend264.core.internal.temporal;

/** Rough logarithms and powers for weights, good to about 1 % and the same on every machine. */
public final class FastMath {
  private FastMath() {}

  /** Returns the base-2 logarithm of a positive number. */
  public static float log2(float value) {
    int bits = Float.floatToRawIntBits(value);
    float fraction = (bits & 0x7fffff) * 0x1p-23f;
    return (bits >> 23) - 127 + fraction * (1.346f - 0.346f * fraction);
  }

  /** Returns two to a power, which is taken as at least -100 and must be below 100. */
  public static float exp2(float power) {
    float positive = (power < -100 ? -100 : power) + 127;
    int whole = (int) positive;
    float fraction = positive - whole;
    return Float.intBitsToFloat(whole << 23) * (1 + fraction * (0.656f + 0.344f * fraction));
  }
}
