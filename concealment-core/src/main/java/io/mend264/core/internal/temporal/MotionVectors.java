package io.mend264.core.internal.temporal;

/** Arithmetic on motion vectors in quarter samples, packed as {@code y << 16 | x & 0xffff}. */
public final class MotionVectors {
  /** The largest component: 2048 samples, which keeps a vector within 28 bits. */
  private static final int LIMIT = 8191;

  private MotionVectors() {}

  /** Packs a vector, clamping its components. */
  public static int of(int x, int y) {
    return clamp(y) << 16 | (clamp(x) & 0xffff);
  }

  /** Returns the horizontal component. */
  public static int x(int vector) {
    return (short) vector;
  }

  /** Returns the vertical component. */
  public static int y(int vector) {
    return vector >> 16;
  }

  /** Returns the sum of two vectors. */
  public static int add(int a, int b) {
    return of(x(a) + x(b), y(a) + y(b));
  }

  /** Returns {@code a - b}. */
  public static int subtract(int a, int b) {
    return of(x(a) - x(b), y(a) - y(b));
  }

  /** Returns the multiple of a vector, rounded to the nearest with ties towards zero. */
  public static int scale(int vector, float factor) {
    return of(round(x(vector) * factor), round(y(vector) * factor));
  }

  /** Returns the city-block distance between two vectors. */
  public static int distance(int a, int b) {
    return Math.abs(x(a) - x(b)) + Math.abs(y(a) - y(b));
  }

  private static int round(float value) {
    return (int) (value < 0 ? value - 0.49f : value + 0.49f);
  }

  private static int clamp(int component) {
    return Math.max(-LIMIT, Math.min(LIMIT, component));
  }
}
